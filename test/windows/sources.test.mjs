// Addresses, the cache and Zarr stores under Windows' Node. The server is an nginx on Linux.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { grib2Message } from '../../scripts/lib/writeGrib.mjs';
import { startNginx } from '../support/nginx.mjs';
import { folder, gridpick, netcdf, write } from '../unit/support.mjs';

const grid = { north: 1, west: 0, step: 1, columns: 2, rows: 2 };
write(grib2Message({ grid, values: [1, 2, 3, 4] }), 'served/a.grib2');
write('1:0:d=2024050100:TMP:2 m above ground:anl:\n', 'served/a.grib2.idx');
netcdf({ lat: [0, 1], lon: [0, 1], a: [5, 6, 7, 8] }, 'served/a.nc');
const arrays = [
  ['lat', ['lat'], 'degrees_north', [0, 1]],
  ['lon', ['lon'], 'degrees_east', [0, 1]],
  ['a', ['lat', 'lon'], 'K', [9, 10, 11, 12]],
].map(([name, dimensions, units, values]) => {
  const shape = dimensions.map(() => 2);
  const array = {
    zarr_format: 3,
    node_type: 'array',
    shape,
    data_type: 'int8',
    chunk_grid: { name: 'regular', configuration: { chunk_shape: shape } },
    chunk_key_encoding: { name: 'default' },
    fill_value: -1,
    codecs: [{ name: 'bytes' }],
    dimension_names: dimensions,
    attributes: { units },
  };
  for (const store of ['served/a.zarr', 'plain.zarr']) {
    write(JSON.stringify(array), `${store}/${name}/zarr.json`);
    write(Buffer.from(values), `${store}/${name}/c/${shape.map(() => 0).join('/')}`);
  }
  return [name, array];
});
const group = { zarr_format: 3, node_type: 'group' };
const consolidated = { kind: 'inline', must_understand: false, metadata: Object.fromEntries(arrays) };
write(JSON.stringify(group), 'plain.zarr/zarr.json');
write(JSON.stringify({ ...group, consolidated_metadata: consolidated }), 'served/a.zarr/zarr.json');
write('lat,lon\n0,1', 'here.csv');

const nginx = await startNginx(join(folder, 'served'));
afterAll(() => nginx.stop());

function pick(...words) {
  const { status, stderr, lines } = gridpick(['pick', '--stations', 'here.csv', ...words]);
  return status === 0 ? Number(lines[1].split(',').at(-1)) : stderr;
}

test.each(['plain.zarr', '.\\PLAIN.zarr\\', 'p*.zarr'])('the store %s', (store) => {
  expect(pick(store)).toBe(10);
});

test.each([
  ['a.grib2', 4],
  ['a.nc', 6],
  ['a.zarr', 10],
])('%s is fetched, and then read from the cache alone', async (name, value) => {
  const words = [`${nginx.url}/${name}`, '--cache', `cache of ${name}`];
  expect(pick(...words)).toBe(value);
  expect(readdirSync(join(folder, `cache of ${name}`))).not.toEqual([]);
  await nginx.requests();
  expect([pick(...words, '--offline'), (await nginx.requests()).list]).toEqual([value, []]);
});
