// Writes the sample workspace in media/sample: made-up weather on real geography.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { feature } from 'topojson-client';
import { grib2Message } from './lib/writeGrib.mjs';
import { classicNetcdf } from './lib/writeNetcdf.mjs';

const atlas = JSON.parse(readFileSync(createRequire(import.meta.url).resolve('world-atlas/land-50m.json'), 'utf8'));
const rings = feature(atlas, atlas.objects.land).features.flatMap(({ geometry }) => geometry.coordinates.flat());
const nearby = rings.filter((ring) => ring.some(([x, y]) => x > -15 && x < 30 && y > 33 && y < 63));

function isLand(latitude, longitude) {
  let inside = false;
  for (const ring of nearby) {
    for (let i = 1; i < ring.length; i++) {
      const [[x0, y0], [x1, y1]] = [ring[i - 1], ring[i]];
      // Counting crossings to the south keeps clear of where Eurasia meets the date line.
      if (
        Math.abs(x1 - x0) < 180 &&
        x0 > longitude !== x1 > longitude &&
        latitude > y0 + ((longitude - x0) * (y1 - y0)) / (x1 - x0)
      )
        inside = !inside;
    }
  }
  return inside;
}

function gridOf(step) {
  const grid = { north: 60, west: -12, step, columns: 36 / step + 1, rows: 24 / step + 1 };
  const cells = Array.from({ length: grid.columns * grid.rows }, (_, i) => [
    grid.north - Math.floor(i / grid.columns) * step,
    grid.west + (i % grid.columns) * step,
  ]);
  return {
    ...grid,
    cells: cells.map(([latitude, longitude]) => ({ latitude, longitude, land: isLand(latitude, longitude) })),
  };
}

const bump = ({ latitude, longitude }, y, x, height, width) =>
  Math.exp(-(((latitude - y) / height) ** 2 + ((longitude - x) / width) ** 2));
const terrain = (cell) =>
  cell.land
    ? 80 +
      2200 * bump(cell, 46.5, 10, 1, 3.5) +
      1500 * bump(cell, 42.7, 0.5, 0.6, 2) +
      800 * bump(cell, 40.5, -4, 2.5, 3.5)
    : 0;
const low = (hour) => [54 - hour / 12, -6 + hour / 2];
const storm = (cell, hour) => bump(cell, ...low(hour), 5, 8);
const front = (cell, hour) =>
  Math.tanh((cell.longitude - low(hour)[1] - 1.2 * (cell.latitude - low(hour)[0]) - 4) / 2.5);
const temperature = (cell, hour) =>
  296 -
  0.5 * (cell.latitude - 36) +
  2.5 * front(cell, hour) -
  0.0065 * terrain(cell) +
  (cell.land ? 4.5 : 0.6) * Math.sin(((hour - 8 + cell.longitude / 15) * Math.PI) / 12);
const aloft = (cell, hPa) =>
  Math.max(217, (293 - 0.5 * (cell.latitude - 36) + 2 * front(cell, 0)) * (hPa / 1000) ** 0.19);
/** Westerlies that are strongest at 250 hPa, around the low, which fades with height. */
const windAloft = (cell, hPa) => {
  const [jet, swirl] = [Math.exp(-(Math.log(hPa / 250) ** 2) / 0.6), storm(cell, 0) * (hPa / 1000) ** 0.5];
  return [4 + 34 * jet - 6 * (cell.latitude - low(0)[0]) * swirl, 6 * jet + 4 * (cell.longitude - low(0)[1]) * swirl];
};
const surfacePressure = (cell) => (101_800 - 2400 * storm(cell, 0)) * Math.exp(-terrain(cell) / 8400);

const fine = gridOf(0.25);
const field = (grid, parameter, level, hour, decimals, valueAt, window) =>
  grib2Message({ grid, parameter, level, hour, window, decimals, values: grid.cells.map(valueAt) });
const [GROUND, TWO_METRES, TEN_METRES] = [
  [1, 0],
  [103, 2],
  [103, 10],
];
const messages = [
  field(fine, [0, 3, 5], GROUND, 0, 0, terrain),
  field(fine, [2, 0, 0], GROUND, 0, 0, ({ land }) => Number(land)),
];
for (let hour = 0; hour <= 24; hour += 3) {
  const rain = (cell) => 9 * storm(cell, hour) ** 0.6 * Math.max(0, 0.7 - Math.abs(front(cell, hour)));
  messages.push(
    field(fine, [0, 0, 0], TWO_METRES, hour, 1, (cell) => temperature(cell, hour)),
    field(fine, [0, 0, 6], TWO_METRES, hour, 1, (cell) =>
      Math.min(temperature(cell, hour), temperature(cell, 8) - (cell.land ? 5 : 2) + 2 * front(cell, hour)),
    ),
    field(
      fine,
      [0, 2, 2],
      TEN_METRES,
      hour,
      1,
      (cell) => (cell.land ? 0.6 : 1) * (3 - 5 * (cell.latitude - low(hour)[0]) * storm(cell, hour)),
    ),
    field(
      fine,
      [0, 2, 3],
      TEN_METRES,
      hour,
      1,
      (cell) => (cell.land ? 0.6 : 1) * 3 * (cell.longitude - low(hour)[1]) * storm(cell, hour),
    ),
    ...(hour > 0 ? [field(fine, [0, 1, 8], GROUND, hour, 1, rain, 3)] : []),
  );
}
for (const hPa of [1000, 925, 850, 700, 600, 500, 400, 300, 250, 200, 150, 100]) {
  messages.push(
    field(fine, [0, 0, 0], [100, hPa * 100], 0, 1, (cell) => aloft(cell, hPa)),
    field(
      fine,
      [0, 0, 6],
      [100, hPa * 100],
      0,
      1,
      (cell) => aloft(cell, hPa) - 3 - 9 * Math.sin(hPa / 130) ** 2 - (1000 - hPa) / 70,
    ),
    ...[2, 3].map((number, axis) =>
      field(fine, [0, 2, number], [100, hPa * 100], 0, 0, (cell) => windAloft(cell, hPa)[axis]),
    ),
  );
}
messages.push(field(fine, [0, 3, 0], GROUND, 0, -1, surfacePressure));

const days = [0, 1, 2, 3, 4];
const sea = (cell, day) =>
  291 - 0.45 * (cell.latitude - 36) + 0.6 * Math.sin(cell.longitude / 2 + cell.latitude / 1.5 + day / 2) + day / 10;
const ocean = classicNetcdf({
  dimensions: { time: days.length, latitude: fine.rows, longitude: fine.columns },
  attributes: { title: 'Made-up sea surface temperature, for trying Gridpick', Conventions: 'CF-1.8' },
  variables: {
    time: { type: 'int', dimensions: ['time'], values: days, attributes: { units: 'days since 2024-05-01' } },
    latitude: {
      type: 'float',
      dimensions: ['latitude'],
      values: Array.from({ length: fine.rows }, (_, i) => 60 - i / 4),
      attributes: { units: 'degrees_north' },
    },
    longitude: {
      type: 'float',
      dimensions: ['longitude'],
      values: Array.from({ length: fine.columns }, (_, i) => -12 + i / 4),
      attributes: { units: 'degrees_east' },
    },
    sst: {
      type: 'short',
      dimensions: ['time', 'latitude', 'longitude'],
      values: days.flatMap((day) =>
        fine.cells.map((cell) => (cell.land ? -32768 : Math.round((sea(cell, day) - 273.15) * 100))),
      ),
      attributes: {
        long_name: 'Sea surface temperature',
        units: 'K',
        scale_factor: { double: 0.01 },
        add_offset: { double: 273.15 },
        _FillValue: { short: -32768 },
      },
    },
  },
});

const stations = `id,name,latitude,longitude,elevation
03772,London Heathrow,51.479,-0.449,25
07149,Paris Orly,48.717,2.384,89
06660,Zürich,47.378,8.566,556
10147,Hamburg,53.633,9.988,11
08221,Madrid Barajas,40.467,-3.556,609
16120,Genova,44.413,8.838,3
11035,Wien,48.249,16.356,198
`;

const folder = new URL('../media/sample/', import.meta.url);
mkdirSync(folder, { recursive: true });
writeFileSync(new URL('forecast.grib2', folder), Buffer.concat(messages));
writeFileSync(new URL('ocean.nc', folder), ocean);
writeFileSync(new URL('stations.csv', folder), stations);
