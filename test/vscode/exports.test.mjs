import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { parquetOf, workbookOf } from '../support/readExports.mjs';
import { ramp, rampMessage, useWorkspace } from './support.mjs';

const workspace = useWorkspace({
  '.vscode/settings.json': JSON.stringify({ 'gridpick.export.headingUnits': true, 'gridpick.results.maxMegabytes': 1 }),
  'ramp.grib2': rampMessage(0),
  'hours.grib2': Buffer.concat(Array.from({ length: 20 }, (_, hour) => rampMessage(hour))),
  'sites.csv': 'id,lat,lon\n007,45,5\nlost,,\n',
  'many.csv': `lat,lon\n${'45,5\n'.repeat(50_000)}`,
});

const button = (name) => workspace.code.view.getByRole('button', { name, exact: true });

async function pick(grid, stations) {
  await workspace.code.contextMenu(grid, 'Pick Points');
  await workspace.code.answer({ stations });
}

test('a result is exported as a workbook with its warnings, as Parquet, and as CSV with units', async () => {
  const { code } = workspace;
  await pick('ramp.grib2', 'sites.csv');
  await code.view.getByRole('grid').waitFor();
  await code.select('Export format', 'Excel workbook');
  await button('Export').click();
  await code.saveAs('Export Results as Excel Workbook', workspace.path('out.xlsx'));
  const book = await workbookOf(await workspace.read('out.xlsx'));
  expect(book.rows).toMatchObject([
    { point_id: '007', 'valid_time (UTC)': new Date('2024-05-01'), 't2m (K)': ramp(45, 5) },
    { status: 'invalid' },
  ]);
  expect(book.facts('File')).toEqual([workspace.path('ramp.grib2')]);
  expect(book.facts('Warning')).toContainEqual(expect.stringContaining('sites.csv, line 3'));
  await code.notifications.getByText('Exported 2 rows to out.xlsx').waitFor();
  await code.view.getByRole('combobox', { name: 'Export format' }).click();
  await code.screenshot('results-export');
  await code.page.keyboard.press('Escape');

  await code.command('Gridpick: Export Results as Parquet');
  await code.saveAs('Export Results as Parquet', workspace.path('out.parquet'));
  expect(parquetOf(await workspace.read('out.parquet')).column('t2m')).toEqual([ramp(45, 5), null]);

  await code.command('Gridpick: Export Results as CSV');
  await code.saveAs('Export Results as CSV', workspace.path('out.csv'));
  expect(String(await workspace.read('out.csv'))).toContain(',t2m (K)\r\n');
  await code.command('Gridpick: Copy as Command Line');
  await expect.poll(() => code.page.evaluate(() => navigator.clipboard.readText())).toMatch(/ --heading-units$/);
});

test('a pick too large to hold is written straight to Parquet, and a cancelled workbook leaves no file', async () => {
  const { code } = workspace;
  await pick('hours.grib2', 'many.csv');
  await code.view.getByText('This pick would have 1,000,000 rows').waitFor();
  await code.select('Export format', 'Excel workbook');
  await button('Write to a file').click();
  await code.saveAs('Export Results as Excel Workbook', workspace.path('long.xlsx'));
  const drafts = () => readdirSync(workspace.path('.')).filter((name) => name.includes('long.xlsx'));
  await expect.poll(drafts).toHaveLength(1);
  await code.page.locator('.notifications-toasts').getByRole('button', { name: 'Cancel' }).click();
  await expect.poll(drafts).toEqual([]);

  await code.closeEditors();
  await pick('ramp.grib2', 'many.csv');
  await code.view.getByText('This pick would have 50,000 rows').waitFor();
  await code.select('Export format', 'Parquet');
  await button('Write to a file').click();
  await code.saveAs('Export Results as Parquet', workspace.path('many.parquet'));
  const { count, record } = parquetOf(await workspace.read('many.parquet'));
  expect([count, record.stations]).toEqual([50_000, workspace.path('many.csv')]);
});

test.each([700, 1440])('the list of formats is all in view in a window of %i pixels', async (width) => {
  const { code } = workspace;
  await code.page.setViewportSize({ width, height: 900 });
  await code.command('Gridpick: Pick from the Sample');
  await code.view.getByText('7 stations').waitFor();
  await code.view.getByRole('combobox', { name: 'Export format' }).click();
  const margins = await code.view.getByRole('option', { name: /decimal commas/ }).evaluate((option) => {
    const { left, right } = option.getBoundingClientRect();
    // It moves with the page, if that is pushed aside.
    const page = option.closest('header').getBoundingClientRect();
    return [left - page.left, page.right - right];
  });
  expect(Math.min(...margins)).toBeGreaterThanOrEqual(0);
});
