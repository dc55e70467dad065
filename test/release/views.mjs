// What is read from a view both when a release is recorded and when its state is opened again.
import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { call, uriOf } from './apiCalls.mjs';
import { linesOf } from './commandLines.mjs';

/** The position at the centre of the map, which its readout gives once the map has the keyboard. */
export async function centreOfMap(code) {
  for (const key of ['ArrowLeft', 'ArrowRight']) await code.view.getByRole('application').press(key);
  await code.settled();
  const readout = code.view.locator('.readout', { hasText: /\d, -?\d/ });
  return /^(\S+), ([^:]+):/
    .exec(await readout.textContent())
    .slice(1)
    .map(Number);
}

/** The lines that a command exports from the results view that is showing. */
export async function exported(code, folder, command = 'gridpick.exportCsv') {
  await call(code, folder, [command, uriOf(folder, 'exported.out')]);
  const text = readFileSync(join(folder, 'exported.out'), 'utf8');
  rmSync(join(folder, 'exported.out'));
  return linesOf(text);
}
