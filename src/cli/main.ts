import { join } from 'node:path';
import { version } from '../../package.json';
import { OpenFiles } from '../engine/openFiles';
import { InputError, messageOf, systemError, UsageError } from '../errors';
import { withoutSecrets } from '../io/address';
import { useGuard } from '../io/leftovers';
import { needText } from '../io/traffic';
import { Work } from '../io/work';
import { HelperPool } from '../jobs/helperPool';
import { withFlags } from '../options/remedy';
import type { Command } from './context';
import { GUARD } from './guard';
import { overview } from './help';
import { info } from './info';
import { pick } from './pick';
import { clearProgress, print, report, showProgress } from './terminal';

/** A pick of local files does not load these. */
function ofArchives(name: keyof typeof import('./archives')): Command {
  return async (...given) => (await import('./archives'))[name](...given);
}

const COMMANDS = new Map<string, Command>([
  ['info', info],
  ['pick', pick],
  ['models', ofArchives('models')],
  ['urls', ofArchives('urls')],
  ['check', ofArchives('check')],
  ['clear-cache', ofArchives('clearCache')],
]);
const EXIT = { done: 0, badInput: 1, badUsage: 2 };

async function run([name = '', ...words]: string[], files: OpenFiles, work: Work): Promise<void> {
  if (['--version', '-v'].includes(name)) return print(`${version}\n`);
  if (name === 'help' && COMMANDS.has(words[0])) return run([words[0], '--help'], files, work);
  if (['--help', '-h', 'help'].includes(name)) return print(overview());
  const command = COMMANDS.get(name);
  if (!command)
    throw new UsageError(
      `${name ? `There is no command "${withoutSecrets(name)}"` : 'Name a command'}; use info or pick, or see gridpick --help.`,
    );
  return command(name, words, files, work);
}

function explain(error: unknown): number {
  const { code, syscall } = error as { code?: string; syscall?: string };
  // The reader has all it wants, as with `| head`. Windows has a second name for that.
  if (code === 'EPIPE' || (code === 'EOF' && syscall === 'write')) return EXIT.done;
  if (error instanceof InputError) report('error', withFlags(error));
  else if (syscall === 'write') report('error', systemError('write', 'the output', error).message);
  else
    report(
      'error',
      `Gridpick failed unexpectedly (${messageOf(error)}); please report this, with the file if you can.`,
    );
  return error instanceof UsageError ? EXIT.badUsage : EXIT.badInput;
}

async function main(): Promise<number> {
  if (process.pid === 1) return (await import('./init')).runAsInit();
  useGuard(GUARD);
  const files = new OpenFiles();
  const helpers = new HelperPool(join(__dirname, 'helper.js'));
  const work = new Work({
    onProgress: showProgress,
    onNotice: (notice) => report(notice.isNote ? 'note' : 'warning', withFlags(notice)),
    onNeed: (need) => void (need.bytes + need.cachedBytes > 0 && report('note', `This pick needs ${needText(need)}.`)),
    helpers,
  });
  try {
    await run(process.argv.slice(2), files, work);
    return work.notices.some(({ incomplete }) => incomplete) ? EXIT.badInput : EXIT.done;
  } catch (error) {
    return explain(error);
  } finally {
    clearProgress();
    void helpers.stop();
    files.dispose();
  }
}

void main().then((status) => (process.exitCode = status));
