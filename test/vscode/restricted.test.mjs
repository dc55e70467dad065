// A workspace of two folders that is not trusted, where a result may hold only a megabyte.
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ramp, rampMessage, useWorkspace } from './support.mjs';

const workspace = useWorkspace(
  {
    'both.code-workspace': JSON.stringify({ folders: [{ path: 'model' }, { path: 'sites' }] }),
    'model/ramp.grib2': rampMessage(0),
    'sites/one.csv': 'lat,lon\n45,5',
    'sites/many.csv': `lat,lon\n${'45,5\n'.repeat(50_000)}`,
    'model/stations.csv': 'lat,lon\n0,0',
  },
  { isWary: true, queryOf: (folder) => ({ workspace: join(folder, 'both.code-workspace') }) },
);

test('in Restricted Mode a grid from one folder is picked at stations from another', async () => {
  const { code } = workspace;
  await code.page.locator('.statusbar').getByText('Restricted Mode').waitFor();
  await code.openFile('ramp.grib2');
  await code.view.getByRole('heading', { name: 'model/ramp.grib2' }).waitFor();
  await code.page.locator('.editor-actions').getByRole('button', { name: 'Pick Points' }).click();
  await code.answer({ stations: 'one.csv' });
  await expect.poll(() => code.rows()).toMatchObject([{ t2m: String(ramp(45, 5)) }]);
});

test('a pick too large to hold says so, and is written straight to a file', async () => {
  const { code } = workspace;
  await code.contextMenu('ramp.grib2', 'Pick Points');
  await code.answer({ stations: 'many.csv' });
  await code.view.getByText('This pick would have 50,000 rows').waitFor();
  await code.view.getByRole('button', { name: 'Write to a file' }).click();
  await code.saveAs('Export Results as CSV', workspace.path('sites/out.csv'));
  expect(
    (await workspace.read('sites/out.csv')).equals(
      workspace.commandLine('pick', 'model/ramp.grib2', '--stations', 'sites/many.csv'),
    ),
  ).toBe(true);
});
