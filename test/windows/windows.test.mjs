// What only Windows does.
import { spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { basename, join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { afterAll, describe, expect, test } from 'vitest';
import { PREFIX } from '../../scripts/lib/wine.mjs';
import { fixture, folder, gridpick, netcdf, write } from '../unit/support.mjs';

const onDrive = `Z:${folder.replaceAll('/', '\\')}`;
// Wine takes this link for a network share.
const share = join(PREFIX, 'dosdevices', 'unc', 'server', basename(folder));
mkdirSync(join(share, '..'), { recursive: true });
symlinkSync(folder, share);
afterAll(() => rmSync(share));
const onShare = `\\\\server\\${basename(folder)}`;

write('lat,lon\n0,0', 'here.csv');
const one = netcdf({ lat: [0, 1], lon: [0, 1], a: [7, 0, 0, 0] }, 'data [1]/a.nc');
netcdf({ lat: [0, 1], lon: [0, 1], a: [9, 0, 0, 0] }, 'data 1/a.nc');

function pick(words, preload = '') {
  write(`const fs = require('node:fs');\n${preload}`, 'preload.cjs');
  const env = { ...process.env, NODE_OPTIONS: '-r ./preload.cjs' };
  const result = gridpick(['pick', '--stations', 'here.csv', ...words], { env });
  return { ...result, values: result.lines.slice(1).map((line) => Number(line.split(',').at(-1))) };
}

test('this is Windows', () => {
  expect(spawnSync(process.execPath, ['-p', 'process.platform'], { encoding: 'utf8' }).stdout).toBe('win32\n');
});

test.each([
  'DATA [1]\\*.NC',
  'D*]/A.nc',
  'Z:data [1]\\*.nc',
  '{drive}\\data [1]\\*.nc',
  '\\\\?\\{drive}\\data [1]\\*.nc',
  '{share}\\data [1]\\*.nc',
  '{share}\\*]\\a.nc',
  '{share}\\data [1]',
])('%s', (pattern) => {
  const given = pattern.replace('{drive}', onDrive).replace('{share}', onShare);
  expect(pick([given])).toMatchObject({ values: [7], stderr: '' });
});

test('two spellings of a name are one file, as input and as output', () => {
  expect(pick(['data [1]\\a.nc', 'DATA [1]\\A.NC']).values).toEqual([7]);
  expect(pick(['data [1]\\a.nc', '-o', 'HERE.CSV']).stderr).toContain('own inputs');
});

test('an export over a file that is open as Excel opens it', () => {
  write('old', 'held/a.csv');
  const withoutSharing = 0x10000000;
  const { status, stderr } = pick(['data 1', '-o', 'held\\a.csv'], `fs.openSync('held/a.csv', ${withoutSharing})`);
  expect([status, stderr]).toEqual([1, expect.stringMatching(/has it open.*kept in .*held\\a\.draft\.csv;/)]);
  expect(['a.csv', 'a.draft.csv'].map((name) => readFileSync(join(folder, 'held', name), 'utf8'))).toEqual([
    'old',
    expect.stringMatching(/,9\r\n$/),
  ]);
});

describe('no draft or unpacked copy is left', () => {
  write(gzipSync(readFileSync(one)), 'a.nc.gz');
  // Enough for a draft that does not wait in memory.
  write(`lat,lon\n${'0,0\n'.repeat(100_000)}`, 'many.csv');
  const left = (name) => readdirSync(join(folder, name));
  const run = (name, preload = '') => {
    mkdirSync(join(folder, name));
    return pick(
      ['a.nc.gz', '--stations', 'many.csv', '-o', `${name}\\a.csv`],
      `process.env.TEMP = process.cwd() + '\\\\${name}'; ${preload}`,
    );
  };

  test('by a pick that ends', () => {
    expect([run('ended').stderr, left('ended')]).toEqual(['', ['a.csv']]);
  });

  test('by one that is killed', async () => {
    const dying = `if (process.argv[2] === 'pick') fs.renameSync = () => {
      fs.writeSync(1, fs.readdirSync('killed').length + ' files');
      process.kill(process.pid);
    };`;
    expect(run('killed', dying).stdout).toBe('2 files');
    await expect.poll(() => left('killed'), { timeout: 30_000 }).toEqual([]);
  });
});

test('the HDF5 library can tell its errors', () => {
  const bytes = gunzipSync(readFileSync(fixture('hdf5/library-links.h5.gz')));
  write(bytes, 'links/a.h5');
  write('<html>Not found</html>'.repeat(100), 'links/source-1.h5');
  expect(gridpick(['info', 'links\\a.h5'])).toMatchObject({ status: 0, stdout: expect.stringContaining('own(') });
});

describe('the HDF5 library reads a virtual variable', () => {
  const long = Array(4).fill('é'.repeat(80)).join('\\');
  for (const place of ['near', long.replaceAll('\\', '/')])
    for (const name of ['library-virtual-grid.nc', 'source-1.h5', 'source-2.h5'])
      write(gunzipSync(readFileSync(fixture(`hdf5/${name}.gz`))), `${place}/${name}`);

  test.each([
    ['in another folder', 'near'],
    ['by its drive', `${onDrive}\\near`],
    ['on a share', `${onShare}\\near`],
    ['at a long path', long],
    ['at a long path in its literal form', `\\\\?\\${onDrive}\\${long}`],
  ])('%s', (_, place) => {
    const { lines, stderr } = gridpick(['pick', `${place}\\library-virtual-grid.nc`, '--stations', '-'], {
      input: 'lat,lon\n1,3\n2,3',
    });
    expect([stderr, ...lines.slice(1).map((line) => line.split(',').at(-1))]).toEqual(['', '3', '6']);
  });
});
