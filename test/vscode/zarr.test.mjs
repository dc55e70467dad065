import { expect, test } from 'vitest';
import { rampStore } from './archive.mjs';
import { ramp, useWorkspace } from './support.mjs';

const workspace = useWorkspace({ ...rampStore('ramp.zarr'), ...rampStore('plain', 7), 'one.csv': 'lat,lon\n45,5' });

async function expectValue(value) {
  const { code } = workspace;
  await code.view.getByRole('list', { name: 'Stations' }).getByText(`${value} K`).waitFor();
}

test('a store opens from its folder and follows its chunks, and its metadata stays text with a button', async () => {
  const { code } = workspace;
  await code.contextMenu('ramp.zarr', 'Open as Grid');
  await code.view.getByRole('img', { name: /^Colours/ }).waitFor();
  await code.type('Latitude and longitude', '45, 5');
  await expectValue(ramp(45, 5));
  workspace.write('ramp.zarr/tas/0.0', rampStore('ramp.zarr', 3)['ramp.zarr/tas/0.0']);
  await expectValue(ramp(45, 5) + 3);

  await code.closeEditors();
  await code.file('plain').click();
  await code.openFile('.zmetadata');
  await code.page.locator('.editor-instance .view-lines').waitFor();
  await code.page.locator('.editor-actions').getByRole('button', { name: 'Open as Grid' }).click();
  await code.page.locator('.tab.active', { hasText: 'plain' }).waitFor();
  await code.view.getByRole('img', { name: /^Colours/ }).waitFor();
});

test('the grid prompt offers stores of any name, and a pick notices that one has changed', async () => {
  const { code } = workspace;
  await code.command('Gridpick: Pick Points');
  await code.prompt('the grid');
  expect(await code.choices.filter({ hasText: /Zarr$/ }).allTextContents()).toEqual([
    expect.stringContaining('plain'),
    expect.stringContaining('ramp.zarr'),
  ]);
  await code.choose('the grid', 'plain');
  await code.answer({ stations: 'one.csv' });
  await expect.poll(() => code.rows()).toMatchObject([{ tas: String(ramp(45, 5) + 7) }]);
  workspace.write('plain/tas/0.0', rampStore('plain', 9)['plain/tas/0.0']);
  await code.view.getByRole('button', { name: 'Run again' }).click();
  await expect.poll(() => code.rows()).toMatchObject([{ tas: String(ramp(45, 5) + 9) }]);
});
