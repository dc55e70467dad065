import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { gunzipSync } from 'node:zlib';
import { afterAll, afterEach, expect } from 'vitest';
import { ROOT } from '../../scripts/lib/tools.mjs';
import { classicNetcdf } from '../../scripts/lib/writeNetcdf.mjs';
import { sequence } from '../../src/collections';
import { readField } from '../../src/dataset/dataset';
import { OpenFiles } from '../../src/engine/openFiles';
import { planPick } from '../../src/engine/plan';
import { Position } from '../../src/grids/sphere';
import { Work } from '../../src/io/work';
import { withFlags } from '../../src/options/remedy';
import { rowsOf } from '../../src/table/blocks';
import { isEmpty, readerOf } from '../../src/table/result';

// The temporary folder is behind a link on macOS, and may have a short name such as RUNNER~1 on Windows.
export const folder = realpathSync.native(mkdtempSync(join(tmpdir(), 'gridpick-test-')));
// Windows lets go of a file a moment after the process that had it.
afterAll(() => rmSync(folder, { recursive: true, force: true, maxRetries: 10 }));
// Tests that never wait would starve the runner's messages, which time out on a busy machine.
afterEach(() => setImmediate());

export const fixture = (name) => join(ROOT, 'test', 'fixtures', name);
export const sample = (name) => join(ROOT, 'media', 'sample', name);

/** What another tool read from a fixture. */
export const reference = (name) => JSON.parse(gunzipSync(readFileSync(fixture(`${name}.json.gz`))));

let count = 0;

export function write(content, name = `file${count++}`) {
  const path = join(folder, name);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content);
  return path;
}

/** A NetCDF file on the given latitudes and longitudes. A variable is on both unless it names its dimensions. */
export function netcdf({ lat, lon, dimensions = {}, attributes, ...variables }, name) {
  const axis = (key, values, units) => values && { [key]: { dimensions: [key], values, attributes: { units } } };
  const own = Object.entries(variables).map(([key, variable]) => [
    key,
    { dimensions: ['lat', 'lon'], ...(Array.isArray(variable) ? { values: variable } : variable) },
  ]);
  return write(
    classicNetcdf({
      dimensions: { ...(lat && { lat: lat.length, lon: lon.length }), ...dimensions },
      attributes,
      variables: {
        ...axis('lat', lat, 'degrees_north'),
        ...axis('lon', lon, 'degrees_east'),
        ...Object.fromEntries(own),
      },
    }),
    name,
  );
}

const refs = (paths) => [paths].flat().map((path) => ({ path, name: path.replace(/.*[\\/]/, '') }));

export function openAll(paths, coordinates = [], work = new Work()) {
  return new OpenFiles(folder).open({ grids: refs(paths), coordinates: refs(coordinates) }, work);
}

export async function open(path) {
  return (await openAll(path)).datasets[0];
}

export const fieldsOf = (variable) => Array.from({ length: variable.count }, (_, field) => ({ variable, field }));

/** A GRIB file's fields in its own order. */
export function inFileOrder({ inventory }) {
  return Array.from({ length: inventory.count }, (_, index) => inventory.at(index));
}

export const gridOf = ({ variable, field }) => variable.grid(field, new Work());

export async function valuesOf(field, cells, work = new Work()) {
  return (await readField(field, cells ?? sequence((await gridOf(field)).size), work)).values;
}

export function positionsOf(grid) {
  const [latitudes, longitudes, position] = [new Float64Array(grid.size), new Float64Array(grid.size), new Position()];
  for (let cell = 0; cell < grid.size; cell++) {
    grid.position(cell, position);
    [latitudes[cell], longitudes[cell]] = [position.latitude, position.longitude];
  }
  return { latitudes, longitudes };
}

/** Null or NaN in `wanted` is a missing value. */
export function expectValues(got, wanted, tolerance = 1e-12) {
  expect(got.length).toBe(wanted.length);
  const wrong = got.findIndex((value, i) =>
    Number.isNaN(wanted[i] ?? NaN)
      ? !Number.isNaN(value)
      : !(value === wanted[i] || Math.abs(value - wanted[i]) <= tolerance * Math.max(1, Math.abs(wanted[i]))),
  );
  expect(wrong < 0 ? 'all equal' : `index ${wrong}: ${got[wrong]}, not ${wanted[wrong]}`).toBe('all equal');
}

export function expectPositions(grid, { latitudes, longitudes }, tolerance) {
  const got = positionsOf(grid);
  expectValues(
    got.latitudes.map((latitude, i) => latitude - (latitudes[i] ?? 0)),
    Array.from(latitudes, (latitude) => (latitude === null ? null : 0)),
    tolerance,
  );
  const east = got.longitudes.map(
    (longitude, i) => (((longitude - longitudes[i] + 900) % 360) - 180) * Math.cos((latitudes[i] * Math.PI) / 180),
  );
  expectValues(
    east,
    Array.from(longitudes, (longitude) => (longitude === null ? null : 0)),
    tolerance,
  );
}

/** Throws an error on, worded as the command line shows it. */
export function inFlags(error) {
  throw Object.assign(error, { message: withFlags(error) });
}

/** Stations are CSV text or [latitude, longitude] pairs. Rows are objects, with null for an empty cell. */
export async function pick(paths, stations, { coordinates, ...options } = {}) {
  const work = new Work();
  const text = typeof stations === 'string' ? stations : ['lat,lon', ...stations].join('\n');
  const request = {
    grids: refs(paths),
    coordinates: refs(coordinates ?? []),
    stations: { name: 'stations.csv', content: text },
    options,
  };
  const rows = [];
  const plan = await planPick(request, new OpenFiles(folder), work).catch(inFlags);
  const { columns } = plan.schema;
  const addRows = async () => {
    for await (const blocks of plan.batches()) {
      for (let block = 0; block < blocks.count; block++) {
        const readers = columns.map((column) => readerOf(column, blocks, block));
        const cellsAt = (row) => readers.map((read, i) => [columns[i].name, isEmpty(read(row)) ? null : read(row)]);
        for (const row of rowsOf(blocks, block).status.keys()) rows.push(Object.fromEntries(cellsAt(row)));
      }
    }
  };
  await addRows().catch(inFlags);
  return {
    rows,
    column: (name) => rows.map((row) => row[name]),
    names: columns.map(({ name }) => name),
    units: Object.fromEntries(columns.map(({ name, units }) => [name, units])),
    longNames: Object.fromEntries(columns.map(({ name, description }) => [name, description])),
    warnings: work.notices.map(withFlags),
    isComplete: !work.notices.some(({ incomplete }) => incomplete),
  };
}

export function gridpick(words, options = {}) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [join(ROOT, 'dist', 'cli.js'), ...words], {
    cwd: folder,
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
    ...options,
  });
  return { status, stdout, stderr, lines: (stdout ?? '').split('\r\n').slice(0, -1) };
}

/** The same numbers in [0, 1) for the same seed (Mulberry32). */
export function seeded(seed) {
  return () => {
    seed = (seed + 0x6d2b79f5) | 0;
    let mixed = Math.imul(seed ^ (seed >>> 15), 1 | seed);
    mixed = (mixed + Math.imul(mixed ^ (mixed >>> 7), 61 | mixed)) ^ mixed;
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  };
}

/** The textbook formula, written apart from the source's. */
export function haversine(latitude1, longitude1, latitude2, longitude2) {
  const [a, b, across] = [latitude1, latitude2, longitude2 - longitude1].map((degrees) => (degrees * Math.PI) / 180);
  return (
    2 *
    6371 *
    Math.asin(
      Math.min(1, Math.sqrt(Math.sin((b - a) / 2) ** 2 + Math.cos(a) * Math.cos(b) * Math.sin(across / 2) ** 2)),
    )
  );
}
