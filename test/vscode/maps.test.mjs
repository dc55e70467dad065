import { expect, test } from 'vitest';
import { classicNetcdf } from '../../scripts/lib/writeNetcdf.mjs';
import { colourAt, mapOf, pixelOf, textsDrawn } from './rampMap.mjs';
import { ramp, rampMessage, seriousFindings, useWorkspace } from './support.mjs';

const SURFACE = [1, 0];
const shower = (latitude, longitude) => {
  if (latitude === 42 && longitude === 6) return 67;
  return latitude === 44 && longitude === 14 ? NaN : longitude > 15 ? 3 : 0;
};
const echoes = (_, longitude) => (longitude < 3 ? -999 : longitude < 10 ? -99 : 2 * longitude);
const alongStations = (values, attributes) => ({ dimensions: ['station'], values, attributes });
const crowd = Array.from({ length: 5000 }, (_, i) => `${41 + (i % 50) * 0.16},${1 + Math.floor(i / 50) * 0.1}`);

const workspace = useWorkspace({
  'ramp.grib2': Buffer.concat([
    ...[0, 1, 2].flatMap((hour) => [
      rampMessage(hour),
      rampMessage(hour, { parameter: [0, 3, 1], level: [101, 0] }, (_, longitude) => 100_050 + 100 * longitude),
      rampMessage(hour, { parameter: [0, 2, 2], level: [103, 10] }, () => 12),
      rampMessage(hour, { parameter: [0, 2, 3], level: [103, 10] }, () => 0),
    ]),
    rampMessage(6, { parameter: [0, 1, 8], level: SURFACE, window: 6 }, shower),
    rampMessage(0, { parameter: [0, 1, 19], level: SURFACE }, (_, longitude) => [0, 1, 5][longitude % 3]),
  ]),
  'warmer.grib2': rampMessage(0, {}, (latitude, longitude) => ramp(latitude, longitude) + longitude / 2),
  'radar.grib2': rampMessage(0, { parameter: [209, 10, 0], level: [102, 500], centre: 161, decimals: 0 }, echoes),
  'gauges.nc': classicNetcdf({
    dimensions: { station: 3 },
    variables: {
      lat: alongStations([0, 40, -40], { units: 'degrees_north' }),
      lon: alongStations([0, 120, -120], { units: 'degrees_east' }),
      flow: alongStations([1, 2, 3], { coordinates: 'lat lon' }),
    },
  }),
  'crowd.csv': ['lat,lon', ...crowd].join('\n'),
  'row.csv': 'name,lat,lon\nWest,45,5\nBeside it,45,5.9\nEcho,47,15\n',
});

const view = () => workspace.code.view;
const facts = () => view().locator('.map-fact').allTextContents();
const caption = () => view().locator('.map .caption > *').allTextContents();
const readout = () => view().locator('.readout').textContent();
const bar = () =>
  view()
    .getByRole('img', { name: /^Colours/ })
    .getAttribute('aria-label');
const press = (name) => view().getByRole('button', { name, exact: true }).click();

async function open(name) {
  await workspace.code.openFile(name);
  await view().locator('.map-fact').first().waitFor();
  await workspace.code.settled();
}

async function show(name) {
  const named = view().locator('b', { hasText: new RegExp(`^${name}$`) });
  await view().getByRole('listbox', { name: 'Variables' }).getByRole('option').filter({ has: named }).click();
  await workspace.code.settled();
}

async function choose(label, text) {
  await workspace.code.select(label, text);
  await workspace.code.settled();
}

/** How many of the map's pixels pass a test of their red, green, blue and alpha. */
function countPixels(test) {
  return mapOf(workspace.code).evaluate((canvas, source) => {
    const passes = (0, eval)(source);
    const { data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
    let count = 0;
    for (let i = 0; i < data.length; i += 4) if (passes(...data.subarray(i, i + 4))) count++;
    return count;
  }, String(test));
}

test('a colour bar owns up to what is beyond it, rain is stepped with zero clear, and categories have names', async () => {
  const { code } = workspace;
  await open('ramp.grib2');
  await code.type('High end', '230');
  await expect.poll(bar).toMatch(/to 230 K, with an arrow for values .*above$/);
  expect(await facts()).toEqual(['min 200, max 240 K · none missing']);
  // The tip of the arrow is in the colour of the bar's end, which is viridis's yellow.
  const arrowPixels = () =>
    view()
      .getByRole('img', { name: /^Colours/ })
      .evaluate((canvas) => {
        const yellowIn = (y) =>
          canvas
            .getContext('2d')
            .getImageData(0, y, canvas.width, 1)
            .data.filter((red, i) => i % 4 === 0 && red === 0xfd).length;
        return yellowIn(6) - yellowIn(1);
      });
  await expect.poll(arrowPixels).toBeGreaterThan(5);
  await code.type('High end', '250');
  await expect.poll(arrowPixels).toBe(0);

  await show('tp');
  expect(await caption()).toEqual([
    expect.stringMatching(/, surface, sum over 6 hours$/),
    '2024-05-01 06:00 UTC (+6 h)',
  ]);
  expect(await bar()).toMatch(/^Colours from 0.1 to 500 kg m⁻², in steps, clear below/);
  expect(await facts()).toEqual(['min 0, max 67 kg m⁻² · 1 of 231 missing, striped']);
  const [dry, heavy, light] = [
    await colourAt(code, 41.1, 5.1),
    await colourAt(code, 41.9, 6.1),
    await colourAt(code, 41.9, 17.1),
  ];
  expect([dry[3] < 40, heavy[3], light[3]]).toEqual([true, 255, 255]);
  expect(heavy).not.toEqual(light);
  await code.screenshot('map-rain');

  await show('ptype');
  const categories = view().getByRole('list', { name: 'Colours of the categories' }).getByRole('listitem');
  expect(await categories.allTextContents()).toEqual(['0 No precipitation', '1 Rain', '5 Snow']);
  const swatch = await categories
    .last()
    .locator('.swatch')
    .evaluate((own) => getComputedStyle(own).backgroundColor);
  expect(`rgb(${(await colourAt(code, 41.1, 5.1)).slice(0, 3).join(', ')})`).toBe(swatch);
  await mapOf(code).hover({ position: await pixelOf(code, 41.1, 5.1) });
  await expect.poll(readout).toMatch(/: Snow \(code 5\)$/);
});

test('gauges are dots, and radar’s codes colour neither the field nor a station', async () => {
  const { code } = workspace;
  await open('gauges.nc');
  const painted = await countPixels(
    (red, green, blue, alpha) => alpha === 255 && Math.max(red, green, blue) - Math.min(red, green, blue) > 60,
  );
  // Three discs with a radius of five pixels.
  expect(painted).toBeGreaterThan(3 * 50);
  expect(painted).toBeLessThan(3 * 120);

  await open('radar.grib2');
  expect(await bar()).toMatch(/^Colours from 5 to 70 dBZ, in steps/);
  expect(await facts()).toEqual([
    expect.stringMatching(/^min 20, max 40 dBZ · 33 no coverage \(-999, striped\) · 77 no echo/),
  ]);
  await press('Pick Points');
  await code.answer({ stations: 'row.csv' });
  await view().getByRole('row', { name: /West/ }).click();
  await expect.poll(readout).toMatch(/^West: no echo or no data \(code -99\)/);
  await view().getByRole('row', { name: /Echo/ }).click();
  expect(await bar()).toMatch(/^Colours from 5 to 70 dBZ/);
  await code.settled();
  await code.screenshot('map-radar');

  // "Beside it" is just to the right of "West", where that name would go.
  const drawn = await textsDrawn(code, () => mapOf(code).press('-'));
  const [west, beside] = ['West', 'Beside it'].map((name) => drawn.findLast(({ text }) => text === name));
  expect(west.x + west.width).toBeLessThan(beside.x - 25);
});

test('five thousand stations stand out from a field that has turned grey', async () => {
  const { code } = workspace;
  await code.openFile('warmer.grib2');
  await press('Pick Points');
  await code.answer({ stations: 'crowd.csv' });
  await expect.poll(facts).toEqual([expect.stringMatching(/^At the stations: min 203.5, max 234.5 K/)]);
  await code.settled();
  expect((await caption())[0]).toBe('2 metre temperature, 2 m above ground');
  expect(
    await countPixels((red, green, blue) => Math.max(red, green, blue) - Math.min(red, green, blue) > 60),
  ).toBeGreaterThan(20_000);
  expect(
    await countPixels(
      (red, green, blue, alpha) => alpha === 255 && red === green && green === blue && red > 60 && red < 240,
    ),
  ).toBeGreaterThan(10_000);
  await code.screenshot('map-crowd');
});

test('the first click leaves the map where it is', async () => {
  const { code } = workspace;
  await open('ramp.grib2');
  const before = [await mapOf(code).boundingBox(), await colourAt(code, 41.1, 6.1)];
  await mapOf(code).click({ position: await pixelOf(code, 48, 15) });
  await view()
    .getByRole('list', { name: 'Stations' })
    .getByText(`${ramp(48, 15)} K`)
    .waitFor();
  await code.settled();
  expect([await mapOf(code).boundingBox(), await colourAt(code, 41.1, 6.1)]).toEqual(before);
});

test('contours are labelled where they belong, and wind lies over its speed', async () => {
  const { code } = workspace;
  await open('ramp.grib2');
  await press('Layers');
  await choose('Units of the map', '°C');
  expect((await facts())[0]).toBe('min -73.15, max -33.15 °C · none missing');
  await choose('Contours', 'prmsl Pressure reduced to MSL');
  const drawn = await textsDrawn(code, () => code.type('Interval of the contours', '4'));
  expect((await facts())[1]).toBe('Contours, every 4 hPa: Pressure reduced to MSL, mean sea level');
  const labels = drawn.filter(({ text }) => /^10\d\d$/.test(text));
  expect(new Set(labels.map(({ text }) => text))).toEqual(new Set(['1004', '1008', '1012', '1016', '1020']));
  for (const { text, x } of labels) expect(Math.abs(x - (await pixelOf(code, 45, text - 1000.5)).x)).toBeLessThan(1.5);
  await code.screenshot('map-contours');

  await choose('Contours', 'none');
  await show('u10');
  const isWhite = (red, green, blue) => Math.min(red, green, blue) > 200;
  const key = await textsDrawn(code, () => choose('Wind', 'arrows'));
  expect(key.map(({ text }) => text)).toContain('15 m/s');
  expect((await caption())[0]).toBe('Wind speed, 10 m above ground');
  expect(await countPixels(isWhite)).toBeGreaterThan(1000);
  await mapOf(code).hover({ position: await pixelOf(code, 45, 5) });
  await expect.poll(readout).toMatch(/: speed 12 m\/s from 270°$/);
  await choose('Wind', 'barbs');
  expect((await facts())[1]).toMatch(/^Barbs, in knots: /);
  expect(await countPixels(isWhite)).toBeGreaterThan(1000);
  await code.screenshot('map-barbs');
  expect(await seriousFindings(code)).toEqual([]);
});

test('the map plays through time in one scale, and subtracts another time or another file', async () => {
  const { code } = workspace;
  await open('ramp.grib2');
  const rangeOf = async () => (await bar()).replace(/,.*/, '');
  const first = await rangeOf();
  await press('Play through time');
  await expect.poll(async () => (await caption())[1], { interval: 20 }).toContain('(+2 h)');
  expect(await rangeOf()).toBe(first);
  await press('Pause');
  await view().getByRole('slider').first().press('End');

  await press('Layers');
  await choose('Subtract', 'the time before');
  expect(await caption()).toEqual([
    'Difference of 2 metre temperature, 2 m above ground',
    '2024-05-01 02:00 UTC (+2 h) minus 2024-05-01 01:00 UTC (+1 h)',
  ]);
  expect(await facts()).toEqual(['every value is 10 K · none missing']);
  await choose('Subtract', 'a chosen time');
  expect(await facts()).toEqual(['every value is 20 K · none missing']);

  await view().getByRole('slider').first().press('Home');
  await code.select('Subtract', 'another file…');
  await code.choose('the other file', 'warmer.grib2');
  await expect.poll(facts).toEqual(['min -10, max 0 K · none missing']);
  expect(await bar()).toBe('Colours from -10 to 10 K, diverging');
  await code.screenshot('map-difference');
  await code.select('Subtract', 'another file…');
  await code.choose('the other file', 'forecast.grib2');
  await view().getByText('forecast.grib2 is on another grid').waitFor();
});
