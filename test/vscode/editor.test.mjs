import { rmSync } from 'node:fs';
import { interpolateViridis } from 'd3-scale-chromatic';
import { expect, test } from 'vitest';
import { colourAt, mapOf, pixelOf } from './rampMap.mjs';
import { fixture, ramp, rampMessage, seriousFindings, THEMES, useWorkspace } from './support.mjs';

const withHole = (latitude, longitude, hour) =>
  latitude === 45 && longitude === 13 ? NaN : ramp(latitude, longitude, hour);
const workspace = useWorkspace({
  'ramp.grib2': Buffer.concat([0, 1, 2].map((hour) => rampMessage(hour, {}, withHole))),
  'gfs.t00z.pgrb2.0p25.f000': rampMessage(0),
  'page.nc': '<html>Not found</html>',
  'changing.grib2': rampMessage(0),
  'mesh/icon.grib2': fixture('grib/mesh.grib2'),
  'mesh/icon_CLAT.grib2': fixture('grib/mesh_CLAT.grib2'),
  'mesh/icon_CLON.grib2': fixture('grib/mesh_CLON.grib2'),
  'mesh/other.grib2': rampMessage(0),
});

const section = (name) => workspace.code.view.getByRole('group', { name, exact: true });
const map = () => mapOf(workspace.code);
const readout = () => workspace.code.view.locator('.readout').textContent();

async function open(name) {
  await workspace.code.openFile(name);
  await workspace.code.view.getByRole('img', { name: /^Colours/ }).waitFor();
  await workspace.code.settled();
}

test('a GRIB file shows its dimensions, its grid and an inventory that the filter searches', async () => {
  const { code } = workspace;
  await open('forecast.grib2');
  expect(await section('Dimensions').getByRole('listitem').allTextContents()).toEqual(
    expect.arrayContaining(['step 9', 'isobaricInhPa 12', 'latitude 97', 'longitude 145']),
  );
  expect(await section('Grid').textContent()).toContain(
    'latitude-longitude, 145 × 97 at 0.25° × 0.25°36°N to 60°N, 12°W to 24°E',
  );
  await code.screenshot('editor-grib');

  await code.view.getByRole('textbox', { name: /^Filter/ }).fill('(.*.*)*z$');
  await code.view.getByText('This filter takes too long').waitFor();
  await code.view.getByRole('textbox', { name: /^Filter/ }).fill(':(?:TMP|DPT):2 m.*:anl');
  await expect.poll(() => section('Variables').locator('[role=option] b').allTextContents()).toEqual(['t2m', 'd2m']);
  expect(await section('Inventory').getByRole('option').allTextContents()).toEqual([
    expect.stringMatching(/^3:\d+:d=2024050100:TMP:2 m above ground:anl:$/),
    expect.stringContaining(':DPT:2 m above ground:anl:'),
  ]);

  await section('Variables').getByRole('option').first().press('ArrowDown');
  await code.view.getByRole('heading', { name: '2 metre dewpoint temperature' }).waitFor();
});

test('a NetCDF file shows its coordinates and attributes, in every theme, with nothing serious for axe', async () => {
  const { code } = workspace;
  await open('ocean.nc');
  expect(await section('Dimensions').getByRole('listitem').allTextContents()).toEqual([
    'time 5',
    'latitude 97',
    'longitude 145',
  ]);
  expect(await section('Coordinates').textContent()).toContain('2024-05-01 00:00 UTC to 2024-05-05 00:00 UTC');
  expect(await section('Attributes of the variable').textContent()).toContain('scale_factor0.01');
  expect(await section('Global attributes').textContent()).toContain('CF-1.8');
  await code.type('Latitude and longitude', '45, -5');
  for (const theme of THEMES) {
    await code.theme(theme);
    await code.screenshot(`editor-netcdf ${theme}`);
    expect(await seriousFindings(code), theme).toEqual([]);
  }
});

test('any other name opens from the Explorer’s menu, and a file that is no grid says so', async () => {
  const { code } = workspace;
  await code.contextMenu('gfs.t00z.pgrb2.0p25.f000', 'Open as Grid');
  await section('Dimensions').getByText('longitude 21').waitFor();
  await code.reset();
  await code.openFile('page.nc');
  expect(await code.view.getByRole('alert').textContent()).toContain(
    'page.nc is not a GRIB or NetCDF file; it holds a web page',
  );
});

test('the map has each cell’s colour in its place, and its value under the pointer, at every step', async () => {
  const { code } = workspace;
  await open('ramp.grib2');
  await code.type('Low end', '200');
  await code.type('High end', '262');
  await code.view.getByRole('img', { name: 'Colours from 200 to 262 K' }).waitFor();
  const viridis = (value) => [...Buffer.from(interpolateViridis((value - 200) / 62).slice(1), 'hex'), 255];

  for (const hour of [0, 1]) {
    await code.settled();
    // In the sea, clear of the coastlines and the graticule.
    expect(await colourAt(code, 41.1, 6.1)).toEqual(viridis(ramp(41, 6, hour)));
    expect((await colourAt(code, 44.85, 13))[3]).toBe(0);
    await map().hover({ position: await pixelOf(code, 47.2, 15.3) });
    await expect.poll(readout).toMatch(new RegExp(`^47\\.[12]\\d*, 15\\.[23]\\d*: ${ramp(47, 15, hour)} K$`));
    await code.view.getByRole('button', { name: 'Next lead' }).click();
  }

  await code.view.getByRole('button', { name: /PNG$/ }).click();
  await code.saveAs('Save Image', workspace.path('map.png'));
  expect((await workspace.read('map.png')).readUInt32BE(16)).toBeGreaterThan((await map().boundingBox()).width);
});

test('the map zooms to single cells and pans by keyboard', async () => {
  await open('ramp.grib2');
  for (let i = 0; i < 5; i++) await map().press('+');
  await expect.poll(readout).toBe(`45, 10: ${ramp(45, 10)} K`);
  // Three cells fill the width, so this many steps of 60 pixels move one cell.
  for (let i = Math.round((await map().boundingBox()).width / 3 / 60); i > 0; i--) await map().press('ArrowRight');
  await expect.poll(readout).toMatch(new RegExp(`^45, 1[01]\\.\\d+: ${ramp(45, 11)} K$`));
  await workspace.code.settled();
  await workspace.code.screenshot('editor-cells');
});

test('stations are clicked or typed, named, removed, saved and picked', async () => {
  const { code } = workspace;
  const values = () => code.view.getByRole('list', { name: 'Stations' }).locator('b').allTextContents();
  await open('ramp.grib2');
  await map().click({ position: await pixelOf(code, 48, 4) });
  await expect.poll(values).toEqual([`${ramp(48, 4)} K`]);
  await code.view
    .getByRole('list', { name: 'Stations' })
    .getByText(/^4[78][.\d]*, [34][.\d]*$/)
    .waitFor();
  await code.type('Latitude and longitude', '42°N 17°E');
  await code.type('Latitude and longitude', '45, 13');
  await expect.poll(values).toEqual([`${ramp(48, 4)} K`, `${ramp(42, 17)} K`, 'no value']);
  await code.view.getByRole('button', { name: 'Remove Station 1' }).click();
  await code.type('Name of station 1', 'Adriatic, buoy');

  await code.view.getByRole('button', { name: 'Save stations' }).click();
  await code.saveAs('Save Stations', workspace.path('clicked.csv'));
  expect(String(await workspace.read('clicked.csv'))).toBe(
    'name,latitude,longitude\r\n"Adriatic, buoy",42,17\r\nStation 3,45,13\r\n',
  );
  await code.notifications.getByText('Saved clicked.csv').waitFor();
  await code.clearNotifications();
  await code.view.getByRole('button', { name: 'Pick Points' }).click();
  await code.prompt('the stations');
  expect(await code.choices.first().textContent()).toContain('The stations on the map');
  await code.dismiss();
  await code.view.getByRole('button', { name: 'Pick at these' }).click();
  await code.answer({});
  await expect
    .poll(() => code.rows())
    .toContainEqual(expect.objectContaining({ point_name: 'Adriatic, buoy', step: '2', t2m: String(ramp(42, 17, 2)) }));
});

test('the editor keeps its state when hidden and when the window is reloaded', async () => {
  const { code } = workspace;
  const state = async () => [
    await code.view.getByRole('slider', { name: 'lead' }).getAttribute('aria-valuetext'),
    await code.view.getByRole('textbox', { name: /^Filter/ }).inputValue(),
  ];
  await open('ramp.grib2');
  await code.view.getByRole('slider', { name: 'lead' }).press('End');
  await code.view.getByRole('textbox', { name: /^Filter/ }).fill('TMP');
  await code.settled();
  await code.openFile('stations.csv');
  await open('ramp.grib2');
  expect(await state()).toEqual(['2 h', 'TMP']);
  await code.reload();
  await code.settled();
  expect(await state()).toEqual(['2 h', 'TMP']);
});

test('the editor follows a file that is replaced, deleted and written again', async () => {
  await open('changing.grib2');
  await workspace.code.type('Latitude and longitude', '45, 5');
  const value = () => workspace.code.view.getByRole('list', { name: 'Stations' }).locator('b').textContent();
  await expect.poll(value).toBe(`${ramp(45, 5)} K`);
  workspace.write('changing.grib2', rampMessage(3));
  await expect.poll(value).toBe(`${ramp(45, 5, 3)} K`);
  rmSync(workspace.path('changing.grib2'));
  await workspace.code.view.getByRole('alert').getByText('Cannot read changing.grib2: no such file').waitFor();
  workspace.write('changing.grib2', rampMessage(4));
  await expect.poll(value).toBe(`${ramp(45, 5, 4)} K`);
});

test('a mesh without positions is offered the files beside it that fit, and again if they go', async () => {
  const { code } = workspace;
  await code.file('mesh').click();
  await code.openFile('icon.grib2');
  await code.view.getByRole('button', { name: 'Choose coordinates file' }).click();
  await code.prompt('Coordinates for icon.grib2');
  expect(await code.choices.allTextContents()).toEqual([
    expect.stringContaining('icon_CLAT.grib2 + icon_CLON.grib2'),
    expect.stringContaining('Browse'),
  ]);
  await code.choices.first().click();
  await code.view.getByRole('img', { name: /^Colours/ }).waitFor();
  await code.type('Latitude and longitude', '51, 12');
  await code.view.getByRole('list', { name: 'Stations' }).getByText('6 K').waitFor();

  await code.reset();
  rmSync(workspace.path('mesh/icon_CLAT.grib2'));
  await code.openFile('icon.grib2');
  await code.notifications.getByText('The coordinates chosen for icon.grib2 are no longer used').waitFor();
  await code.view.getByRole('button', { name: 'Choose coordinates file' }).waitFor();
});
