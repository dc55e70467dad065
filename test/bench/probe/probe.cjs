const { appendFile, existsSync, readFileSync } = require('node:fs');
const vscode = require('vscode');

const THREAD_TIMES = '/proc/thread-self/schedstat';
const note = (name, ms) => appendFile(process.env.GRIDPICK_PROBE, `${name} ${ms}\n`, () => {});

/** Notes the longest time between two turns of the event loop, by the given clock. */
function watchTurns(name, clock) {
  let [last, longest] = [clock(), 0];
  setInterval(() => {
    const now = clock();
    if (now - last > longest) note(name, (longest = now - last));
    last = clock();
  }, 4);
}

exports.activate = () => {
  vscode.commands.registerCommand('gridpickProbe.start', async () => {
    const started = performance.now();
    await vscode.extensions.getExtension('gridpick.gridpick').activate();
    note('activation', performance.now() - started);

    watchTurns('waited', () => performance.now());
    // The thread's own running time leaves out the wait for a core that the browser is using.
    if (existsSync(THREAD_TIMES)) watchTurns('ran', () => parseInt(readFileSync(THREAD_TIMES, 'latin1')) / 1e6);
  });
};
