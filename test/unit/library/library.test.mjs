// The library as it is built, in this process.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { describe, expect, onTestFinished, test } from 'vitest';
import { startFaultyServer } from '../../support/faultyServer.mjs';
import { FIELDS, noaaFile, publish } from '../remote/forecastFiles.mjs';
import { newFolder } from '../remote/network.mjs';
import { folder, gridpick, netcdf, write } from '../support.mjs';

const { open, pick, stream, pickToFile, GridpickError } = createRequire(import.meta.url)('../../../dist/index.js');

/** At each hour, the cells hold 1000 times the hour, plus 0, 1, 2 and 3. */
function hourly(hours, name) {
  const values = Array.from({ length: 4 * hours }, (_, i) => 1000 * Math.floor(i / 4) + (i % 4));
  const time = {
    dimensions: ['time'],
    values: [...Array(hours).keys()],
    attributes: { units: 'hours since 2024-01-01' },
  };
  const level = { dimensions: ['time', 'lat', 'lon'], values, attributes: { units: 'm' } };
  return netcdf({ lat: [10, 11], lon: [20, 21], dimensions: { time: hours }, time, level }, name);
}

const [SHORT, LONG] = [hourly(2, 'short.nc'), hourly(10_000, 'long.nc')];
const CORNERS = [
  { latitude: 10, longitude: 20 },
  { latitude: 11, longitude: 21 },
];

function columnOf({ columns, rows }, name) {
  const index = columns.findIndex((column) => column.name === name);
  return rows.map((row) => row[index]);
}

async function all(parts) {
  const list = [];
  for await (const part of parts) list.push(part);
  return list;
}

test('a pick has typed cells, units, and null for what is empty', async () => {
  const table = await pick({ grids: [SHORT], stations: [...CORNERS, { latitude: -60, longitude: 0 }] });
  expect(table.columns.at(-1)).toEqual({ name: 'level', units: 'm' });
  expect(columnOf(table, 'level')).toEqual([0, 3, null, 1000, 1003, null]);
  expect(columnOf(table, 'time').slice(2, 4)).toEqual(['2024-01-01T00:00:00Z', '2024-01-01T01:00:00Z']);
  expect(table.isComplete).toBe(true);
});

test.each([
  [{}, []],
  [{ method: 'bilinear', layout: 'long' }, ['--method', 'bilinear', '--layout', 'long']],
  [{ layout: 'stations' }, ['--layout', 'stations']],
  [{ k: 3, neighbors: true, method: 'weighted' }, ['-k3', '--neighbors', '--method', 'weighted']],
  [{ every: '1d', aggregate: ['max'], timezone: '+01:00' }, ['--every=1d', '--aggregate=max', '--timezone=+01:00']],
  [{ observed: ['level=seen'], layout: 'scores' }, ['--observed', 'level=seen', '--layout', 'scores']],
])('%j gives the command line’s table', async (options, flags) => {
  const grid = options.observed ? netcdf({ lat: [10, 11], lon: [20, 21], level: [1, 2, 3, 4] }) : SHORT;
  const stations = write('id,lat,lon,seen\n007,10.25,20.5,4\nB,10.9,20.1,1\n');
  const { lines, status } = gridpick(['pick', grid, '--stations', stations, ...flags]);
  const { columns, rows } = await pick({ grids: pathToFileURL(grid), stations: pathToFileURL(stations), ...options });
  expect([0, columns.map(({ name }) => name).join(), ...rows.map((row) => row.join())]).toEqual([status, ...lines]);
});

test('a position that holds a comma or a line break moves no other', async () => {
  const table = await pick({ grids: SHORT, stations: [{ latitude: '1\n11,21', longitude: 20 }, null, ...CORNERS] });
  expect(columnOf(table, 'level').slice(0, 4)).toEqual([null, null, 0, 3]);
  expect(table.warnings).toHaveLength(2);
});

test('a blank position keeps its place', async () => {
  const table = await pick({ grids: SHORT, stations: [CORNERS[0], { latitude: '', longitude: '' }, {}, CORNERS[1]] });
  expect(columnOf(table, 'level').slice(0, 4)).toEqual([0, null, null, 3]);
});

test.each(['-', '---', 'deg', '#'])('a first position of %j keeps its place, and is named by it', async (text) => {
  const table = await pick({ grids: SHORT, stations: [{ latitude: text, longitude: text }, CORNERS[1]] });
  expect([columnOf(table, 'point').slice(0, 2), columnOf(table, 'level').slice(0, 2)]).toEqual([
    [0, 1],
    [null, 3],
  ]);
  expect(table.warnings).toEqual([expect.stringContaining(`point 0: "${text}" is not a latitude`)]);
});

test('a number may be given as text', async () => {
  const request = { grids: SHORT, stations: [CORNERS[1]], select: ['time=2024-01-01T00:00'] };
  expect(columnOf(await pick({ ...request, k: '3' }), 'k')).toEqual([0, 1, 2]);
  await expect(pick({ ...request, maxDistance: '20km' })).rejects.toThrow('takes a number, not "20km"');
});

test('options can name the other properties of positions', async () => {
  const station = { ...CORNERS[1], id: 'A', when: new Date(Date.UTC(2024, 0, 1, 0, 30)), seen: 500 };
  const stations = [station, { ...station, seen: null }];
  const table = await pick({ grids: SHORT, stations, at: 'when', observed: ['level=seen'] });
  expect([columnOf(table, 'level'), columnOf(table, 'level_error')]).toEqual([
    [503, 503],
    [3, null],
  ]);
  expect(columnOf(table, 'point_seen')).toEqual(['500', null]);
});

test('a request may be changed as soon as the call returns', async () => {
  const request = { grids: [SHORT], stations: [CORNERS[1]], select: ['time=2024-01-01T01:00'] };
  const [picking, parts] = [pick(request), stream(request)];
  [request.grids[0], request.stations[0], request.select[0]] = ['gone.nc', CORNERS[0], 'time=2024-01-01T00:00'];
  expect([await picking, ...(await all(parts))].map((table) => columnOf(table, 'level'))).toEqual([[1003], [1003]]);
});

test('options in the last argument are refused, and false leaves one out', async () => {
  const request = { grids: SHORT, stations: CORNERS, select: false, method: false, maxDistance: '' };
  await expect(pick(request, { units: 'metric' })).rejects.toThrow('not "units"');
  await expect(open(SHORT, { offline: true })).rejects.toThrow('not "offline"');
  const [table] = await Promise.all([request].map(pick));
  expect(columnOf(table, 'level')).toEqual([0, 3, 1000, 1003]);
});

test('a lost file and an unknown option are warnings, and only the first makes the table incomplete', async () => {
  const misspelt = await pick({ grids: SHORT, stations: CORNERS, timeZone: 'Asia/Tokyo', units: null });
  expect(misspelt).toMatchObject({ warnings: ['There is no option "timeZone"; it was ignored.'], isComplete: true });
  const lacking = await pick({ grids: [SHORT, join(folder, 'gone.nc')], stations: CORNERS });
  expect(lacking).toMatchObject({ warnings: [expect.stringContaining('gone.nc')], isComplete: false });
});

test.each([
  ['no request', undefined, 'usage', /request is an object/],
  ['no grids', { stations: CORNERS }, 'usage', /at least one grid/],
  ['other names for a position', { grids: SHORT, stations: [{ lat: 1, lon: 2 }] }, 'usage', /latitude, longitude/],
  ['text for a list', { grids: SHORT, stations: CORNERS, variables: 'level' }, 'usage', /array of strings/],
  ['a number for a list', { grids: SHORT, stations: CORNERS, missing: 0 }, 'usage', /array of numbers/],
  ['no for a switch', { grids: SHORT, stations: CORNERS, wind: 'no' }, 'usage', /true or false/],
  ['a signal in the request', { grids: SHORT, stations: CORNERS, signal: {} }, 'usage', /argument after/],
  ['a mirror beside the forecast', { grids: SHORT, stations: CORNERS, mirror: 'x' }, 'usage', /request’s forecast/],
  ['a run that is no time', { forecast: { model: 'x', run: new Date(NaN) }, stations: CORNERS }, 'usage', /run cannot/],
  ['a misspelt lead', { forecast: { model: 'x', leads: 6 }, stations: CORNERS }, 'usage', /no "leads"/],
  ['a missing file', { grids: 'gone.nc', stations: CORNERS }, 'input', /^Cannot read gone\.nc/],
  ['a mistyped address', { grids: 'htp://x/a.nc?token=abc', stations: CORNERS }, 'input', /htp:\/\/x\/a\.nc; check/],
])('%s is refused', async (_, request, kind, message) => {
  const error = await pick(request).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(GridpickError);
  expect(error).toMatchObject({ kind, message: expect.stringMatching(message) });
});

test('a stream has every row once and in order, and each warning once', async () => {
  const parts = await all(stream({ grids: LONG, stations: CORNERS, colour: 'red' }));
  expect(parts.length).toBeGreaterThan(2);
  expect(parts.flatMap((part) => columnOf(part, 'level'))).toEqual(
    Array.from({ length: 20_000 }, (_, row) => 1000 * Math.floor(row / 2) + 3 * (row % 2)),
  );
  expect(parts.flatMap(({ warnings }) => warnings)).toHaveLength(1);
});

test('streams that take turns keep their own values', async () => {
  const streams = CORNERS.map((corner) => stream({ grids: LONG, stations: [corner] }));
  const values = [[], []];
  for (let turn = 0, part; (part = (await streams[turn % 2].next()).value); turn++)
    values[turn % 2].push(...columnOf(part, 'level'));
  await streams[1].return();
  expect(values).toEqual([0, 3].map((own) => Array.from({ length: 10_000 }, (_, hour) => 1000 * hour + own)));
});

test('an abort rejects with its reason: before the call, and between two parts', async () => {
  const reason = new Error('Enough.');
  await expect(pick({ grids: SHORT, stations: CORNERS }, AbortSignal.abort(reason))).rejects.toBe(reason);
  const controller = new AbortController();
  const parts = stream({ grids: LONG, stations: CORNERS }, { signal: controller.signal });
  await parts.next();
  controller.abort(reason);
  await expect(parts.next()).rejects.toBe(reason);
});

test('open describes the files, and picks from them until it is closed', async () => {
  const grids = await open(SHORT);
  expect(grids.variables).toMatchObject([{ name: 'level', units: 'm', dimensions: ['time', 'lat', 'lon'], fields: 2 }]);
  expect(grids.files[0].dimensions).toContainEqual({ name: 'time', size: 2 });
  const tables = Promise.all(CORNERS.map((corner) => grids.pick({ stations: [corner] })));
  grids.close();
  expect((await tables).map((table) => columnOf(table, 'level'))).toEqual([
    [0, 1000],
    [3, 1003],
  ]);
  await expect(grids.pick({ stations: CORNERS })).rejects.toThrow('closed');
});

test('open files that are rewritten give their new values', async () => {
  const make = (values) => netcdf({ lat: [10, 11], lon: [20, 21], a: values }, 'rewritten.nc');
  const grids = await open(make([1, 2, 3, 4]));
  netcdf({ lat: [10, 11], lon: [20, 21], b: [0, 0, 0, 0], a: [5, 6, 7, 8] }, 'rewritten.nc');
  expect(columnOf(await grids.pick({ stations: CORNERS }), 'a')).toEqual([5, 8]);
});

test('pickToFile writes what the name asks for, and never over an input', async () => {
  const path = join(folder, 'picked.geojson');
  expect(await pickToFile({ grids: SHORT, stations: CORNERS }, path)).toMatchObject({ isComplete: true });
  const { features } = JSON.parse(readFileSync(path, 'utf8'));
  expect(features.map(({ properties }) => properties.level)).toEqual([0, 3, 1000, 1003]);
  await expect(pickToFile({ grids: SHORT, stations: CORNERS }, SHORT)).rejects.toThrow('own inputs');
});

describe('remote files', () => {
  const NAME = 'hrrr.20240301/conus/hrrr.t00z.wrfsfcf01.grib2';
  const request = { stations: [{ latitude: 60, longitude: 0 }], variables: ['t2m'] };

  async function serve(fault) {
    const server = await startFaultyServer(folder, { fault });
    onTestFinished(() => server.stop());
    return server;
  }

  test('a forecast comes from its mirror, and then from the cache alone', async () => {
    publish(NAME, noaaFile());
    const server = await serve();
    const forecast = { model: 'hrrr', run: new Date(Date.UTC(2024, 2, 1)), lead: [1], mirror: new URL(server.url) };
    const cache = newFolder();
    const table = await pick({ ...request, forecast, cache });
    expect([columnOf(table, 't2m'), table.credits]).toEqual([[281], [expect.stringContaining('NOAA')]]);
    server.fault = () => ({ status: 404 });
    expect(columnOf(await pick({ ...request, forecast, cache, offline: true }), 't2m')).toEqual([281]);
  });

  test('a pick over its limit, and a file that is not there, are told apart', async () => {
    publish('limited.grib2', noaaFile());
    const { url } = await serve();
    const limited = pick({ ...request, grids: `${url}/limited.grib2`, cache: newFolder(), maxFetchMegabytes: 0.02 });
    await expect(limited).rejects.toMatchObject({ kind: 'tooLarge' });
    const lost = pick({ ...request, grids: `${url}/gone.grib2?token=abc`, cache: newFolder() });
    await expect(lost).rejects.toMatchObject({ kind: 'input', message: expect.not.stringContaining('abc') });
  });

  test('a file that changes in mid-pick gives the rows of one version', async () => {
    publish('changing.grib2', noaaFile());
    let hasChanged = false;
    const { url } = await serve(({ range = '' }) => {
      const [first, last] = range.match(/\d+/g) ?? [];
      if (hasChanged || !(last - first > 10_000)) return;
      hasChanged = true;
      publish('changing.grib2', noaaFile(FIELDS, { shift: 10 }));
    });
    const parts = await all(stream({ ...request, grids: `${url}/changing.grib2`, cache: newFolder() }));
    expect(parts.flatMap((part) => columnOf(part, 't2m'))).toEqual([291]);
  });

  test('picks that overlap on a compressed file each keep their copy', async () => {
    write(gzipSync(readFileSync(LONG)), 'long.nc.gz');
    const server = await serve();
    const grids = await open({ grids: `${server.url}/long.nc.gz`, cache: newFolder() });
    const listeners = process.listenerCount('exit');
    const later = [];
    server.fault = () => void (later.length < 3 && later.push(grids.pick({ stations: CORNERS })));
    const tables = [await grids.pick({ stations: CORNERS })];
    for (const picking of later) tables.push(await picking);
    grids.close();
    expect(tables.map((table) => columnOf(table, 'level').at(-1))).toEqual(tables.map(() => 9_999_003));
    expect([later.length > 0, process.listenerCount('exit')]).toEqual([true, listeners - 1]);
  });

  test('an abort ends a pick whose server is silent', async () => {
    const controller = new AbortController();
    const { url } = await serve(() => (controller.abort(), { stall: true }));
    const picking = pick({ ...request, grids: `${url}/silent.grib2`, cache: newFolder() }, controller.signal);
    await expect(picking).rejects.toMatchObject({ name: 'AbortError' });
  });
});
