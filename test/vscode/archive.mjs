// What the tests of remote files fetch: runs laid out as HRRR's are, and a Zarr store.
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { grib2Message } from '../../scripts/lib/writeGrib.mjs';
import { classicNetcdf } from '../../scripts/lib/writeNetcdf.mjs';
import { ramp } from './support.mjs';

const GRID = { north: 50, west: 0, step: 0.1, columns: 201, rows: 101 };
/** Each is the ramp less its own offset. */
const FIELDS = [
  { line: 'TMP:2 m above ground', parameter: [0, 0, 0], less: 0 },
  { line: 'DPT:2 m above ground', parameter: [0, 0, 6], less: 5 },
  { line: 'RH:2 m above ground', parameter: [0, 1, 1], less: 190 },
];

export function writeAll(root, files) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), content);
  }
}

/** `run` is as in 2024-05-01T00. It gives each lead's path, and the range of each of its messages. */
export function writeRun(root, run, lastLead) {
  const [date, hour] = run.replaceAll('-', '').split('T');
  return Array.from({ length: lastLead + 1 }, (_, lead) => {
    const path = `/hrrr.${date}/conus/hrrr.t${hour}z.wrfsfcf${String(lead).padStart(2, '0')}.grib2`;
    const messages = FIELDS.map(({ parameter, less }) => {
      const at = (cell) => ramp(50 - Math.floor(cell / GRID.columns) / 10, (cell % GRID.columns) / 10, lead) - less;
      const values = Array.from({ length: GRID.columns * GRID.rows }, (_, cell) => at(cell));
      return grib2Message({ grid: GRID, values, parameter, hour: lead, centre: 7, time: Date.parse(`${run}:00Z`) });
    });
    let end = 0;
    const ranges = messages.map(({ length }) => ({ offset: (end += length) - length, length }));
    const when = lead ? `${lead} hour fcst` : 'anl';
    const lines = FIELDS.map(({ line }, i) => `${i + 1}:${ranges[i].offset}:d=${date}${hour}:${line}:${when}:\n`);
    writeAll(root, { [path]: Buffer.concat(messages), [`${path}.idx`]: lines.join('') });
    return { path, ranges };
  });
}

/** All zeros, and by default two times of 16 MB each. */
export function writeLargeNetcdf(root, name, { times = 2, columns = 2000 } = {}) {
  const axis = (dimension, length, units, step) => ({
    dimensions: [dimension],
    attributes: { units },
    values: Array.from({ length }, (_, index) => index * step),
  });
  const [lat, lon] = [axis('lat', 1000, 'degrees_north', 0.01), axis('lon', columns, 'degrees_east', 0.01)];
  const tas = {
    dimensions: ['time', 'lat', 'lon'],
    type: 'double',
    attributes: { units: 'K' },
    values: new Float64Array(times * 1000 * columns),
  };
  const variables = { time: axis('time', times, 'hours since 2024-05-01', 1), lat, lon, tas };
  writeAll(root, { [name]: classicNetcdf({ dimensions: { time: times, lat: 1000, lon: columns }, variables }) });
}

/** The files of a Zarr 2 store under `name`: the ramp plus `more`, on one-degree cells and in one plain chunk. */
export function rampStore(name, more = 0) {
  const lat = Array.from({ length: 11 }, (_, row) => 40 + row);
  const lon = Array.from({ length: 21 }, (_, column) => column);
  const arrays = [
    ['lat', ['lat'], 'degrees_north', lat],
    ['lon', ['lon'], 'degrees_east', lon],
    ['tas', ['lat', 'lon'], 'K', lat.flatMap((latitude) => lon.map((longitude) => ramp(latitude, longitude) + more))],
  ];
  const metadata = { '.zgroup': { zarr_format: 2 } };
  const chunks = {};
  for (const [array, dimensions, units, values] of arrays) {
    const shape = dimensions.map((dimension) => ({ lat, lon })[dimension].length);
    const plain = { compressor: null, filters: null, fill_value: 'NaN', order: 'C' };
    metadata[`${array}/.zarray`] = { zarr_format: 2, shape, chunks: shape, dtype: '<f8', ...plain };
    metadata[`${array}/.zattrs`] = { _ARRAY_DIMENSIONS: dimensions, units };
    chunks[`${array}/${shape.map(() => 0).join('.')}`] = Buffer.from(Float64Array.from(values).buffer);
  }
  const documents = { ...metadata, '.zmetadata': { zarr_consolidated_format: 1, metadata } };
  return Object.fromEntries([
    ...Object.entries(documents).map(([key, content]) => [`${name}/${key}`, JSON.stringify(content)]),
    ...Object.entries(chunks).map(([key, bytes]) => [`${name}/${key}`, bytes]),
  ]);
}
