// Files of over 5 GB that take almost no disk, because only their headers and their last row are written.
import { spawnSync } from 'node:child_process';
import { closeSync, ftruncateSync, openSync, readFileSync, writeFileSync, writeSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { grib2Message } from '../../scripts/lib/writeGrib.mjs';
import { layOutNetcdf } from '../../scripts/lib/writeNetcdf.mjs';

const [COLUMNS, ROWS] = [1440, 721];
const range = (count, valueAt) => Array.from({ length: count }, (_, index) => valueAt(index));

function writeSparse(path, size, parts) {
  writeFileSync(path, '');
  // NTFS fills the gaps of a file that is not marked.
  if (process.platform === 'win32') spawnSync('fsutil', ['sparse', 'setflag', path]);
  const descriptor = openSync(path, 'r+');
  ftruncateSync(descriptor, size);
  for (const { offset, bytes } of parts) writeSync(descriptor, bytes, 0, bytes.length, offset);
  closeSync(descriptor);
  return path;
}

/** Each writes a global quarter-degree grid. In its last field, the row at the south pole holds each column's number. */
export const HUGE_FILES = {
  GRIB(path) {
    const grid = { north: 90, west: 0, step: 0.25, columns: COLUMNS, rows: ROWS };
    const values = range(COLUMNS * ROWS, (cell) =>
      cell === 0 ? 2 ** 23 : cell >= COLUMNS * (ROWS - 1) ? cell % COLUMNS : 0,
    );
    const message = grib2Message({ grid, values, decimals: 0 });
    const head = message.subarray(0, message.length - 4 - 3 * values.length);
    const stepAt =
      grib2Message({ grid, values: [0], hour: 1 }).findIndex((byte, index) => index > 16 && byte !== head[index]) - 3;
    const count = 1750;
    const parts = range(count, (hour) => {
      const bytes = Buffer.from(head);
      bytes.writeUInt32BE(hour, stepAt);
      const tail = message.subarray(hour === count - 1 ? -4 - 3 * COLUMNS : -4);
      return [
        { offset: hour * message.length, bytes },
        { offset: (hour + 1) * message.length - tail.length, bytes: tail },
      ];
    });
    return writeSparse(path, count * message.length, parts.flat());
  },

  'classic NetCDF'(path) {
    const cube = { type: 'float', dimensions: ['time', 'lat', 'lon'] };
    const axis = (name, values, units) => ({ dimensions: [name], values, attributes: { units } });
    const variables = {
      lat: axis(
        'lat',
        range(ROWS, (row) => 90 - row / 4),
        'degrees_north',
      ),
      lon: axis(
        'lon',
        range(COLUMNS, (column) => column / 4),
        'degrees_east',
      ),
      a: cube,
      b: cube,
      c: cube,
      d: cube,
      e: cube,
    };
    const { size, parts } = layOutNetcdf({ dimensions: { time: 262, lat: ROWS, lon: COLUMNS }, variables });
    const row = Buffer.from(Float32Array.from(range(COLUMNS, Number)).buffer).swap32();
    return writeSparse(path, size, [...parts, { offset: size - row.length, bytes: row }]);
  },

  'NetCDF-4'(path) {
    const { size, head, tail } = JSON.parse(
      gunzipSync(readFileSync(new URL('../fixtures/netcdf/huge.json.gz', import.meta.url))),
    );
    return writeSparse(path, size, [
      { offset: 0, bytes: Buffer.from(head, 'hex') },
      { offset: size - tail.length / 2, bytes: Buffer.from(tail, 'hex') },
    ]);
  },
};
