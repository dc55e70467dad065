import fs from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { sniff } from '../../../../src/io/sniff';
import { fileSource, identify } from '../../../../src/io/source';
import { Work } from '../../../../src/io/work';
import { openHdf5 } from '../../../../src/netcdf/hdf5/file';
import { closeHdf5Files, withHdf5 } from '../../../../src/netcdf/hdf5/library';
import {
  bytesOf,
  expectSameAsH5wasm,
  FIXTURES,
  folder,
  inMemory,
  ORDINARY,
  sourceOf,
  valuesOf,
  variableOf,
} from './support.mjs';

const read = async (file, name) => Array.from(await valuesOf(variableOf(file, name)));
const ramp = (length) => Array.from({ length }, (_, i) => i + 1);

describe('the same as h5wasm reads', () => {
  const netcdf = fileURLToPath(new URL('../../../fixtures/netcdf', import.meta.url));
  const others = fs.readdirSync(netcdf).filter((name) => sniff(fileSource(identify(join(netcdf, name)))) === 'hdf5');

  test.each(FIXTURES.filter((name) => !/^(beyond-|library-external)/.test(name)))('%s', (name) =>
    expectSameAsH5wasm(sourceOf(name)),
  );
  test.each(others)('%s', (name) => expectSameAsH5wasm(fileSource(identify(join(netcdf, name)))));

  test('the newest layout, which h5wasm writes', async () => {
    await withHdf5(() => {});
    const { File } = await import('h5wasm/node');
    const file = new File(join(folder, 'newest'), 'w', { libver: 'latest' });
    const limits = { fixed: [6, 5], extensible: [null, 5], btree2: [null, null] };
    const common = { data: Float32Array.from(ramp(30)), shape: [6, 5], compression: 'gzip' };
    for (const [name, maxshape] of Object.entries(limits))
      file.create_dataset({ ...common, name, maxshape, chunks: [2, 2] });
    file.create_dataset({ ...common, name: 'single', chunks: [6, 5] });
    file.close();
    const ours = await openHdf5(inMemory(bytesOf('newest')));
    for (const name of [...Object.keys(limits), 'single']) expect(await read(ours, name)).toEqual(ramp(30));
  });
});

test.each(ORDINARY)('%s is read through its source alone', async (name) => {
  for (const variable of (await openHdf5(inMemory(bytesOf(name)))).variables) await valuesOf(variable);
});

test("netCDF's dimensions, groups and enumerations", async () => {
  const file = await openHdf5(sourceOf('groups.nc'));
  expect(Object.fromEntries(file.variables.map(({ name, dimensions }) => [name, dimensions]))).toEqual({
    x: [],
    'forecast/surface/y': ['x', 'forecast/surface/y'],
    'forecast/surface/cloud': ['z'],
    'forecast/surface/names': ['z'],
  });
  expect(file.attributes).toEqual({ 'forecast/surface/source': 'a model' });
  expect(variableOf(file, 'forecast/surface/cloud').attributes).toEqual({
    flag_values: [0, 8, 255],
    flag_meanings: 'clear overcast missing',
    _FillValue: [255],
  });
  expect(await read(file, 'forecast/surface/names')).toEqual(['none', 'one', 'none']);
});

describe('where h5wasm is wrong or refuses', () => {
  const open = () => openHdf5(sourceOf('beyond-h5wasm.h5'));

  test.each(['integer', 'float'])('a narrow %s is taken from its own bits', async (kind) => {
    const file = await open();
    for (const values of [file.attributes[kind], await read(file, `narrow_${kind}`), await read(file, `nbit_${kind}`)])
      expect(values).toEqual([-5, 0, 3, 100]);
  });

  test('a big-endian enumeration', async () => {
    const file = await open();
    expect([await read(file, 'cloud'), variableOf(file, 'cloud').attributes.flag_values]).toEqual([
      [8, 0],
      [0, 8],
    ]);
  });

  test('text that is marked as ASCII', async () => {
    const file = await open();
    expect(file.attributes).toMatchObject({ utf8: '°C', western: '°C' });
    expect(await read(file, 'characters')).toEqual(['Météo']);
    expect(await read(file, 'zstd_text')).toEqual(['ab', 'cd']);
  });

  test('what has neither a value nor a fill value is missing', async () => {
    const file = await open();
    expect(await read(file, 'unfilled')).toEqual([1, 2, NaN, NaN]);
    expect(await read(file, 'null')).toEqual([NaN]);
  });

  test('links that lead in a circle add nothing', async () => {
    expect((await open()).variables.filter(({ name }) => /^(group|loop)/.test(name))).toEqual([]);
  });
});

describe('other files', () => {
  test('files with one inode number are told apart', async () => {
    await withHdf5(() => {});
    closeHdf5Files();
    const { fstatSync } = fs;
    const spy = vi.spyOn(fs, 'fstatSync').mockImplementation((file) => Object.assign(fstatSync(file), { ino: 7 }));
    onTestFinished(() => spy.mockRestore());
    const [once, twice] = [ramp(4), ramp(4).map((value) => 2 * value)];
    const open = (name) => openHdf5(sourceOf(name));
    const [first, second, links] = [
      await open('source-1.h5'),
      await open('source-2.h5'),
      await open('library-links.h5'),
    ];
    expect([await read(first, 'a'), await read(second, 'a')]).toEqual([once, twice]);
    expect([await read(links, 'linked1'), await read(links, 'linked2')]).toEqual([once, twice]);
    expect(await read(await open('library-virtual.h5'), 'a')).toEqual([-9, -9, -9, -9, ...once, ...twice]);
    expect(spy).toHaveBeenCalled();
  });

  test.skipIf(process.platform === 'win32')('h5wasm reads a file behind a symbolic link', async () => {
    fs.symlinkSync('source-1.h5', join(folder, 'symbolic'));
    expect(await read(await openHdf5(sourceOf('symbolic')), 'a')).toEqual(ramp(4));
  });

  test('values in a raw file, which HDF5 looks for in the working folder', async () => {
    const before = process.cwd();
    process.chdir(folder);
    onTestFinished(() => process.chdir(before));
    expect(await read(await openHdf5(sourceOf('library-external.h5')), 'a')).toEqual(ramp(6));
  });
});

test('a deleted scale, an odd list of dimensions or unreadable text leaves the rest of a file alone', async () => {
  const file = await openHdf5(inMemory(bytesOf('beyond-leftovers.h5')));
  const names = ['on_x', 'on_unmarked', 'on_gone', 'on_text', 'on_string'];
  expect(names.map((name) => variableOf(file, name).dimensions[0].replace(/_dim_\d+/, ''))).toEqual([
    'x',
    'unmarked',
    'phony',
    'phony',
    'phony',
  ]);
  for (const name of names) expect(await read(file, name)).toEqual(ramp(3));
  await expect(variableOf(file, 'log').strings()).rejects.toThrow('bytes in a chunk');
});

describe('what files share', () => {
  test('reads that take turns with other files, in the same memory, each get their own values', async () => {
    const names = ['hourly.nc', ...ORDINARY];
    const valuesIn = async (name) => {
      const file = await openHdf5(inMemory(bytesOf(name)));
      return Promise.all(file.variables.map((variable) => read(file, variable.name)));
    };
    const together = await Promise.all(names.map(valuesIn));
    for (const [place, name] of names.entries()) {
      const alone = await openHdf5(inMemory(bytesOf(name)));
      for (const [index, variable] of alone.variables.entries())
        expect(together[place][index], `${name} ${variable.name}`).toEqual(await read(alone, variable.name));
    }
    expect(together[0]).toContainEqual(ramp(1500));
  });

  test('files that differ in one attribute each keep their own', async () => {
    const bytes = bytesOf('superblock-0.h5');
    const before = await openHdf5(inMemory(Buffer.from(bytes)));
    bytes[bytes.indexOf(Buffer.of(11, 0, 0, 0, 0, 0, 0, 0), bytes.indexOf('a5\0'))] = 99;
    const after = await openHdf5(inMemory(bytes));
    expect([before, after].map((file) => variableOf(file, 'chunked').attributes.a5)).toEqual([[11], [99]]);
  });
});

describe('cost', () => {
  test('a small file is opened with one read', async () => {
    const source = inMemory(bytesOf('groups.nc'));
    await openHdf5(source);
    expect(source.reads).toHaveLength(1);
  });

  test('small chunks come at once, and many from one read', async () => {
    const source = inMemory(bytesOf('hourly.nc'));
    const chunks = variableOf(await openHdf5(source), 'plain').chunks();
    const firsts = ramp(500).map((hour) => chunks.read([hour - 1, 0], new Work()).at(0));
    expect(firsts).toEqual(ramp(500).map((hour) => 3 * hour - 2));
    expect(source.reads.length).toBeLessThan(10);
  });
});
