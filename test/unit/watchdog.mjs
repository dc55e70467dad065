// A test that never gives up its thread cannot be timed out by the runner. Another thread names it, and ends the process.
import { Worker } from 'node:worker_threads';

const WATCHER = `const { writeSync } = require('node:fs');
const timers = new Map();
require('node:worker_threads').parentPort.on('message', ({ kind, what, ms }) => {
  clearTimeout(timers.get(kind));
  if (!ms) return;
  timers.set(kind, setTimeout(() => {
    writeSync(2, '\\nHUNG for ' + ms / 1000 + ' s: ' + what + '\\n');
    process.kill(process.pid, 'SIGKILL');
  }, ms));
});`;

let watcher;

/** Gives `ms` to what starts now, until the function that it returns is called. There is one watch of each kind. */
export function watch(kind, what, ms) {
  watcher ??= new Worker(WATCHER, { eval: true, execArgv: [] });
  watcher.unref();
  watcher.postMessage({ kind, what, ms });
  return () => watcher.postMessage({ kind });
}

/** Several times the longest that Gridpick lets any step take. */
const ROUND_MS = 120_000;

export async function watchRound(what, run) {
  const stop = watch('round', what, ROUND_MS);
  try {
    return await run();
  } finally {
    stop();
  }
}
