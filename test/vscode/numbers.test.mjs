import { closeSync, ftruncateSync, openSync, writeSync } from 'node:fs';
import { interpolateViridis } from 'd3-scale-chromatic';
import { expect, test } from 'vitest';
import { classicNetcdf, layOutNetcdf } from '../../scripts/lib/writeNetcdf.mjs';
import { fixture, ramp, rampMessage, seriousFindings, useWorkspace } from './support.mjs';

const range = (count, valueAt = (index) => index) => Array.from({ length: count }, (_, index) => valueAt(index));
const aloft = (hour, hPa) =>
  rampMessage(hour, { level: [100, 100 * hPa] }, (latitude, longitude) =>
    latitude === 50 && longitude === 1 ? NaN : ramp(latitude, longitude, hour) + hPa,
  );
const along = (name, values, units) => ({ dimensions: [name], values, attributes: { units } });

const workspace = useWorkspace({
  '.vscode/settings.json': JSON.stringify({ 'gridpick.export.format': 'excel-semicolon' }),
  'clock.nc': classicNetcdf({
    dimensions: { time: 2 },
    variables: { time: along('time', [0, 36], 'hours since 2024-01-01') },
  }),
  'gauge.nc': classicNetcdf({
    dimensions: { time: 4, letters: 8 },
    variables: {
      time: along('time', [0, 1, 2, 3], 'days since 2024-02-28'),
      discharge: along('time', [12.5, 80.25, NaN, 9], 'm3/s'),
      area: { values: [1234.5678], attributes: { units: 'km2' } },
      river: { type: 'char', dimensions: ['letters'], values: '<b>Inn' },
    },
  }),
  'levels.grib2': Buffer.concat([aloft(0, 500), aloft(0, 850), aloft(1, 500), aloft(1, 850), aloft(2, 850)]),
  // Its first row is the southern one, and its values grow to the north.
  'northward.nc': classicNetcdf({
    dimensions: { lat: 2, lon: 3 },
    variables: {
      lat: along('lat', [40, 41], 'degrees_north'),
      lon: along('lon', [5, 6, 7], 'degrees_east'),
      v: { dimensions: ['lon', 'lat'], values: [0, 10, 0, 10, 0, 10] },
    },
  }),
  'icon.grib2': fixture('grib/mesh.grib2'),
  'spectral.grib2': fixture('grib/spectral.grib2'),
});

const view = () => workspace.code.view;
const table = () => view().getByRole('grid');
const image = () => view().getByRole('img', { name: /the table has the same values$/ });
const button = (name) => view().getByRole('button', { name, exact: true });
const textOf = (selector) => () => view().locator(selector).textContent();
const [cellLine, statistics] = [textOf('.cell-line > :first-child'), textOf('.statistics > span')];
const clipboard = async () =>
  (await workspace.code.page.evaluate(() => navigator.clipboard.readText())).replaceAll('\r', '');
/** The top left corner of the table, with its headings. */
const corner = (rows, columns) => async () =>
  (
    await table()
      .getByRole('row')
      .evaluateAll((all) => all.map((row) => [...row.children].map((cell) => cell.textContent)))
  )
    .slice(0, rows)
    .map((row) => row.slice(0, columns));

async function chooseVariable(name) {
  const own = view().locator('b').getByText(name, { exact: true });
  await view().getByRole('listbox', { name: 'Variables' }).getByRole('option').filter({ has: own }).click();
}

async function openNumbers(name) {
  await workspace.code.openFile(name);
  await view().getByRole('tab', { name: 'Numbers' }).click();
  await view()
    .getByRole('img', { name: /^Colours/ })
    .waitFor();
  await workspace.code.settled();
}

test('a file without positions opens on its numbers: a line and a list, a scalar and a text', async () => {
  const { code } = workspace;
  await code.openFile('gauge.nc');
  await expect.poll(corner(5, 2)).toEqual([
    ['time', 'discharge (m³/s)'],
    ['2024-02-28 00:00 UTC', '12.5'],
    ['2024-02-29 00:00 UTC', '80.25'],
    ['2024-03-01 00:00 UTC', '–'],
    ['2024-03-02 00:00 UTC', '9'],
  ]);
  await expect.poll(statistics).toBe('minimum 9 m³/s, maximum 80.25 m³/s, 1 of 4 values missing');
  expect(await view().getByRole('tab').count()).toBe(0);
  const line = view().locator('.u-over');
  const { width, height } = await line.boundingBox();
  await line.click({ position: { x: width / 3, y: height / 2 } });
  await expect.poll(cellLine).toBe('time = 2024-02-29 00:00 UTC: 80.25 m³/s');
  await table().press('Shift+ArrowUp');
  await button('Zoom to selection').click();
  await expect.poll(statistics).toBe('Of this part: minimum 12.5 m³/s, maximum 80.25 m³/s, none of 2 values missing');
  expect(await seriousFindings(code)).toEqual([]);

  await button('Export CSV').click();
  await code.saveAs('Export Slice', workspace.path('discharge.csv'));
  expect(String(await workspace.read('discharge.csv')).split('\r\n')).toEqual([
    '\ufefftime;discharge',
    '2024-02-28T00:00:00Z;12,5',
    '2024-02-29T00:00:00Z;80,25',
    '2024-03-01T00:00:00Z;',
    '2024-03-02T00:00:00Z;9',
    '',
  ]);

  await chooseVariable('area');
  await expect.poll(textOf('output')).toBe('1234.5678 km²');
  await chooseVariable('river');
  await expect.poll(textOf('output')).toBe('<b>Inn');

  // The Explorer's rows move when the export takes the place of its draft.
  await code.file('discharge.csv').waitFor();
  // A coordinate has values too.
  await code.openFile('clock.nc');
  await expect.poll(corner(3, 2)).toEqual([
    ['index', 'time'],
    ['0', '2024-01-01 00:00 UTC'],
    ['1', '2024-01-02 12:00 UTC'],
  ]);
});

test('Numbers and Map keep each other’s time and level, and any two dimensions make the table', async () => {
  const { code } = workspace;
  // The first slider is the forecast's step, and the second its level.
  const slider = (place) => view().getByRole('slider').nth(place);
  const stops = () =>
    view()
      .getByRole('slider')
      .evaluateAll((all) => all.map((own) => own.ariaValueText));
  await code.openFile('levels.grib2');
  await slider(0).press('ArrowRight');
  await expect.poll(stops).toEqual(['1 h', '850 hPa']);
  await code.settled();
  await slider(1).press('End');
  await expect.poll(stops).toEqual(['1 h', '500 hPa']);
  await code.settled();
  await view().getByRole('tab', { name: 'Map' }).press('ArrowRight');
  const at = (latitude, longitude, hour, hPa) => String(ramp(latitude, longitude, hour) + hPa);
  await expect.poll(corner(3, 3)).toEqual([
    ['latitude \\ longitude', '0', '1'],
    ['50', at(50, 0, 1, 500), '–'],
    ['49', at(49, 0, 1, 500), at(49, 1, 1, 500)],
  ]);
  await expect
    .poll(statistics)
    .toBe(`minimum ${at(40, 0, 1, 500)} K, maximum ${at(50, 20, 1, 500)} K, 1 of 231 values missing`);

  for (const key of ['ArrowDown', 'Shift+ArrowRight', 'Shift+ArrowDown', 'Control+c']) await table().press(key);
  await expect
    .poll(clipboard)
    .toBe(
      `latitude \\ longitude\t0\t1\n49\t${at(49, 0, 1, 500)}\t${at(49, 1, 1, 500)}\n48\t${at(48, 0, 1, 500)}\t${at(48, 1, 1, 500)}`,
    );
  expect(await seriousFindings(code)).toEqual([]);
  await code.screenshot('editor-numbers');

  await slider(0).press('End');
  await view().getByText('levels.grib2 has no field of t with these labels').waitFor();
  await expect.poll(cellLine).toBe('latitude = 48, longitude = 1: missing');
  await slider(0).press('Home');
  await expect.poll(cellLine).toBe(`latitude = 48, longitude = 1: ${at(48, 1, 0, 500)} K`);
  await code.settled();
  await view().getByRole('tab', { name: 'Map' }).click();
  await view().getByRole('application').waitFor();
  await expect.poll(stops).toEqual(['0 h', '500 hPa']);

  await view().getByRole('tab', { name: 'Numbers' }).click();
  await expect.poll(cellLine).toMatch(/^latitude = 50/);
  await table().press('End');
  await expect.poll(cellLine).toMatch(/longitude = 20/);
  await code.select('Columns', 'lead');
  await expect.poll(corner(2, 4)).toEqual([
    ['latitude \\ lead', '0', '1', '2'],
    ['50', at(50, 20, 0, 500), at(50, 20, 1, 500), '–'],
  ]);
  await button('Swap rows and columns').click();
  await expect.poll(corner(2, 3)).toEqual([
    ['lead \\ latitude', '50', '49'],
    ['0', at(50, 20, 0, 500), at(49, 20, 0, 500)],
  ]);
});

test('the image has north up however it is stored, tells the value under the pointer, and leads to the cell', async () => {
  await openNumbers('northward.nc');
  const { width, height } = await image().boundingBox();
  const [upper, lower] = [0.2, 0.65].map((share) => ({ x: Math.round(0.52 * width), y: Math.round(share * height) }));
  const colourAt = (position) =>
    image().evaluate((canvas, { x, y }) => {
      const [red, green, blue] = canvas.getContext('2d').getImageData(x, y, 1, 1).data;
      return `#${[red, green, blue].map((part) => part.toString(16).padStart(2, '0')).join('')}`;
    }, position);
  expect([await colourAt(lower), await colourAt(upper)]).toEqual([0, 1].map(interpolateViridis));
  await image().hover({ position: lower });
  await expect.poll(textOf('.under-pointer')).toMatch(/^lat\w* = 40, lon\w* = 6: 0$/);
  await image().click({ position: upper });
  await expect.poll(cellLine).toMatch(/^lat\w* = 41, lon\w* = 6: 10$/);
  expect(await table().getByRole('gridcell', { selected: true }).getAttribute('id')).toBe('cell-1-1');
});

test('the table reaches the last of millions of rows and thousands of columns in a file of 24 GB', async () => {
  const [rows, columns] = [3_000_000, 2000];
  const { size, parts } = layOutNetcdf({
    dimensions: { sample: rows, channel: columns },
    variables: { counts: { type: 'int', dimensions: ['sample', 'channel'] } },
  });
  const file = openSync(workspace.path('long.nc'), 'w');
  ftruncateSync(file, size);
  writeSync(file, parts[0].bytes);
  writeSync(file, Buffer.from(Int32Array.from(range(columns)).buffer).swap32(), 0, 4 * columns, size - 4 * columns);
  closeSync(file);

  await workspace.code.openFile('long.nc');
  await expect.poll(statistics).toMatch(/^Of those drawn: minimum 0, maximum 0/);
  await table().evaluate((grid) => grid.scrollTo(grid.scrollWidth, grid.scrollHeight));
  const lastCell = view().locator(`#cell-${rows - 1}-${columns - 1}`);
  await expect.poll(() => lastCell.textContent()).toBe(String(columns - 1));
  const [cell, grid] = [await lastCell.boundingBox(), await table().boundingBox()];
  expect(cell.x + cell.width <= grid.x + grid.width && cell.y + cell.height <= grid.y + grid.height).toBe(true);

  await table().press('Control+End');
  await table().press('ArrowLeft');
  await expect.poll(cellLine).toBe('sample index = 2999999, channel index = 1998: 1998');
  await table().press('PageUp');
  await expect.poll(cellLine).toMatch(/^sample index = 29999[5-9]\d, channel index = 1998: 0$/);
  await table().press('Control+a');
  await table().press('Control+c');
  await workspace.code.notifications.getByText('6,000,000,000 values are too many to copy').waitFor();
});

test('a mesh without positions has numbers beside the reason for no map, and a spectral field says why it has none', async () => {
  const { code } = workspace;
  await code.openFile('icon.grib2');
  await view()
    .getByRole('button', { name: /^No map: the file has no positions for its/ })
    .waitFor();
  await button('Choose coordinates file').waitFor();
  await expect.poll(corner(3, 2)).toEqual([
    ['cell index', 't2m (K)'],
    ['0', '1'],
    ['1', '2'],
  ]);
  expect(await seriousFindings(code)).toEqual([]);
  await code.openFile('spectral.grib2');
  await view().getByRole('alert').getByText('as spectral coefficients').waitFor();
});
