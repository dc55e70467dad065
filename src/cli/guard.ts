import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Guard } from '../io/leftovers';

const SHELL = '/bin/sh';
/** Each waits for the end of its input. A batch system signals every process of a job, so they ignore signals. */
const IN_SHELL = 'trap "" HUP INT TERM; read -r _; exec rm -rf -- "$1"';
const IN_NODE = `for (const signal of ['SIGHUP', 'SIGINT', 'SIGTERM']) process.on(signal, () => {});
  try { fs.readSync(0, Buffer.alloc(1)); } catch {}
  fs.rmSync(process.argv[1], { recursive: true, force: true, maxRetries: 5 });`;

/**
 * A signal's handler cannot run while the thread is busy, so the command line has none, and dies at once. This process
 * outlives it to remove the path: its input is a pipe that closes however we end, by SIGKILL too.
 */
function startJanitor(path: string): () => void {
  // A shell starts in a fraction of Node's time and memory.
  const [program, ...words] =
    process.platform !== 'win32' && existsSync(SHELL)
      ? [SHELL, '-c', IN_SHELL, 'gridpick-janitor']
      : [process.execPath, '-e', IN_NODE];
  try {
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- Most picks write no file, and need not load it.
    const { spawn } = require('node:child_process') as typeof import('node:child_process');
    // It shares our standard error, so whoever reads that to its end finds the path gone.
    const janitor = spawn(program, [...words, resolve(path)], {
      stdio: ['pipe', 'ignore', 'inherit'],
      detached: true,
      windowsHide: true,
    });
    janitor.on('error', () => {}).unref();
    return () => void janitor.kill('SIGKILL');
  } catch {
    // Where no process may be started, the pick is still worth having.
    return () => {};
  }
}

const HELD_SIGNALS = ['SIGINT', 'SIGTERM'];

function holdSignals(): () => void {
  let received: string | undefined;
  const note = (signal: string): void => void (received = signal);
  for (const signal of HELD_SIGNALS) process.on(signal, note);
  const release = (): void => {
    for (const signal of HELD_SIGNALS) process.off(signal, note);
    if (received) process.kill(process.pid, received);
  };
  // A signal that has come is only seen in a whole turn of the event loop.
  return () => void setImmediate(() => setImmediate(release));
}

export const GUARD: Guard = { watch: startJanitor, holdSignals };
