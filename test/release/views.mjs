// What is read from a view both when a release is recorded and when its state is opened again.
import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { call, uriOf } from './apiCalls.mjs';
import { linesOf } from './commandLines.mjs';

export const sizeOfMap = (code) =>
  code.view.getByRole('application').evaluate(({ clientWidth, clientHeight }) => [clientWidth, clientHeight]);

/**
 * The positions that a map's readout gives at its centre, and halfway from there to the lower right corner of a map of
 * `sizeBefore`. A map of another size shows all that that one did, as large as fits.
 */
export async function placeOfMap(code, sizeBefore) {
  const map = code.view.getByRole('application');
  const readout = code.view.locator('.readout', { hasText: /\d, -?\d/ });
  const positionIn = (text) => text.split(':')[0].split(', ').map(Number);
  // The keyboard's pointer is the centre.
  for (const key of ['ArrowLeft', 'ArrowRight']) await map.press(key);
  await code.settled();
  const atCentre = await readout.textContent();
  const size = await sizeOfMap(code);
  const before = sizeBefore ?? size;
  const fit = Math.min(size[0] / before[0], size[1] / before[1]);
  const [x, y] = size.map((length, axis) => length / 2 + (fit * before[axis]) / 4);
  await map.hover({ position: { x, y } });
  const aside = await readout.filter({ hasNotText: atCentre }).textContent();
  return { size, centre: positionIn(atCentre), aside: positionIn(aside) };
}

/** The lines that a command exports from the results view that is showing. */
export async function exported(code, folder, command = 'gridpick.exportCsv') {
  await call(code, folder, [command, uriOf(folder, 'exported.out')]);
  const text = readFileSync(join(folder, 'exported.out'), 'utf8');
  rmSync(join(folder, 'exported.out'));
  return linesOf(text);
}
