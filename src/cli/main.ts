import { join } from 'node:path';
import { version } from '../../package.json';
import { InputError, messageOf, systemError, UsageError } from '../errors';
import { Scratch } from '../io/scratch';
import { Work } from '../io/work';
import { HelperPool } from '../jobs/helperPool';
import { parseArguments } from './arguments';
import type { Command } from './context';
import { HELP } from './help';
import { info } from './info';
import { pick } from './pick';
import { clearProgress, print, report, showProgress } from './terminal';

const COMMANDS = new Map<string, Command>([
  ['info', info],
  ['pick', pick],
]);
const EXIT = { done: 0, badInput: 1, badUsage: 2, interrupted: 130 };

async function run([name = '', ...words]: string[], scratch: Scratch, work: Work): Promise<void> {
  if (['--version', '-v'].includes(name)) return print(`${version}\n`);
  if (['--help', '-h', 'help'].includes(name)) return print(HELP);
  const command = COMMANDS.get(name);
  if (!command)
    throw new UsageError(
      `${name ? `There is no command "${name}"` : 'Name a command'}; use info or pick, or see gridpick --help.`,
    );
  const parsed = parseArguments(words, { ...command.flags, help: 'switch' });
  return parsed.flags.has('help') ? print(HELP) : command.run(parsed, scratch, work);
}

function explain(error: unknown): number {
  const { code, syscall } = error as { code?: string; syscall?: string };
  // The reader has all it wants, as with `| head`.
  if (code === 'EPIPE') return EXIT.done;
  if (error instanceof InputError) report('error', error.message);
  else if (syscall === 'write') report('error', systemError('write', 'the output', error).message);
  else
    report(
      'error',
      `Gridpick failed unexpectedly (${messageOf(error)}); please report this, with the file if you can.`,
    );
  return error instanceof UsageError ? EXIT.badUsage : EXIT.badInput;
}

async function main(): Promise<number> {
  const scratch = new Scratch();
  const interruption = new AbortController();
  // Stopping at the next pause lets the temporary files be removed. A second signal kills at once.
  for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => interruption.abort());
  const helpers = new HelperPool(join(__dirname, 'helper.js'));
  const work = new Work({
    signal: interruption.signal,
    onProgress: showProgress,
    onNotice: ({ text }) => report('warning', text),
    helpers,
  });
  try {
    await run(process.argv.slice(2), scratch, work);
    return work.notices.some(({ incomplete }) => incomplete) ? EXIT.badInput : EXIT.done;
  } catch (error) {
    return interruption.signal.aborted ? EXIT.interrupted : explain(error);
  } finally {
    clearProgress();
    helpers.stop();
    scratch.remove();
  }
}

void main().then((status) => (process.exitCode = status));
