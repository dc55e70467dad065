import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { ROOT } from '../../scripts/lib/tools.mjs';
import { commandLine } from '../../src/options/commandLine';
import { EngineClient } from '../../src/jobs/engineClient';
import { folder, netcdf, write } from './support.mjs';

let started = 0;
const scratchOf = (number) => join(folder, `scratch${number}`);

function client(script) {
  const engine = new EngineClient(script, () => (mkdirSync(scratchOf(++started)), scratchOf(started)));
  onTestFinished(() => engine.dispose());
  return engine;
}

describe('a worker that goes wrong', () => {
  const script = write(
    `const { parentPort } = require('node:worker_threads');
    parentPort.on('message', ({ id, method }) => {
      if (method === 'throw') throw new Error('broken');
      if (method === 'exit') process.exit(3);
      while (method === 'spin');
      parentPort.postMessage({ type: 'result', id, result: 'alive' });
    });`,
    'faulty.cjs',
  );

  test.for([
    ['throw', 'broken'],
    ['exit', 'exit status 3'],
  ])('by %s fails its call, is cleaned up and is replaced', async ([method, reason]) => {
    const engine = client(script);
    const scratch = scratchOf(started);
    await expect(engine.call(method)).rejects.toThrow(`worker stopped (${reason})`);
    expect(await engine.call('ask')).toBe('alive');
    await expect.poll(() => existsSync(scratch)).toBe(false);
  });

  test('in an endless loop can still be cancelled', async () => {
    const [engine, controller] = [client(script), new AbortController()];
    const spinning = engine.call('spin', null, { signal: controller.signal });
    controller.abort();
    await expect(spinning).rejects.toThrow('Cancelled.');
    expect(await engine.call('ask')).toBe('alive');
  });
});

test('a held result sorts ids as numbers and empty cells last, filters by status, and is gone once released', async () => {
  const engine = client(join(ROOT, 'dist', 'engine.js'));
  const grids = [{ path: netcdf({ lat: [0, 1], lon: [0, 1], a: [3, NaN, 1, 2] }), name: 'a.nc' }];
  const stations = { name: 's.csv', content: 'id,lat,lon\nS10,0,0\nS9,0,1\nS100,1,0\nS2,3,1' };
  const { summary } = await engine.call('pick', { id: 1, request: { grids, stations, options: {} }, mostBytes: 1e6 });
  const columnOf = (name) => summary.columns.findIndex((column) => column.name === name);
  const ids = async (filter, name, descending) => {
    await engine.call('arrange', { id: 1, ordering: { filter, sort: { column: columnOf(name), descending } } });
    return (await engine.call('page', { id: 1, start: 0, count: 9, columns: [columnOf('point_id')] })).flatMap(
      ({ cells }) => cells,
    );
  };
  expect(await ids('', 'point_id', false)).toEqual(['S2', 'S9', 'S10', 'S100']);
  expect(await ids('', 'a', false)).toEqual(['S100', 'S2', 'S10', 'S9']);
  expect(await ids('', 'a', true)).toEqual(['S10', 'S2', 'S100', 'S9']);
  expect(await ids('outside', 'a', true)).toEqual(['S2']);
  await engine.call('release', { id: 1 });
  await expect(ids('', 'a', true)).rejects.toMatchObject({ fault: { kind: 'lost' } });
});

describe('a copied command', () => {
  const awkward = `/data/it's $(echo a) \`echo b\` *;.nc`;
  const pick = {
    grids: [awkward],
    coordinates: [],
    stations: '/s.csv',
    options: { search: ':(?:A|B):', missing: [-999, -3], wind: true },
    format: 'csv',
  };

  test.skipIf(process.platform === 'win32')('reaches the program word for word through a shell', () => {
    const words = execFileSync('sh', ['-c', `gridpick() { printf '%s\\n' "$@"; }; ${commandLine(pick, 'posix')}`], {
      encoding: 'utf8',
    });
    expect(words.trim().split('\n')).toEqual([
      'pick',
      awkward,
      '--stations',
      '/s.csv',
      '--search',
      ':(?:A|B):',
      '--missing=-999,-3',
      '--wind',
    ]);
  });

  test('doubles the quotes of a Windows path for PowerShell', () => {
    expect(commandLine({ ...pick, grids: ['C:\\l’été $x\\a.nc'], options: {} }, 'powershell')).toBe(
      `gridpick pick 'C:\\l’’été $x\\a.nc' --stations '/s.csv'`,
    );
  });
});
