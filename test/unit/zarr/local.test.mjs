import { existsSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import Zstd from 'numcodecs/zstd';
import { describe, expect, test } from 'vitest';
import { Engine } from '../../../src/engine/engine';
import { OpenFiles } from '../../../src/engine/openFiles';
import { ByteCache } from '../../../src/io/byteCache';
import { Work } from '../../../src/io/work';
import { isZarrStore } from '../../../src/io/zarrStore';
import { folder, gridpick, open, pick } from '../support.mjs';
import {
  bytesOf,
  changeJson,
  filesOf,
  newStore,
  plainArray,
  readWhole,
  SQUARE,
  unpacked,
  writeFiles,
} from './stores.mjs';

/** The fixtures' fields are 100 × hour + 10 × row + column, and this is row 2 and column 3. */
const PLACE = [[42, 13]];
const CORNER = [[40, 10]];
const HOURS = ['00', '01', '02'].map((hour) => `2024-03-01T${hour}:00:00Z`);
const T2M = [23.25, 123.25, 223.25];
const only = (name) => ({ variables: [name] });

describe('what is opened', () => {
  test.each(['', '.zmetadata', '.zgroup', 't2m', 't2m/.zarray'])('a store of any name, at "%s"', async (part) => {
    const { column } = await pick(join(unpacked('weather.zarr', 'v20240301'), part), PLACE, only('t2m'));
    expect([column('time'), column('t2m')]).toEqual([HOURS, T2M]);
  });

  test('a folder or a pattern of stores is a series, and no store is opened twice', async () => {
    const day = (number) => ({
      ...SQUARE,
      ...plainArray('time', { time: 1 }, { 0: [number] }, { units: 'days since 2024-01-01' }),
      ...plainArray('t', { time: 1, lat: 2, lon: 2 }, { '0.0.0': [number + 5, 0, 0, 0] }),
    });
    const parent = dirname(newStore(day(1), 'first'));
    writeFiles(join(parent, 'second.zarr'), day(2));
    for (const path of [parent, join(parent, '*'), join(parent, '**'), join(parent, '*', '.zgroup')]) {
      const { column, warnings } = await pick(path, CORNER);
      expect([column('t'), warnings]).toEqual([[6, 7], []]);
    }
    expect([parent, join(parent, 'first'), join(parent, 'first', 't')].map(isZarrStore)).toEqual([false, true, true]);
  });

  test('coordinates in other groups are found from the top, from a group and from an array', async () => {
    const store = newStore({
      ...Object.fromEntries(['', 'grid/', 'sea/'].map((group) => [`${group}.zgroup`, { zarr_format: 2 }])),
      ...plainArray('grid/lat_rho', { y: 2, x: 2 }, { '0.0': [40, 40, 41, 41] }),
      ...plainArray('grid/lon_rho', { y: 2, x: 2 }, { '0.0': [10, 11, 10, 11] }),
      ...plainArray('grid/depth', { depth: 1 }, { 0: [5] }),
      ...plainArray(
        'sea/t',
        { depth: 1, y: 2, x: 2 },
        { '0.0.0': [1, 2, 3, 4] },
        { coordinates: '/grid/lat_rho ../grid/lon_rho' },
      ),
      ...plainArray('depth', { depth: 1 }, { 0: [30] }),
    });
    for (const part of ['', 'sea', 'sea/t'])
      expect((await pick(join(store, part), [[41, 10]])).rows).toMatchObject([{ 'sea/t': 3, depth: 30 }]);
  });

  test('NCZarr’s dimensions and scalars', async () => {
    const store = unpacked('nczarr');
    expect((await pick(store, PLACE)).column('t2m')).toEqual([23, 123, 223]);
    expect((await open(store)).variables.find(({ name }) => name === 'one').dimensions).toEqual([]);
  });

  test('longitude before latitude, text labels, and Python’s bare NaN', async () => {
    const store = unpacked('weather.zarr');
    expect((await pick(store, PLACE, only('turned'))).column('turned')).toEqual([23, 123, 223]);
    const members = await pick(store, PLACE, { ...only('members'), select: ['member=second'] });
    expect(members.column('members')).toEqual([-23, -123, -223]);
    const { attributes, variables } = await open(store);
    expect(attributes.comment).toBe('NaN and "Infinity" in a text');
    expect(variables.find(({ name }) => name === 't2m').attributes.actual_range).toEqual([NaN, Infinity]);
  });

  test('runs and leads make valid times', async () => {
    const { rows } = await pick(unpacked('weatherbench.zarr'), PLACE, {
      select: ['prediction_timedelta=6'],
      timeline: true,
    });
    expect(rows).toMatchObject([
      { valid_time: '2020-01-01T06:00:00Z', '2m_temperature': 123 },
      { valid_time: '2020-01-01T18:00:00Z', '2m_temperature': 1123 },
    ]);
  });

  test.each([
    ['time', 'prediction_timedelta', 6, 'hours'],
    ['init_time', 'lead_time', 21_600e9, 'nanoseconds'],
  ])('so do %s and the one %s that a store was cut to', async (run, lead, length, units) => {
    const store = newStore({
      ...SQUARE,
      ...plainArray(run, { [run]: 2 }, { 0: [0, 6] }, { units: 'hours since 2024-01-01' }),
      ...plainArray(lead, {}, { 0: [length] }, { units }),
      ...plainArray(
        't',
        { [run]: 2, lat: 2, lon: 2 },
        { '0.0.0': [6, 6, 6, 6, 606, 606, 606, 606] },
        { coordinates: lead },
      ),
    });
    expect((await pick(store, 'lat,lon,when\n40,10,2024-01-01T06:00', { at: 'when' })).column('t')).toEqual([6]);
  });

  test('a lost chunk of one time, and arrays of unequal lengths, are told', async () => {
    const withTimes = (chunks, count) =>
      newStore({
        ...SQUARE,
        ...plainArray('time', { time: 1 }, chunks, { units: 'hours since 2024-01-01' }, { fill_value: 0 }),
        ...plainArray('t', { time: count, lat: 2, lon: 2 }, { '0.0.0': Array(4 * count).fill(1) }),
      });
    expect((await pick(withTimes({}, 1), [[40, 10]])).warnings).toContainEqual(
      expect.stringMatching(/^time in .* lacks some chunks/),
    );
    expect((await pick(withTimes({ 0: [5] }, 2), [[40, 10]])).warnings).toContainEqual(
      expect.stringMatching(/has 2 values along time, which has 1/),
    );
  });

  test('the built program reads Blosc’s rarer compressors', () => {
    // BloscLZ's stream of 32 literal bytes, in a chunk of one block.
    const values = bytesOf(Float64Array.of(1, 2, 3, 4));
    const words = (...numbers) => bytesOf(Uint32Array.from(numbers));
    const chunk = Buffer.concat([Buffer.of(2, 1, 16, 8), words(32, 32, 57, 20, 33), Buffer.of(31), values]);
    const compressor = { id: 'blosc', cname: 'blosclz', clevel: 5, shuffle: 0 };
    const store = newStore({
      ...SQUARE,
      ...plainArray('t', { lat: 2, lon: 2 }, {}, {}, { compressor }),
      't/0.0': chunk,
    });
    expect(gridpick(['pick', store, '--point', '41,10']).lines[1]).toMatch(/,3$/);
  });

  test('HRRR’s stores lie on its grid, share their rows, and have 16-bit gaps', async () => {
    const store = unpacked('20240301_00z_fcst.zarr');
    const [screen, ground] = ['2m_above_ground', 'surface'].map((level) => `${level}/TMP/${level}/TMP`);
    // The first and the last cell, as NCEP gives them.
    const corners = [
      [21.138123, -122.719528],
      [47.842195, -60.917193],
    ];
    const { column, names } = await pick(store, [...corners, [21.15, -122.69]]);
    expect(Math.max(...column('point_grid_distance').slice(0, 2))).toBeLessThan(0.01);
    expect(column(screen)).toEqual([280, 282, null, 281, 283, null]);
    expect(column(ground)).toEqual([300, 302, null, 301, 303, null]);
    expect(names.slice(-3)).toEqual(['time', screen, ground]);
    expect((await pick(join(store, ground), corners)).column(ground)).toEqual([300, 302, 301, 303]);
  });

  test('a million times on 37 levels', async () => {
    const hours = Array.from({ length: 1_323_648 }, (_, hour) => hour);
    const dimensions = { time: hours.length, level: 37, lat: 2, lon: 2 };
    const chunk = Array.from({ length: 37 * 4 }, (_, place) => place);
    const store = newStore({
      ...SQUARE,
      '.zattrs': { valid_time_start: '1940-01-01', valid_time_stop: '2024-12-31' },
      ...plainArray('time', { time: hours.length }, { 0: hours }, { units: 'hours since 1900-01-01' }),
      ...plainArray('level', { level: 37 }, { 0: hours.slice(1, 38) }),
      ...plainArray('t', dimensions, { '876576.0.0.0': chunk }, {}, { chunks: [1, 37, 2, 2] }),
    });
    const { column, warnings } = await pick(store, CORNER, { select: ['time=2000-01-01T00', 'level=3'] });
    expect(column('t')).toEqual([8]);
    expect(warnings).toEqual([expect.stringContaining('has data only from 1940-01-01 to 2024-12-31')]);
  });
});

test('threads share a long series of maps, with its absent and damaged chunks', async () => {
  const [hours, side] = [110, 1024];
  const packer = new Zstd();
  const map = new Float32Array(side * side);
  const chunks = {};
  for (let hour = 0; hour < hours; hour++) {
    [map[0], map[side + 1]] = [hour, -hour];
    chunks[`t/${hour}.0.0`] = await packer.encode(bytesOf(map));
  }
  delete chunks['t/50.0.0'];
  chunks['t/60.0.0'] = chunks['t/60.0.0'].subarray(0, -2);
  const degrees = { 0: Array.from({ length: side }, (_, index) => index / 16) };
  const metadata = { chunks: [1, side, side], dtype: '<f4', compressor: { id: 'zstd' } };
  const store = newStore({
    '.zgroup': { zarr_format: 2 },
    ...plainArray('lat', { lat: side }, degrees),
    ...plainArray('lon', { lon: side }, degrees),
    ...plainArray('t', { time: hours, lat: side, lon: side }, {}, {}, metadata),
    ...chunks,
  });
  const { status, lines, stderr } = gridpick(['pick', store, '--point', '0.0625,0.0625', '--point', '0,0']);
  const got = lines.slice(1).map((line) => line.split(',').slice(-2));
  const sound = [...Array(hours).keys()].filter((hour) => hour !== 50 && hour !== 60);
  const wanted = sound.flatMap((hour) => [`${hour},${0 - hour}`, `${hour},${hour}`]);
  expect(got.filter(([, value]) => value).map((cells) => String(cells.map(Number)))).toEqual(wanted);
  expect([status, stderr]).toEqual([1, expect.stringContaining('not valid zstd')]);
});

describe('gaps', () => {
  const field = (chunks, attributes, metadata) =>
    newStore({
      ...SQUARE,
      ...plainArray('t', { lat: 2, lon: 2 }, chunks, attributes, { chunks: [1, 2], ...metadata }),
    });
  const both = [...CORNER, [41, 10]];

  test('an absent chunk that reads as an ordinary number is a warning', async () => {
    const store = unpacked('third.zarr');
    const { column, warnings } = await pick(store, PLACE, only('unwritten'));
    expect([column('time'), column('unwritten')]).toEqual([HOURS, [23, 123, 0]]);
    expect(warnings).toEqual([expect.stringMatching(/^unwritten in third.zarr lacks some chunks.*fill_value, 0;/)]);
    expect((await pick(store, CORNER, only('zeros_are_values'))).warnings).toEqual([]);
  });

  test('Zarr 2’s fill_value masks, with a caution where it is 0, and without one a chunk is empty', async () => {
    const masked = await pick(field({ '0.0': [-9, 1] }, {}, { fill_value: -9 }), both);
    expect(masked.column('t')).toEqual([null, null]);
    expect(String(masked.warnings)).not.toContain('chunks');
    const zero = await pick(field({ '0.0': [0, 1], '1.0': [2, 3] }, {}, { fill_value: 0 }), both);
    expect([zero.column('t'), zero.warnings[0]]).toEqual([[null, 2], expect.stringContaining('every stored 0')]);
    const unset = await pick(field({ '0.0': [0, 1] }, {}, { fill_value: null }), both);
    expect([unset.column('t'), unset.warnings[0]]).toEqual([[0, null], expect.stringContaining('no fill_value')]);
  });

  test('a coordinate’s 0 is no gap, and a date is no limit', async () => {
    const attributes = { units: 'days since 2024-01-01', valid_min: '2024-01-01T00:00:00' };
    const store = newStore({
      ...SQUARE,
      ...plainArray('time', { time: 1 }, { 0: [0] }, attributes, { fill_value: 0 }),
      ...plainArray('t', { time: 1, lat: 2, lon: 2 }, { '0.0.0': [1, 2, 3, 4] }),
    });
    expect((await pick(store, CORNER)).column('time')).toEqual(['2024-01-01T00:00:00Z']);
  });

  test('limits that were written as floats are physical ones, as in NetCDF', async () => {
    const store = unpacked('weather.zarr');
    const path = join(store, 'packed', '.zattrs');
    writeFileSync(path, readFileSync(path, 'utf8').replace('{', '{"valid_range": [20.0, 200.0],'));
    expect((await pick(store, PLACE, only('packed'))).column('packed')).toEqual([23.25, 123.25, null]);
  });

  test.skipIf(process.platform === 'win32')('a link that leads nowhere is no absent chunk', async () => {
    const store = field({ '0.0': [5, 1] });
    symlinkSync('annex', join(store, 't', '1.0'));
    await expect(pick(store, both)).rejects.toThrow(/Cannot read .*1\.0/);
  });
});

describe('refusals', () => {
  test('an unknown codec or type refuses its variable by name, and the rest work', async () => {
    const store = unpacked('refusals.zarr');
    const { column, warnings, isComplete } = await pick(store, PLACE);
    expect([column('good'), isComplete]).toEqual([[23, 123, 223], false]);
    expect(warnings.join()).toMatch(/variable complex, uses the data type <c8.*variable lzma, uses the codec lzma/);
    await expect(pick(store, PLACE, only('lzma'))).rejects.toThrow('the codec lzma');
  });

  test('a damaged chunk fails its own field', async () => {
    const store = unpacked('weather.zarr');
    const path = join(store, 't2m', '1.0.0');
    writeFileSync(path, readFileSync(path).subarray(0, -3));
    const { column, warnings, isComplete } = await pick(store, PLACE, only('t2m'));
    expect([column('t2m').filter(Boolean), isComplete]).toEqual([[23.25, 223.25], false]);
    expect(String(warnings)).toMatch(/variable t2m, is damaged \(a Blosc chunk has/);
  });

  test.each(['.zarray', '.zattrs'])('a coordinate with a broken %s is not replaced by its indices', async (name) => {
    const store = unpacked('weather.zarr');
    writeFileSync(join(store, 'time', name), '{"units": ');
    await expect(pick(store, PLACE, only('t2m'))).rejects.toThrow(`time/${name} is not a JSON object`);
  });

  test.each([
    [{ chunk_grid: { name: 'regular', configuration: { chunk_shape: [1e4, 1e4, 1e4] } } }, 'bytes in a chunk'],
    [{ chunk_grid: { name: 'regular', configuration: { chunk_shape: [0, 1, 1] } } }, 'chunk_shape is [0,1,1]'],
    [{ chunk_grid: { name: 'rectilinear' } }, 'the chunk grid rectilinear'],
    [{ shape: [1e15, 5, 7] }, 'the limit is'],
    [{ chunk_key_encoding: { name: 'default', configuration: { separator: '/../' } } }, 'separator is /../'],
    [{ storage_transformers: [{ name: 'manifest' }] }, 'storage transformer manifest'],
    [{ shifted: { by: 1 } }, 'the extension shifted'],
  ])('metadata with %j', async (change, message) => {
    const store = unpacked('third.zarr');
    changeJson(join(store, 'masked', 'zarr.json'), (metadata) => Object.assign(metadata, change));
    await expect(pick(store, PLACE, only('masked'))).rejects.toThrow(message);
  });

  test('names in metadata do not lead out of the store', async () => {
    const t = plainArray('t', { y: 2, x: 2 }, { '0.0': [1, 2, 3, 4] }, { coordinates: '../lat ../lon t/../../lat' });
    const store = newStore({ '.zgroup': { zarr_format: 2 }, ...t });
    writeFiles(dirname(store), {
      ...plainArray('lat', { y: 2 }, { 0: [40, 41] }),
      ...plainArray('lon', { x: 2 }, { 0: [10, 11] }),
    });
    await expect(pick(join(store, 't'), CORNER)).rejects.toThrow('has no positions');
    const listed = newStore({ '.zmetadata': { metadata: { '../t/.zarray': t['t/.zarray'] } } });
    await expect(open(listed)).rejects.toThrow('../t/.zarray, which is outside the store');
  });

  test('Icechunk', async () => {
    await expect(open(newStore({ repo: {}, 'snapshots/A': {} }, 'gfs'))).rejects.toThrow('is an Icechunk repository');
  });

  test('an export into the store, also beside the array that is picked', () => {
    const store = unpacked('weather.zarr');
    for (const [grid, target] of [
      [store, join(store, 't2m', 'new.csv')],
      [join(store, 't2m'), join(store, 'new.csv')],
    ]) {
      const { status, stderr } = gridpick(['pick', grid, '--point', '42,13', '--output', target]);
      expect([status, existsSync(target)]).toEqual([1, false]);
      expect(stderr).toContain('is inside a Zarr store');
    }
    expect(gridpick(['pick', store, '--point', '42,13', '--output', `${store}.csv`]).status).toBe(0);
  });
});

describe('a store that changes', () => {
  const series = (values) => ({
    ...plainArray('time', { time: values.length }, { 0: values.keys() }),
    ...plainArray(
      't',
      { time: values.length },
      Object.fromEntries(values.map((value, hour) => [hour, [value]])),
      {},
      { chunks: [1] },
    ),
  });

  test('is opened again once it is appended to or a chunk is replaced, and not otherwise', async () => {
    const nested = (value) => plainArray('deep', { a: 1, b: 1 }, { '0/0': [value] }, {}, { dimension_separator: '/' });
    const store = newStore({ ...SQUARE, ...series([1, 2]), ...nested(1) });
    const files = new OpenFiles(folder);
    const reopen = async () => (await files.open({ grids: [{ path: store, name: 's' }] }, new Work())).datasets[0];
    const first = await reopen();
    expect([...(await readWhole(first, 't'))]).toEqual([1, 2]);
    expect(await reopen()).toBe(first);
    writeFiles(store, series([1, 2, 3]));
    await expect(readWhole(first, 't')).rejects.toThrow('changed while it was being read');
    const second = await reopen();
    expect([...(await readWhole(second, 't')), ...(await readWhole(second, 'deep'))]).toEqual([1, 2, 3, 1]);
    writeFiles(store, { 'deep/0/0': nested(9)['deep/0/0'] });
    const third = await reopen();
    expect(third).not.toBe(second);
    expect([...(await readWhole(third, 'deep'))]).toEqual([9]);
    rmSync(store, { recursive: true });
    await expect(readWhole(third, 't')).rejects.toThrow('changed while it was being read');
  });

  test('the editor’s map shows a chunk’s new values, and not those that it had decoded', async () => {
    const side = 128;
    const degrees = { 0: Array.from({ length: side }, (_, index) => index / 4) };
    const chunkOf = async (value) => ({
      't/0/0': await new Zstd().encode(bytesOf(new Float64Array(side ** 2).fill(value))),
    });
    const store = newStore({
      '.zgroup': { zarr_format: 2 },
      ...plainArray('lat', { lat: side }, degrees),
      ...plainArray('lon', { lon: side }, degrees),
      ...plainArray('t', { lat: side, lon: side }, {}, {}, { compressor: { id: 'zstd' }, dimension_separator: '/' }),
    });
    const [engine, decoded] = [new Engine(new OpenFiles(folder)), new ByteCache(2 ** 24)];
    const request = { files: { grids: [{ path: store, name: 's' }] }, ref: { dataset: 0, variable: 't', field: {} } };
    for (const value of [3, 12_345]) {
      writeFiles(store, await chunkOf(value));
      await engine.frame({ ...request, viewport: { width: 60, height: 40 } }, new Work({ decoded }));
      const [spot] = await engine.probe({ ...request, spots: [{ latitude: 5, longitude: 5 }] }, new Work({ decoded }));
      expect(spot.value).toBe(value);
    }
  });

  test('stale consolidated metadata gives way to the arrays’ own, and serves where they have none', async () => {
    const store = unpacked('weather.zarr');
    changeJson(join(store, 'packed', '.zattrs'), (attributes) => (attributes.add_offset += 1000));
    expect((await pick(store, PLACE, only('packed'))).column('packed')[0]).toBe(1023.25);
    const bare = Object.entries(filesOf('weather.zarr')).filter(([key]) => !/\.z(array|attrs|group)$/.test(key));
    expect((await pick(newStore(Object.fromEntries(bare)), PLACE, only('t2m'))).column('t2m')).toEqual(T2M);
  });
});
