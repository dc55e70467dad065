// A window that release 0.1.0 left open, as test/release/session.mjs left it, starts again with this build.
import { join } from 'node:path';
import { beforeAll, expect, inject, test } from 'vitest';
import { answersToPicks, call, uriOf } from '../release/apiCalls.mjs';
import { aloft, FILES, recorded } from '../release/files.mjs';
import { restoreStorage } from '../release/storage.mjs';
import { exported, placeOfMap, sizeOfMap } from '../release/views.mjs';
import { useWorkspace } from './support.mjs';

const [stored, seen] = ['stored.json', 'seen.json'].map(recorded);
const workspace = useWorkspace(
  {
    ...FILES,
    '.vscode/settings.json': JSON.stringify(stored.settings),
    'many.csv': `lat,lon\n${'45,5\n'.repeat(50_000)}`,
  },
  { keepsTabs: true },
);
const folder = workspace.path('.');

// The release's own folder is gone, as it is after an upgrade.
const extensions = join(inject('vscode').root, 'removed');
const oldSample = join(extensions, 'gridpick.gridpick-0.1.0', 'media', 'sample');
beforeAll(() => restoreStorage(workspace.code, { folder, extensions }, stored));

const role = (kind, name) => workspace.code.view.getByRole(kind, { name, exact: typeof name === 'string' });
const chosen = (label) =>
  role('combobox', label).evaluate((list) => list.querySelector('[aria-selected=true]').textContent);
const typed = (label) => role('textbox', label).inputValue();
const selectedTab = () => workspace.code.view.getByRole('tab', { selected: true }).textContent();
const closedSections = () => workspace.code.view.locator('details.section:not([open]) h2').allTextContents();
const stationValues = () => role('list', 'Stations').locator('b').allTextContents();
const figures = () => workspace.code.view.locator('figcaption').allTextContents();

async function show(tab) {
  const { code } = workspace;
  await code.page.locator('.tab', { has: code.page.getByText(tab, { exact: true }) }).click();
  const isPick = tab.startsWith('Picks: ');
  await role('heading', new RegExp(tab.replace('Picks: ', ''))).waitFor();
  await (isPick ? role('grid', 'Results') : role('img', /^Colours/)).waitFor();
  await code.settled();
}

async function expectPlace(name) {
  const before = seen.places[name];
  const now = await placeOfMap(workspace.code, before.size);
  const distance = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);
  // A few pixels.
  const slack = 0.02 * distance(before.centre, before.aside);
  expect(distance(now.centre, before.centre), 'the centre').toBeLessThan(Math.min(slack, 0.05));
  expect(distance(now.aside, before.aside), 'the zoom').toBeLessThan(slack);
}

async function expectExport(name, command) {
  expect(await exported(workspace.code, folder, command)).toEqual(seen.exports[name]);
}

// Any pick that runs becomes the last, so these two come first.
test('the last pick repeats, and is exported in the dialect of the settings', async () => {
  const { code } = workspace;
  await code.command('Gridpick: Repeat Last Pick');
  await show('Picks: shuffled.f000');
  await expectExport('the last pick');
});

test('a new pick has the variables, the method, k, the units and the layout of the last', async () => {
  const { code } = workspace;
  await code.closeEditor();
  await code.contextMenu('shuffled.f000', 'Pick Points');
  for (const [prompt, first] of [
    ['the stations', /sites\.csv.*last used/],
    ['the variables', /dpt/],
    ['the levels', /./],
    ['the method', /^weighted/],
  ]) {
    await code.prompt(prompt);
    expect(await code.choices.first().textContent()).toMatch(first);
    await code.input.press('Enter');
  }
  await show('Picks: shuffled.f000');
  await expectExport('the last pick');
});

test('an editor has its field, filter, sections, stations, colours and place', async () => {
  await show('upper.grib2');
  expect(await stationValues()).toEqual([aloft(45, 5, 6, 850), aloft(48, 12, 6, 850)].map((t) => `${t - 5} K`));
  expect([await typed('Name of station 2'), await typed(/^Filter/), await chosen('Colour map')]).toEqual([
    'München',
    ':(?:DPT|RH):850',
    'inferno',
  ]);
  expect(await role('listbox', 'Inventory').getByRole('option').count()).toBe(3);
  expect(await closedSections()).toEqual([
    'Grid',
    'Dimensions',
    'Coordinates',
    'Attributes of the variable',
    'Global attributes',
  ]);
  await role('img', 'Colours from 230 to 270 K').waitFor();
  await expectPlace('upper.grib2');
});

test('an editor of any name has the field that was chosen in its inventory', async () => {
  await show('shuffled.f000');
  expect(await closedSections()).toEqual(['Variables', 'Inventory']);
  await workspace.code.type('Latitude and longitude', '45, 5');
  await expect.poll(stationValues).toEqual([`${aloft(45, 5, 6, 1000) - 5} K`]);
});

test('an editor has its member of an archive', async () => {
  await show('download.nc');
  await role('heading', 'download.nc/global.nc').waitFor();
});

test.each(['lambert.grib2', 'projected.nc', 'curvilinear.nc', 'mesh.grib2'])(
  'an editor has its place on the plane of %s',
  async (name) => {
    await show(name);
    await expectPlace(name);
  },
);

test('a mesh has its coordinates, in the editor and in a result', async () => {
  await show('mesh.grib2');
  expect(await stationValues()).toEqual(['6 K']);
  await show('Picks: mesh.grib2');
  expect(await selectedTab()).toBe('Table only');
  await expectExport('mesh.grib2');
});

test('a result has its stations from the map, and the station, variable and label of each plot', async () => {
  await show('Picks: upper.grib2');
  await expectExport('upper.grib2');
  expect([await selectedTab(), await chosen('valid time'), await figures()]).toEqual([
    'Sounding',
    expect.stringContaining('12:00'),
    [expect.stringMatching(/München.*Temperature/)],
  ]);
  await role('tab', 'Time series').click();
  await expect.poll(figures).toEqual([expect.stringMatching(/München.*Dew point/)]);
  expect(await chosen('pressure')).toBe('850 hPa');
});

test('a result has every option, its format, and the choices of its map and its table', async () => {
  const { code } = workspace;
  await show('Picks: ground.grib2');
  await expectExport('ground.grib2');
  await expectExport('ground.grib2 as GeoJSON', 'gridpick.exportGeoJson');
  expect([await typed(/^Maximum distance/), await typed(/^Search the inventory/)]).toEqual(['300', 'above ground']);
  expect(
    await Promise.all(['Export format', 'Variable on the map', 'Colour of the stations', 'Colour map'].map(chosen)),
  ).toEqual(['GeoJSON', 'v10', 'Colour by neighbours’ max', 'cividis']);
  expect(await role('slider', 'lead').getAttribute('aria-valuetext')).toBe('12 h');
  await role('img', /^Colours from -7 to 9 /).waitFor();
  expect(await code.view.locator('.readout').textContent()).toMatch(/^Łeba: 4 m\/s/);
  // Filtered, sorted by falling temperature, and with a column that only "All columns" shows.
  expect(await code.rows()).toMatchObject(
    ['25.34908', '23.85', '19.34908', '17.85'].map((t2m) => ({ t2m, point_latitude: expect.any(String) })),
  );
  // Zoomed to its cells, the map has that station at its centre, and on the whole grid none.
  await role('gridcell', 'Łódź').first().click();
  await code.view.locator('.readout', { hasText: 'Łódź' }).waitFor();
  await role('application', /^Map/).click();
  await code.view.locator('.readout', { hasText: 'Łeba' }).waitFor();
  // The stored view is 3° each way, which says how many presses of 60 and of 6 pixels bring Łódź to the centre.
  const pixelsPerDegree = Math.min(...(await sizeOfMap(code))) / 3;
  for (const [key, degrees] of Object.entries({ ArrowLeft: 12 - 5.25, ArrowDown: 48.25 - 45 })) {
    const steps = Math.round((degrees * pixelsPerDegree) / 6);
    for (const press of [...Array(Math.floor(steps / 10)).fill(key), ...Array(steps % 10).fill(`Shift+${key}`)])
      await role('application', /^Map/).press(press);
  }
  await expect.poll(() => code.view.locator('.readout').textContent(), { message: 'the zoom' }).toMatch(/^Łódź/);
});

test('the sample’s views follow it into this version', async () => {
  await show('forecast.grib2');
  await show('Picks: forecast.grib2');
  expect(await workspace.code.rows()).toContainEqual(expect.objectContaining({ status: 'ok' }));
});

test.each([
  ['the palette', (code) => code.command('Gridpick: Pick Points')],
  [
    'the title bar',
    (code) => code.page.locator('.editor-actions').getByRole('button', { name: 'Pick Points' }).click(),
  ],
])('Pick Points from %s on the sample’s old tab reads this version’s', async (_, run) => {
  const { code } = workspace;
  await show('forecast.grib2');
  await run(code);
  await code.answer({ stations: 'sites.csv', variables: ['t2m'] });
  await code.view.getByText('3 stations').waitFor();
  await code.closeEditor();
});

test('the sample’s old station file and grid are this version’s to a command that is given them', async () => {
  const { code } = workspace;
  const [grid, stations] = ['forecast.grib2', 'stations.csv'].map((name) => uriOf(oldSample, name));
  // The command ends only once its prompts are answered.
  const called = call(code, folder, ['gridpick.pickPoints', grid, [grid, stations]]);
  await code.answer({ variables: ['t2m'] });
  await called;
  await code.view.getByText('7 stations').waitFor();
  await code.closeEditor();
});

test.each([
  ['polish.csv', { point_nazwa: 'Łeba', t2m: String(330 - 48 + 12 / 4) }],
  ['bare.csv', { point_column1: 'beta', t2m: String(330 - 48 + 12 / 4) }],
])('the columns and the encoding of %s are not asked for again', async (stations, row) => {
  const { code } = workspace;
  await call(code, folder, ['gridpick.open', uriOf(folder, 'run/f0.grib2')]);
  await role('button', 'Pick Points').click();
  await code.answer({ stations });
  await code.select('Units', 'as stored');
  await code.select('Layout', 'wide');
  await expect.poll(() => code.rows()).toContainEqual(expect.objectContaining(row));
  await code.closeEditor();
});

test('the setting for the size of a result holds', async () => {
  const request = { grids: [uriOf(folder, 'run/f0.grib2')], stations: uriOf(folder, 'many.csv') };
  const [answer] = await call(workspace.code, folder, ['pick', request]);
  expect(answer.error).toContain('50,000 rows');
});

// An answer may gain a key, but no column, row or cell.
test('the API gives what it gave', async () => {
  const answers = recorded('api.json');
  // Since then `units` names what it leaves alone, here the height of the ground.
  answers.corrections.hasWarnings = true;
  expect(await answersToPicks(workspace.code, folder)).toMatchObject(answers);
});

// The release had no differences, so its state is given one, as the next upgrade will find it.
test('a map that subtracts a file of the sample follows that file too', async () => {
  const { code } = workspace;
  const other = { uri: uriOf(oldSample, 'forecast.grib2').uri, name: 'forecast.grib2' };
  const withDifference = JSON.parse(JSON.stringify(stored), (_, own) =>
    own?.editorResource?.path.endsWith('/sample/forecast.grib2')
      ? { ...own, state: { json: { ...own.state.json, mapLayers: { minus: {}, other } } } }
      : own,
  );
  await restoreStorage(code, { folder, extensions }, withDifference);
  await show('forecast.grib2');
  await code.type('Latitude and longitude', '45, 5');
  await expect.poll(stationValues).toEqual(['difference 0 K']);
});
