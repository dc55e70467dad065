import { expect, test } from 'vitest';
import { ramp, rampMessage, useWorkspace } from './support.mjs';

const COUNT = 100_000;
const positionOf = (point) => [40 + (point % 317) / 31.7, Math.floor(point / 317) / 15.8];
const workspace = useWorkspace({
  'ten.grib2': Buffer.concat(Array.from({ length: 10 }, (_, hour) => rampMessage(hour))),
  'many.csv': `id,lat,lon\n${Array.from({ length: COUNT }, (_, point) => `S${point},${positionOf(point).map((degrees) => degrees.toFixed(3))}`).join('\n')}`,
});

async function start() {
  await workspace.code.contextMenu('ten.grib2', 'Pick Points');
  await workspace.code.answer({ stations: 'many.csv' });
  await workspace.code.view.getByText('1,000,000 rows').waitFor();
  await workspace.code.settled();
}

/** A hundred neighbours for each station take many seconds to find. */
async function startLongPick() {
  const { code } = workspace;
  await start();
  await code.select('Method', 'weighted');
  await code.type('k, the number', '200');
  await code.view.getByText('Finding the stations’ cells').waitFor();
}

test('a million rows scroll to the last, sort and filter, and their stations draw on the map', async () => {
  const { code } = workspace;
  await start();
  await code.screenshot('results-million');
  const last = { point_id: `S${COUNT - 1}`, step: '9', t2m: String(ramp(...positionOf(COUNT - 1).map(Math.round), 9)) };
  await code.view.getByRole('grid').evaluate((grid) => grid.scrollTo(0, grid.scrollHeight));
  await expect.poll(async () => (await code.rows()).at(-1)).toMatchObject(last);

  await code.view.getByRole('button', { name: /^t2m/ }).click();
  await code.settled();
  await code.view.getByRole('grid').press('End');
  await expect.poll(async () => (await code.rows()).at(-1).t2m).toBe(String(ramp(50, 20, 9)));
  await code.view.getByRole('textbox', { name: /^Filter the rows/ }).fill('s99999');
  await code.view.getByText('10 of 1,000,000 rows').waitFor();

  await code.view.getByRole('application').hover();
  await expect
    .poll(() => code.view.locator('.readout').textContent())
    .toMatch(new RegExp(`^point \\d+: ${ramp(45, 10)} K`));
});

test('a long pick is cancelled, and the next one works', async () => {
  const { code } = workspace;
  await startLongPick();
  await code.view.getByRole('button', { name: 'Cancel' }).click();
  await code.view.getByText('The pick was cancelled.').waitFor();
  await code.select('Method', 'nearest');
  await code.view.getByText('1,000,000 rows').waitFor();
});

test('closing the view in mid-pick leaves no error behind', async () => {
  const { code } = workspace;
  await startLongPick();
  await code.closeEditors();
  await code.openFile('ten.grib2');
  await code.view.getByRole('img', { name: /^Colours/ }).waitFor();
  expect(await code.notifications.allTextContents()).toEqual([]);
});
