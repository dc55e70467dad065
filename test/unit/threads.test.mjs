// What is shared among threads must come out as it does on one.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { ROOT } from '../../scripts/lib/tools.mjs';
import { fromRecipe } from '../../src/grids/recipe';
import { Work } from '../../src/io/work';
import { HelperPool } from '../../src/jobs/helperPool';
import { findNearest } from '../../src/pick/search';
import {
  fixture,
  gridOf,
  gridpick,
  fieldsOf,
  haversine,
  netcdf,
  open,
  positionsOf,
  seeded,
  write,
} from './support.mjs';

const FILES = ['grib/projections.grib2', 'grib/rows.grib2', 'grib/space-view.grib2', 'netcdf/mappings.nc'];
const listed = () => {
  const along = (values, units) => ({ dimensions: ['y', 'x'], values, attributes: { units } });
  const [nav_lat, nav_lon] = [along([0, 0.1, 1, 1.1], 'degrees_north'), along([0, 1, 0.1, 1.1], 'degrees_east')];
  return netcdf({ dimensions: { y: 2, x: 2 }, nav_lat, nav_lon, a: along([1, 2, 3, 4], '') });
};

test('a grid that is made again from its recipe has the same cells, and finds the same ones', async () => {
  const points = { latitudes: Float64Array.of(47, -33, 0.5), longitudes: Float64Array.of(14, 151, 0.5) };
  const kinds = new Set();
  for (const path of [...FILES.map(fixture), listed()]) {
    for (const field of (await open(path)).variables.flatMap(fieldsOf)) {
      const grid = await gridOf(field);
      const again = await fromRecipe(structuredClone(grid.recipe));
      expect([positionsOf(again), again.nearest(points, 3)]).toEqual([positionsOf(grid), grid.nearest(points, 3)]);
      kinds.add(Object.keys(grid.recipe)[1]);
    }
  }
  expect([...kinds].sort()).toEqual(['listed', 'projected', 'rectilinear', 'reduced']);
});

test('a search that a helper has a share in finds the nearest cell of every station', async ({ onTestFinished }) => {
  const helpers = new HelperPool(join(ROOT, 'dist', 'helper.js'));
  onTestFinished(() => helpers.stop());
  const random = seeded(5);
  const [latitudes, longitudes] = [0, 1].map(() => new Float64Array(400_000).map(() => 3 * random()));
  const [field] = fieldsOf((await open(netcdf({ lat: [0, 3], lon: [0, 3], a: [0, 1, 2, 3] }))).variables[0]);
  await helpers.expect(Infinity);
  const { cells } = await findNearest(await gridOf(field), { latitudes, longitudes }, 1, new Work({ helpers }));
  const kmTo = (point, cell) => haversine(latitudes[point], longitudes[point], 3 * (cell >> 1), 3 * (cell & 1));
  const isBeaten = (cell, point) => [0, 1, 2, 3].some((other) => !(kmTo(point, other) > kmTo(point, cell) - 1e-6));
  expect(cells.findIndex(isBeaten)).toBe(-1);
});

test('a long list of stations is written whole and in order, with its text', () => {
  const ids = Array.from(
    { length: 350_000 },
    (_, point) => [`S${point}`, `"é ""${point}"""`, '', `=${point}`][point % 4],
  );
  const stations = write(`id,lat,lon\n${ids.map((id, point) => `${id},${point % 2},${(point >> 1) % 2}`).join('\n')}`);
  const output = write('');
  const grid = netcdf({ lat: [0, 1], lon: [0, 1], a: [1, 2, 3, NaN] });
  gridpick(['pick', grid, '--stations', stations, '--neighbors', '--layout', 'long', '-o', output]);
  const lines = readFileSync(output, 'utf8').split('\r\n').slice(1, -1);
  const lineOf = (id, point) => {
    const [y, x] = [point % 2, (point >> 1) % 2];
    return `${point},${y},${x},${id.replace('=', "'=")},0,${y},${x},0,ok,${x && y ? '0,a,,' : `1,a,,${1 + 2 * y + x}`}`;
  };
  expect(lines).toHaveLength(ids.length);
  expect(lines.find((line, point) => line !== lineOf(ids[point], point))).toBeUndefined();
});

test('when a helper crashes, no other is still writing once the tasks are done', async ({ onTestFinished }) => {
  // Each helper takes one task. The first ends its thread when the second has begun to write, which it does for ever.
  const script = `require('node:worker_threads').parentPort.on('message', ({ tasks, next }) => {
    const [cell] = tasks;
    if (Atomics.add(next, 0, 1) === 1) for (;;) Atomics.add(cell, 0, 1);
    while (Atomics.load(cell, 0) === 0);
    process.exit(1);
  });`;
  const path = `${write('')}.cjs`;
  writeFileSync(path, script);
  const helpers = new HelperPool(path, 2);
  onTestFinished(() => helpers.stop());
  const cell = new Int32Array(new SharedArrayBuffer(4));
  const finish = await helpers.start('rows', [cell, cell, cell], Infinity, async () => Atomics.store(cell, 0, -7));
  await expect.poll(() => Atomics.load(cell, 0), { timeout: 30_000 }).not.toBe(0);
  expect(await finish()).toEqual([-7, -7, -7]);
  await setTimeout(50);
  expect(Atomics.load(cell, 0)).toBe(-7);
});
