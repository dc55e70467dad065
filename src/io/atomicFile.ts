import { closeSync, existsSync, openSync } from 'node:fs';
import { InputError, systemError } from '../errors';
import { descriptorNamed } from './descriptors';
import { Draft } from './draft';
import { isSameFile, statOrNothing } from './sameFile';
import { writeAll } from './writeAll';
import { refuseWritingInStore } from './zarrStore';

/** The bytes must stay as they are until its promise is settled, and only then may it be called again. */
export type Sink = (bytes: Uint8Array) => void | Promise<void>;

export function refuseOverwriting(target: string, inputs: readonly string[]): void {
  refuseWritingInStore(target, inputs);
  if (existsSync(target) && inputs.some((input) => isSameFile(target, input)))
    throw new InputError(`${target} is one of this pick’s own inputs; choose another name.`);
}

type Output = Pick<Draft, 'write' | 'dispose'> & Partial<Pick<Draft, 'begin' | 'finish'>>;

function outputTo(target: string, draft?: string): Output {
  const existing = statOrNothing(target);
  const named = descriptorNamed(target);
  if (!named && (!existing || existing.isFile())) return new Draft(target, existing && Number(existing.mode), draft);
  // Only the descriptor knows where the shell's `>` or `>>` has got to, and a socket cannot be opened again.
  if (named?.isOurs && (existing?.isFile() || existing?.isSocket()))
    return { write: (bytes) => writeAll(named.number, bytes), dispose: () => {} };
  // A device, a pipe or another process's output cannot be replaced, only written to.
  const descriptor = openSync(target, existing?.isFile() ? 'a' : 'w');
  return {
    write: (bytes) => writeAll(descriptor, bytes),
    dispose: () => closeSync(descriptor),
  };
}

/**
 * Writes beside the target and renames, so a failure leaves the old file as it was. Whoever may stop this thread by force
 * gives a `draft` from `newDraftPath`, to know what to remove.
 */
export async function writeAtomically(
  target: string,
  produce: (sink: Sink) => Promise<void>,
  draft?: string,
): Promise<void> {
  const attempt = async <Result>(step: () => Result | Promise<Result>): Promise<Result> => {
    try {
      return await step();
    } catch (error) {
      throw error instanceof InputError ? error : systemError('write', target, error);
    }
  };
  const output = await attempt(() => outputTo(target, draft));
  try {
    await attempt(() => output.begin?.());
    await produce((bytes) => attempt(() => output.write(bytes)));
    await attempt(() => output.finish?.());
  } finally {
    await attempt(() => output.dispose());
  }
}
