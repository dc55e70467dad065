import { createContext, Script, type Context } from 'node:vm';
import { codeOf } from '../errors';

let runner: { script: Script; context: Context } | undefined;

/**
 * Runs code that may never return, such as a user's regular expression or a library on a damaged file. After `ms` it is
 * stopped wherever it is, without running its `finally` blocks, and the error of `onLate` is thrown.
 */
export function withinTime<Result>(ms: number, run: () => Result, onLate: () => Error): Result {
  const { script, context } = (runner ??= { script: new Script('run()'), context: createContext() });
  context.run = run;
  try {
    return script.runInContext(context, { timeout: Math.ceil(ms), displayErrors: false }) as Result;
  } catch (error) {
    throw codeOf(error) === 'ERR_SCRIPT_EXECUTION_TIMEOUT' ? onLate() : error;
  } finally {
    context.run = undefined;
  }
}
