// The package as npm packs and installs it, used by other programs.
import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { beforeAll, expect, test } from 'vitest';
import { ROOT, run } from '../../../scripts/lib/tools.mjs';
import { folder, netcdf, write } from '../support.mjs';

const [PACKED, USER, TEMPORARY] = ['packed', 'user', 'temporary'].map((name) => join(folder, name));
const GRID = netcdf({ lat: [10, 11], lon: [20, 21], a: [1, 2, 3, 4] });
const REQUEST = JSON.stringify({ grids: [GRID], stations: [{ latitude: 11, longitude: 20 }] });

beforeAll(() => {
  for (const path of [PACKED, USER, TEMPORARY]) mkdirSync(path);
  // Without its scripts, since packing would build dist/ again under the other tests.
  const manifest = { ...JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8')), scripts: {} };
  writeFileSync(join(PACKED, 'package.json'), JSON.stringify(manifest));
  for (const name of ['dist', '.npmignore']) cpSync(join(ROOT, name), join(PACKED, name), { recursive: true });
  writeFileSync(join(USER, 'package.json'), '{}');
  const quietly = ['--offline', '--no-audit', '--no-fund', '--no-update-notifier', '--loglevel=error'];
  const npm = (words, cwd) => run('npm', [...words, ...quietly, `--cache=${join(folder, 'npm')}`], { cwd });
  npm(['pack'], PACKED);
  npm(['install', join(PACKED, `gridpick-${manifest.version}.tgz`)], USER);
}, 180_000);

/** It must end by itself. */
function program(name, text, flags = []) {
  writeFileSync(join(USER, name), text);
  const env = { ...process.env, TMPDIR: TEMPORARY, TEMP: TEMPORARY, TMP: TEMPORARY };
  const options = { cwd: USER, env, encoding: 'utf8', timeout: 55_000 };
  const { status, stdout, stderr } = spawnSync(process.execPath, [...flags, name], options);
  expect([status, stderr]).toEqual([0, '']);
  return JSON.parse(stdout);
}

test.each([
  ['user.mjs', "import { open, pick } from 'gridpick';"],
  ['user.cjs', "const { open, pick } = require('gridpick');"],
])('%s opens and picks', (name, start) => {
  const text = `${start}
    Promise.all([open(${JSON.stringify(GRID)}), pick(${REQUEST})]).then(([{ variables }, { rows }]) =>
      console.log(JSON.stringify([variables[0].name, rows[0].at(-1)])));`;
  expect(program(name, text)).toEqual(['a', 3]);
});

test('its types hold for ESM and CommonJS, and refuse what is wrong', () => {
  const text = `import { open, pick, stream, GridpickError, type PickRequest, type Table } from 'gridpick';
    export async function use(request: PickRequest): Promise<Table> {
      for await (const part of stream(request, AbortSignal.timeout(1))) part.rows.length satisfies number;
      (await open(new URL('file:///a.nc'))).files[0].dimensions[0].size satisfies number;
      new GridpickError('usage', '').kind satisfies string;
      // @ts-expect-error
      await pick({ ...request, method: 'cubic' });
      // @ts-expect-error
      await pick({ grids: ['a.nc'] });
      return pick({ ...request, variables: ['t2m'], method: 'bilinear', height: [80], forecast: { model: 'gfs', lead: 6 } });
    }`;
  const names = ['typed.mts', 'typed.cts'];
  for (const name of names) writeFileSync(join(USER, name), text);
  const compiler = join(ROOT, 'node_modules', 'typescript', 'bin', 'tsc');
  const flags = ['--noEmit', '--strict', '--module', 'node16', '--target', 'es2022'];
  const { status, stdout } = spawnSync(process.execPath, [compiler, ...flags, ...names], {
    cwd: USER,
    encoding: 'utf8',
  });
  expect([status, stdout]).toEqual([0, '']);
});

const MANY = write(`lat,lon\n${'10.2500000000,20.5000000000\n'.repeat(220_000)}`);
const PACKED_GRID = write(gzipSync(readFileSync(GRID)), 'packed.nc.gz');
const HEAVY = JSON.stringify({ grids: PACKED_GRID, stations: MANY });

test('a call leaves no thread, listener or file, however it ends', () => {
  const text = `import { readdirSync } from 'node:fs';
    import { tmpdir } from 'node:os';
    import { open, pick, stream } from 'gridpick';
    let [started, threads] = [0, 0];
    process.on('worker', (worker) => (started++, threads++, worker.on('exit', () => threads--)));
    const listeners = () => process.eventNames().map((name) => String(name) + process.listenerCount(name)).join();
    const before = listeners();
    const left = [];
    const look = () => left.push([threads, listeners() === before, readdirSync(tmpdir()).length]);
    for await (const part of stream(${HEAVY})) { look(); break; }
    look();
    await pick({ ...${HEAVY}, variables: ['none'] }).catch(look);
    const controller = new AbortController();
    await pick(${HEAVY}, { signal: controller.signal, onProgress: () => controller.abort() }).catch(look);
    (await open(${JSON.stringify(PACKED_GRID)})).close();
    look();
    console.log(JSON.stringify({ left, started }));`;
  const { left, started } = program('tidy.mjs', text);
  const [during, ...after] = left;
  expect(during.slice(1)).toEqual([false, 1]);
  expect(started > 0).toBe(availableParallelism() > 1);
  expect(after).toEqual(Array(4).fill([0, true, 0]));
});

test('a program that drops a stream and open files still ends, and leaves no file', () => {
  const text = `import { open, stream } from 'gridpick';
    await open(${JSON.stringify(PACKED_GRID)});
    const { value } = await stream(${HEAVY}).next();
    console.log(value.rows[0].at(-1));`;
  expect(program('careless.mjs', text)).toBeOneOf([1, 2]);
  expect(readdirSync(TEMPORARY)).toEqual([]);
});

test('a table that would not fit the heap is refused, and can be streamed', () => {
  const text = `import { pick, stream } from 'gridpick';
    const request = { ...${HEAVY}, k: 4 };
    const kind = await pick(request).catch((error) => error.kind);
    let count = 0;
    for await (const { rows } of stream(request)) count += rows.length;
    console.log(JSON.stringify([kind, count]));`;
  expect(program('large.mjs', text, ['--max-old-space-size=100'])).toEqual(['tooLarge', 880_000]);
});
