import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { classicNetcdf } from '../../scripts/lib/writeNetcdf.mjs';
import { ramp, rampMessage, seriousFindings, THEMES, useWorkspace } from './support.mjs';

const MARKUP = '<img src=x onerror=document.body.remove()>';
const SITES = `id,lat,lon\nalpha,45,5\n${MARKUP},48,12\n=1+1,42.25,17\nedge,51,10\nlost,,\n`;
const LEVELS = [1000, 500, 250, 100];
const series = [0, 1, 2, 3, 4].map((hour) => rampMessage(hour));
const axis = (name, values, attributes) => ({ dimensions: [name], values, attributes });

const workspace = useWorkspace({
  'ramp.grib2': rampMessage(0),
  'replaced.grib2': rampMessage(0),
  'sites.csv': SITES,
  'unclear.csv': 'alpha;5;45\nbeta;12;48\n',
  ...Object.fromEntries(
    series.map((bytes, hour) => [`run/f${hour}.grib2`, hour === 2 ? bytes.subarray(0, 300) : bytes]),
  ),
  'upper.grib2': Buffer.concat(
    LEVELS.flatMap((hPa) =>
      [0, 6].map((number) =>
        rampMessage(0, { parameter: [0, 0, number], level: [100, 100 * hPa] }, () => 200 + hPa / 10 - number),
      ),
    ),
  ),
  'climate.nc': classicNetcdf({
    dimensions: { time: 4, lat: 1, lon: 1 },
    variables: {
      time: axis('time', [57, 58, 59, 60], { units: 'days since 2001-01-01', calendar: '360_day' }),
      lat: axis('lat', [45]),
      lon: axis('lon', [5]),
      tas: { dimensions: ['time', 'lat', 'lon'], values: [270, NaN, 272, 273], attributes: { units: 'K' } },
      pr: { dimensions: ['time', 'lat', 'lon'], values: [1, 2, 3, 4], attributes: { units: 'mm' } },
    },
  }),
});

const column = async (name) => (await workspace.code.rows()).map((row) => row[name]);
const button = (name) => workspace.code.view.getByRole('button', { name, exact: typeof name === 'string' });
const clipboard = () => workspace.code.page.evaluate(() => navigator.clipboard.readText());

async function pick(grid, answers = {}) {
  await workspace.code.contextMenu(grid, 'Pick Points');
  await workspace.code.answer({ stations: 'sites.csv', ...answers });
  await workspace.code.view.getByRole('grid').waitFor();
  await workspace.code.settled();
}

/** The legend of a panel, with the pointer at these shares of its width and height. */
async function legendAt(panel, across, down) {
  // A chart is made anew when its data or its size changes, and then forgets the pointer.
  await workspace.code.settled();
  const chart = workspace.code.view.locator('figure').nth(panel);
  const { width, height } = await chart.locator('.u-over').boundingBox();
  await chart.locator('.u-over').hover({ position: { x: 1 + across * (width - 2), y: 1 + down * (height - 2) } });
  await workspace.code.settled();
  return chart.locator('.reading').allTextContents();
}

test('a pick through the palette gives a table, and exports the bytes of the command line', async () => {
  const { code } = workspace;
  await code.command('Gridpick: Pick Points');
  await code.choose('the grid', 'ramp.grib2');
  await code.answer({ stations: 'sites.csv' });
  await expect
    .poll(() => code.rows())
    .toMatchObject([
      { point_id: 'alpha', t2m: String(ramp(45, 5)), status: 'ok' },
      { point_id: MARKUP, t2m: String(ramp(48, 12)) },
      { point_id: '=1+1', t2m: String(ramp(42, 17)) },
      { point_id: 'edge', t2m: String(ramp(50, 10)), status: 'outside' },
      { point_id: 'lost', t2m: '', status: 'invalid' },
    ]);
  await code.view.getByRole('columnheader', { name: 't2m (K)' }).waitFor();
  await code.view.getByText('5 stations: 1 outside the grid, 1 invalid').waitFor();
  expect(await code.view.locator('img').count()).toBe(0);
  await code.settled();
  await code.screenshot('results-table');

  await code.command('Gridpick: Export Results as CSV');
  await code.saveAs('Export Results as CSV', workspace.path('out.csv'));
  const exported = await workspace.read('out.csv');
  expect(String(exported)).toContain(
    `\r\n2,42.25,17,'=1+1,42,17,27.79873,ok,2024-05-01T00:00:00Z,0,2024-05-01T00:00:00Z,${ramp(42, 17)}\r\n`,
  );
  expect(exported.equals(workspace.commandLine('pick', 'ramp.grib2', '--stations', 'sites.csv'))).toBe(true);
});

test('the method, k, the layout and the units change in place, and the command line repeats them', async () => {
  const { code } = workspace;
  await pick('ramp.grib2');
  await code.select('Method', 'weighted');
  await code.type('k, the number', '0');
  await code.view.getByRole('alert').getByText('give a whole number of 1 or more').waitFor();
  await code.type('k, the number', '2');
  // A quarter of the way along a meridian, two cells weigh 3 to 1.
  await expect.poll(async () => (await column('t2m'))[2]).toBe(String(ramp(42.25, 17)));
  await code.select('Layout', 'long');
  await code.select('Units', '°C, m/s, hPa, mm');
  await expect.poll(async () => (await column('value'))[0]).toBe((ramp(45, 5) - 273.15).toFixed(2));

  await code.command('Gridpick: Copy as Command Line');
  await expect
    .poll(clipboard)
    .toBe(
      `gridpick pick '${workspace.path('ramp.grib2')}' --stations '${workspace.path('sites.csv')}' --method weighted -k 2 --units metric --layout long`,
    );
  await code.select('Layout', 'flat');
  await code.select('Units', 'as stored');
  await code.settled();
});

test('the table sorts, filters and copies', async () => {
  const { code } = workspace;
  await pick('ramp.grib2');
  await button('t2m (K)').click();
  await button(/^t2m \(K\)/).click();
  await expect.poll(() => column('point_id')).toEqual(['edge', MARKUP, '=1+1', 'alpha', 'lost']);
  await code.view.getByRole('textbox', { name: /^Filter the rows/ }).fill('=1');
  await expect.poll(() => column('point_id')).toEqual(['=1+1']);
  await code.view.getByRole('gridcell', { name: '=1+1' }).click();
  await code.view.getByRole('grid').press('Control+c');
  await expect.poll(clipboard).toBe(`point_id\tt2m\tstatus\tpoint_grid_distance\n'=1+1\t${ramp(42, 17)}\tok\t27.79873`);
});

test('a row selects its station on the map, with its cells and weights, and the reverse', async () => {
  const { code } = workspace;
  const readout = () => code.view.locator('.readout').textContent();
  await pick('ramp.grib2', { method: 'bilinear' });
  await code.view.getByRole('gridcell', { name: '=1+1' }).click();
  await expect
    .poll(readout)
    .toContain(
      `=1+1: ${ramp(42.25, 17)} K Cell at 27.799 km, weight 0.750, value ${ramp(42, 17)}. Cell at 83.396 km, weight 0.250, value ${ramp(43, 17)}.`,
    );
  await button('Show its cells').click();
  await code.settled();
  await code.screenshot('results-cells');

  await code.view.getByRole('gridcell', { name: 'alpha' }).click();
  await expect.poll(readout).toContain('alpha');
  await code.view.getByRole('application').click();
  await expect.poll(() => code.view.getByRole('row', { selected: true }).textContent()).toContain('=1+1');
});

test('a folder gives a time series, and its cut-off file is reported', async () => {
  const { code } = workspace;
  await pick('run');
  await code.view.getByRole('tab', { name: 'Time series', selected: true }).waitFor();
  expect(await code.view.getByRole('alert').textContent()).toContain('f2.grib2 is cut off at byte 300');
  await code.view.getByRole('gridcell', { name: MARKUP }).first().click();
  await code.view.locator('figcaption', { hasText: MARKUP }).waitFor();
  expect(await legendAt(0, 1, 0.5)).toEqual(['2024-05-01 04:00 UTC', String(ramp(48, 12, 4))]);
  expect(await legendAt(0, 1 / 4, 0.5)).toEqual(['2024-05-01 01:00 UTC', String(ramp(48, 12, 1))]);
  expect(await legendAt(0, 2 / 4, 0.5)).toEqual(['2024-05-01 02:00 UTC', 'no value']);

  workspace.write('run/f2.grib2', series[2]);
  await code.view.getByText('The files have changed since this pick').waitFor();
  await button('Run again').click();
  await code.view.getByText('25 rows').waitFor();
});

test('a series has a panel for each unit, gaps, and its own calendar, and saves as PNG', async () => {
  const { code } = workspace;
  await pick('climate.nc', { variables: [] });
  expect(await legendAt(0, 1 / 3, 0.5)).toEqual(['2001-02-29 00:00 UTC', 'no value']);
  expect(await legendAt(1, 2 / 3, 0.5)).toEqual(['2001-02-30 00:00 UTC', '3']);
  await code.screenshot('results-series');
  await button(/PNG$/).click();
  await code.saveAs('Save Image', workspace.path('series.png'));
  expect((await workspace.read('series.png')).toString('latin1', 1, 4)).toBe('PNG');
});

test('a sounding has pressure falling upward on a log axis, with temperature and dew point together', async () => {
  const { code } = workspace;
  await pick('upper.grib2', { variables: [] });
  await code.view.getByRole('tab', { name: 'Sounding', selected: true }).waitFor();
  await code.select('Diagram', 'plain panels');
  expect(await legendAt(0, 0.5, 0)).toEqual(['100 hPa', '210', '204']);
  // Halfway down a linear axis would be 550 hPa; on a logarithmic one it is 316.
  expect(await legendAt(0, 0.5, 0.5)).toEqual(['250 hPa', '225', '219']);
  expect(await legendAt(0, 0.5, 1)).toEqual(['1000 hPa', '300', '294']);
  await code.screenshot('results-sounding');

  await button('More options').click();
  await code.select('Add a value of pressure', '500 hPa');
  await button('Fewer options').click();
  await expect.poll(() => column('t_500hPa')).toEqual(['250', '250', '250', '250', '']);
});

test('the results view has nothing serious for axe, in any theme', async () => {
  const { code } = workspace;
  await pick('forecast.grib2', { stations: 'stations.csv', variables: ['t2m', 'd2m'] });
  await button('More options').click();
  await code.view.getByRole('gridcell', { name: 'Zürich' }).first().click();
  for (const [index, theme] of THEMES.entries()) {
    await code.view.getByRole('tab', { name: index === 1 ? 'Time series' : 'Map' }).click();
    await code.theme(theme);
    await code.screenshot(`results ${theme}`);
    expect(await seriousFindings(code), theme).toEqual([]);
  }
});

test('a harbour whose cell is land is offered the nearest cell with a value', async () => {
  workspace.write('harbour.csv', 'name,lat,lon\nGenova,44.413,8.838\n');
  await pick('ocean.nc', { stations: 'harbour.csv' });
  expect((await column('sst'))[0]).toBe('');
  await button('Use cells with a value').click();
  await expect
    .poll(async () => (await workspace.code.rows())[0])
    .toMatchObject({ sst: expect.stringMatching(/^28\d\./), point_grid_distance: expect.stringMatching(/^19\.4/) });
});

test('unclear columns are asked for once, and a header that comes later wins', async () => {
  const { code } = workspace;
  await code.contextMenu('unclear.csv', 'Pick Points');
  await code.choose('the grid', 'ramp.grib2');
  await code.choose('the columns', 'column3');
  await code.page.getByPlaceholder('Which column holds the longitude?').waitFor();
  await code.choose('the columns', 'column2');
  await code.answer({});
  await expect.poll(() => column('t2m')).toEqual([ramp(45, 5), ramp(48, 12)].map(String));
  await code.reset();
  await pick('ramp.grib2', { stations: 'unclear.csv' });
  expect(await column('point_column1')).toEqual(['alpha', 'beta']);

  await code.reset();
  workspace.write('unclear.csv', 'id;lat;lon\nalpha;45;5\n');
  await pick('ramp.grib2', { stations: 'unclear.csv' });
  expect(await column('t2m')).toEqual([String(ramp(45, 5))]);
});

test('unsaved edits count, bad rows show as problems, and the last pick repeats on the files as they are', async () => {
  const { code } = workspace;
  workspace.write('edited.csv', 'id,lat,lon\nalpha,45,5\n');
  await pick('ramp.grib2', { stations: 'edited.csv' });
  await code.openFile('edited.csv');
  await code.page.locator('.monaco-editor .view-lines').click();
  await code.page.locator('.editor-instance .monaco-editor.focused').waitFor();
  await code.page.keyboard.press('Control+End');
  await code.page.locator('.statusbar').getByText('Ln 3, Col 1').waitFor();
  await code.page.keyboard.insertText('beta,41,2\ngamma,north,2');
  await code.page.locator('.tab.dirty').waitFor();
  await code.command('Gridpick: Repeat Last Pick');
  await expect.poll(() => column('t2m')).toEqual([String(ramp(45, 5)), String(ramp(41, 2)), '']);
  await code.command('View: Toggle Problems');
  await code.page.getByRole('treeitem', { name: /"north" is not a latitude.* line 4/ }).waitFor();
  await code.command('View: Toggle Panel Visibility');
  await code.page.locator('.part.panel').waitFor({ state: 'hidden' });
  await code.command('File: Save All Files');
  await code.page.locator('.tab.dirty').waitFor({ state: 'detached' });
});

test('an export that cannot be written, or is over an input, says so and loses nothing', async () => {
  const { code } = workspace;
  await pick('ramp.grib2');
  await button('Export').click();
  // Not even root can create a file here.
  await code.saveAs('Export Results as CSV', '/proc/out.csv');
  await code.notifications.getByText('Cannot write /proc/out.csv').waitFor();

  await button('Export').click();
  await code.saveAs('Export Results as CSV', workspace.path('sites.csv'));
  await code.confirmOverwrite();
  await code.notifications.getByText('sites.csv is one of this pick’s own inputs').waitFor();
  expect(readFileSync(workspace.path('sites.csv'), 'utf8')).toBe(SITES);
  expect(await column('point_id')).toHaveLength(5);
});

test('a result whose file is replaced says so, also on export, until it is run again', async () => {
  const { code } = workspace;
  await pick('replaced.grib2');
  workspace.write('replaced.grib2', rampMessage(3));
  await code.view.getByText('The files have changed since this pick').waitFor();
  await button('Export').click();
  await code.saveAs('Export Results as CSV', workspace.path('stale.csv'));
  await code.notifications.getByText('files have changed since these values were read').waitFor();
  await button('Run again').click();
  await expect.poll(async () => (await column('t2m'))[0]).toBe(String(ramp(45, 5, 3)));
  expect(await code.view.getByText('The files have changed').count()).toBe(0);
});

test('a result comes back after a reload of the window', async () => {
  await pick('ramp.grib2', { method: 'bilinear' });
  await workspace.code.reload();
  await expect.poll(async () => (await column('t2m'))[2]).toBe(String(ramp(42.25, 17)));
});

test('the walkthrough’s pick works on the bundled sample', async () => {
  await workspace.code.command('Gridpick: Pick from the Sample');
  await workspace.code.view.getByText('7 stations: all on the grid · 63 rows').waitFor();
});
