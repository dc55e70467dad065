import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { ROOT } from '../../scripts/lib/tools.mjs';
import { grib2Message } from '../../scripts/lib/writeGrib.mjs';
import { catalogueOf } from '../../src/search/catalogue';
import { inventoryPage } from '../../src/search/inventory';
import { Work } from '../../src/io/work';
import { commandLine } from '../../src/options/commandLine';
import { netcdf, open, openAll, pick, seeded, valuesOf, write } from './support.mjs';

const grid = { north: 50, west: 0, step: 1, columns: 2, rows: 2 };
const PARAMETERS = {
  TMP: [0, 0, 0],
  DPT: [0, 0, 6],
  RH: [0, 1, 1],
  APCP: [0, 1, 8],
  UGRD: [0, 2, 2],
  VGRD: [0, 2, 3],
  GUST: [0, 2, 22],
  PRMSL: [0, 3, 1],
  HGT: [0, 3, 5],
  CAPE: [0, 7, 6],
};
const hPa = (level) => [100, 100 * level];
const metres = (height) => [103, height];
const [SURFACE, MAX_WIND, SEA_LEVEL] = [1, 6, 101].map((type) => [type, 0]);

/** Each field holds its own number, from 1. */
const grib = (fields) =>
  write(
    Buffer.concat(
      fields.map(([name, level, hour], index) =>
        grib2Message({ grid, parameter: PARAMETERS[name], level, hour, centre: 7, values: Array(4).fill(index + 1) }),
      ),
    ),
  );

const FIELDS = [0, 24, 120].flatMap((hour) =>
  [
    ...['HGT', 'TMP', 'RH', 'UGRD', 'VGRD'].flatMap((name) =>
      [2, 10, 500, 700, 850].map((level) => [name, hPa(level)]),
    ),
    ...['TMP', 'DPT', 'RH'].map((name) => [name, metres(2)]),
    ...['UGRD', 'VGRD'].flatMap((name) =>
      [metres(10), metres(80), metres(5000), MAX_WIND].map((level) => [name, level]),
    ),
    ...['APCP', 'GUST', 'CAPE', 'HGT'].map((name) => [name, SURFACE]),
    ['PRMSL', SEA_LEVEL],
  ].map((field) => [...field, hour]),
);

const counting = (count, first) => Array.from({ length: count }, (_, i) => first + i);
const TIMES = 40;
const PASCALS = [85000, 50000, 5000, 500, 200];

function climate(name) {
  const aloft = (first, attributes) => ({
    dimensions: ['time', 'plev', 'lat', 'lon'],
    values: counting(TIMES * PASCALS.length, first),
    attributes,
  });
  const flat = (first, attributes) => ({
    dimensions: ['time', 'lat', 'lon'],
    values: counting(TIMES, first),
    attributes,
  });
  return netcdf(
    {
      lat: [50],
      lon: [0],
      dimensions: { time: TIMES, plev: PASCALS.length },
      time: {
        dimensions: ['time'],
        values: counting(TIMES, 0),
        attributes: { units: 'days since 2001-02-01', calendar: '360_day' },
      },
      plev: { dimensions: ['plev'], values: PASCALS, attributes: { units: 'Pa' } },
      height: { dimensions: [], values: [50], attributes: { units: 'm' } },
      ta: aloft(1000, { standard_name: 'air_temperature' }),
      zg: aloft(2000, { long_name: 'Geopotential Height' }),
      tas: flat(3000, { long_name: 'Near-Surface Air Temperature' }),
      mast: flat(4000, { standard_name: 'wind_speed', coordinates: 'height' }),
      pr: flat(5000, { standard_name: 'precipitation_flux' }),
      tos: flat(6000, { standard_name: 'sea_surface_temperature' }),
      orog: flat(7000, { long_name: 'Terrain' }),
      'a,b': flat(8000, { long_name: 'Temperature of sensor 500' }),
    },
    name,
  );
}

const search = (dataset, filter) => inventoryPage(dataset, { filter, limit: 1000, isForPick: true }, new Work());
const valuesPicked = async (path, options) =>
  (await pick(path, [[50, 0]], { ...options, layout: 'long' })).column('value').sort((a, b) => a - b);

describe('a phrase', () => {
  test.for([
    ['2m temperature', 'TMP:2 m above ground', 'DPT:2 m above ground'],
    ['temp at 2 metres', 'TMP:2 m above ground', 'DPT:2 m above ground'],
    ['2t', 'TMP:2 m above ground', 'TMP:2 mb'],
    ...['500 hPa height', 'height 500', 'z500', 'Z 500MB', '50000 Pa geopotential'].map((own) => [own, 'HGT:500 mb']),
    ...['t850', '850 temp', '850mb temperature'].map((own) => [own, 'TMP:850 mb']),
    ['t 850 500', 'TMP:500 mb', 'TMP:850 mb'],
    ['10m wind', 'UGRD:10 m above ground', 'VGRD:10 m above ground'],
    ['wind 500', 'UGRD:500 mb', 'VGRD:500 mb'],
    ['u 5 km', 'UGRD:5000 m above ground'],
    ...['rain', 'precip'].map((own) => [own, 'APCP:surface']),
    ...['dew point', 'dewpoint 2m', 'td'].map((own) => [own, 'DPT:2 m above ground']),
    ...['mslp', 'sea level pressure'].map((own) => [own, 'PRMSL:mean sea level']),
    ['rh 700', 'RH:700 mb'],
    ['gusts', 'GUST:surface'],
    ['cape', 'CAPE:surface'],
    ['3 m temperature'],
    ['50 height'],
  ])('%s finds its GRIB fields, the best first', async ([filter, ...wanted]) => {
    const { lines, hits } = await search(await open(grib(FIELDS)), filter);
    const whatOf = ({ line }) => line.split(':').slice(3, 5).join(':');
    expect(new Set(lines.map(whatOf))).toEqual(new Set(wanted));
    expect(lines).toHaveLength(3 * wanted.length);
    const best = lines.find(
      ({ variable, field }) => variable === hits[0].variable && field === (hits[0].field?.index ?? 0),
    );
    expect(best && whatOf(best)).toBe(wanted[0]);
  });

  test.for([
    'z500 f120',
    '+120h z500',
    'z500+5d',
    'height 500 mb 120 hour fcst',
    'z500 2024-05-06',
    '6 May 2024 00:00 z500',
  ])('%s finds one time', async (filter) => {
    const { lines } = await search(await open(grib(FIELDS)), filter);
    expect(lines.map(({ line }) => line.replace(/^\d+:\d+/, ''))).toEqual([':d=2024050100:HGT:500 mb:120 hour fcst:']);
  });

  const level = (first, place, times = counting(TIMES, 0)) =>
    times.map((time) => first + time * PASCALS.length + place);
  test.for([
    ['z500', 'zg', '500 hPa', level(2000, 1)],
    ['height 500 Pa', 'zg', '5 hPa', level(2000, 3)],
    ['t 85000', 'ta', '850 hPa', level(1000, 0)],
    ['2m temperature', 'tas', '2 m', counting(TIMES, 3000)],
    ['50 m wind speed', 'mast', '50 m', counting(TIMES, 4000)],
    ['sst', 'tos', '', counting(TIMES, 6000)],
    ['rain 2001-02-30', 'pr', '2001-02-30 00:00 UTC', [5029]],
    [
      'march 2001 t850',
      'ta',
      expect.stringMatching(/^850 hPa · 2001-03-01 .* \(10 values\)$/),
      level(1000, 0, counting(10, 30)),
    ],
  ])('%s finds its NetCDF fields', async ([filter, variable, matched, values]) => {
    const path = climate();
    const { hits, found } = await search(await open(path), filter);
    expect(hits).toMatchObject([{ variable, matched }]);
    expect(await valuesPicked(path, found)).toEqual(values);
  });
});

describe('what is listed, shown and picked is the same', () => {
  const stations = write('lat,lon\n50,0\n');
  const hasShell = process.platform !== 'win32';
  /** The copied command, through a shell as it would be pasted. */
  function valuesOfCommand(path, options) {
    const command = commandLine(
      { grids: [path], coordinates: [], stations, options: { ...options, layout: 'long' }, format: 'csv' },
      'posix',
    );
    const script = `gridpick() { "$NODE" "$CLI" "$@"; }; ${command}`;
    const env = { ...process.env, NODE: process.execPath, CLI: join(ROOT, 'dist', 'cli.js') };
    const rows = spawnSync('sh', ['-c', script], { env, encoding: 'utf8' }).stdout.trim().split('\r\n').slice(1);
    return rows.map((row) => Number(row.split(',').at(-1))).sort((a, b) => a - b);
  }
  const shownValue = async (dataset, { variable, field }) =>
    (
      await valuesOf({ variable: dataset.variables.find(({ name }) => name === variable), field: field?.index ?? 0 })
    )[0];

  test.for([1, 2, 3, 4])('in GRIB files with holes, seed %i', async (seed) => {
    const random = seeded(seed);
    const any = (...choices) => choices[Math.floor(random() * choices.length)];
    const path = grib(FIELDS.filter(() => random() < 0.7));
    const dataset = await open(path);
    let checked = 0;
    for (let round = 0; round < 50; round++) {
      const phrase = [
        any('', 'wind', 'u', 'temp', 't', 'height', 'rh', 'u10'),
        any('', '', '500', '2m', '10', '80 m', '2', '10m 850', '2 mb 80m'),
        any('', '', 'f24', '+120h', 'anl', 'f0 f120', '2024-05-02'),
      ];
      const pattern = any(
        ':hgt:500 mb',
        ':(TMP|ugrd):.*:anl',
        '^\\d*[37]:',
        'u10|:RH:7',
        ':[uv]grd:\\d+ m ',
        'Wind$|24 h',
        ':TMP:2 m',
      );
      const filter = random() < 0.25 ? pattern : phrase.sort(() => random() - 0.5).join(' ');
      const { lines, hits, found } = await search(dataset, filter);
      if (hits.length === 0) continue;
      const listed = lines.map(({ line }) => parseInt(line));
      expect(await valuesPicked(path, JSON.parse(JSON.stringify(found))), filter).toEqual(listed);
      for (const hit of hits) {
        const own = lines.filter(({ variable }) => variable === hit.variable).map(({ line }) => parseInt(line));
        expect(own, filter).toHaveLength(hit.fields);
        expect(own, filter).toContain(await shownValue(dataset, hit));
      }
      if (checked++ % 20 === 0 && hasShell) expect(valuesOfCommand(path, found), filter).toEqual(listed);
    }
    expect(checked).toBeGreaterThan(25);
  });

  test('in a NetCDF file', async () => {
    const random = seeded(5);
    const any = (...choices) => choices[Math.floor(random() * choices.length)];
    const path = climate();
    const dataset = await open(path);
    let checked = 0;
    for (let round = 0; round < 60; round++) {
      const filter = [
        any('', 'temperature', 'z', 'sensor'),
        any('', '500', '50', '2m 850', '2'),
        any('', '2001-03', '2001-02-07'),
      ].join(' ');
      const { hits, found } = await search(dataset, filter);
      if (hits.length === 0) continue;
      const result = await pick(path, [[50, 0]], { ...found, layout: 'long' });
      expect(result.rows, filter).toHaveLength(hits.reduce((sum, { fields }) => sum + fields, 0));
      for (const hit of hits) {
        const own = result.rows.filter(({ variable }) => variable === hit.variable).map(({ value }) => value);
        expect(own, filter).toHaveLength(hit.fields);
        expect(own, filter).toContain(await shownValue(dataset, hit));
      }
      if (checked++ % 12 === 0 && hasShell)
        expect(valuesOfCommand(path, found), filter).toEqual(await valuesPicked(path, found));
    }
    expect(checked).toBeGreaterThan(25);
  });
});

describe('a choice of levels', () => {
  const picked = async (paths, variables, terms) =>
    valuesPicked(paths, (await catalogueOf((await openAll(paths)).datasets, { variables, terms }, new Work())).pick);

  test('keeps the variables that have other levels, or none', async () => {
    const path = grib([
      ['TMP', metres(2), 0],
      ...[30, 80].map((height) => ['UGRD', metres(height), 0]),
      ...[500, 850].map((level) => ['UGRD', hPa(level), 0]),
      ...[10, 20].map((level) => ['RH', hPa(level), 0]),
      ['GUST', SURFACE, 0],
    ]);
    expect(await picked(path, ['t2m', 'u', 'gust'], ['isobaricInhPa=500'])).toEqual([1, 4, 8]);
    expect(await picked(path, ['t2m', 'u', 'u_heightAboveGround'], ['heightAboveGround=80'])).toEqual([1, 3, 4, 5]);
    expect(await picked(path, [], ['isobaricInhPa=850'])).toEqual([1, 2, 3, 5, 6, 7, 8]);
    expect(await picked(path, ['gust'], ['isobaricInhPa=850'])).toEqual([8]);
  });

  test('takes only the files of that level, where each has one', async () => {
    const paths = [500, 850].map((level) =>
      netcdf({
        lat: [50],
        lon: [0],
        level: { dimensions: [], values: [level], attributes: { units: 'hPa' } },
        t: { values: [level], attributes: { coordinates: 'level' } },
      }),
    );
    expect(await picked(paths, ['t'], ['level=850'])).toEqual([850]);
  });
});
