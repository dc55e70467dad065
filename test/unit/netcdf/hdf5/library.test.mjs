// The rare files that go through h5wasm, and the other files that they name.
import { execFileSync } from 'node:child_process';
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readlinkSync,
  realpathSync,
  symlinkSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { closeSources, fileSource, identify } from '../../../../src/io/source';
import { openHdf5 } from '../../../../src/netcdf/hdf5/file';
import { closeHdf5Files, withFile, withHdf5 } from '../../../../src/netcdf/hdf5/library';
import { bytesOf, folder, sourceOf, valuesOf, variableOf } from './support.mjs';

vi.mock('../../../../src/netcdf/hdf5/library/module', () => import('./bundledLibrary.mjs'));

const VIRTUAL = 'library-virtual-grid.nc';
const BOTH_SOURCES = [1, 2, 3, 4, 2, 4, 6, 8];
const onPosix = test.skipIf(process.platform === 'win32');

/** A new folder with these fixtures, and these other files. */
function place(names, others = {}) {
  const own = mkdtempSync(join(folder, 'place-'));
  for (const name of names) writeFileSync(join(own, name), bytesOf(name));
  for (const [name, bytes] of Object.entries(others)) writeFileSync(join(own, name), bytes);
  return own;
}

async function read(path, name = 'a') {
  return Array.from(await valuesOf(variableOf(await openHdf5(fileSource(identify(path))), name)));
}

const spin = () => {
  for (;;);
};

function workIn(place) {
  const before = process.cwd();
  process.chdir(place);
  onTestFinished(() => process.chdir(before));
}

test('a virtual variable that lacks a source is refused, and the rest of its file works', async () => {
  const path = join(place([VIRTUAL, 'source-1.h5']), VIRTUAL);
  await expect(read(path)).rejects.toThrow(/variable a of .* from source-2\.h5, which is missing/);
  expect(await read(path, 'lat')).toEqual([1, 2]);
});

test.each([
  ['lacks the variable', bytesOf('library-filters.h5'), /source-2\.h5, which has no such variable/],
  ['is cut off', bytesOf('source-2.h5').subarray(0, 300), /source-2\.h5 is cut off at byte 300/],
  ['is a web page', '<html>Not found</html>', /source-2\.h5, which is not an HDF5 file/],
])('so is one whose source %s', async (_, bytes, message) => {
  await expect(read(join(place([VIRTUAL, 'source-1.h5'], { 'source-2.h5': bytes }), VIRTUAL))).rejects.toThrow(message);
});

test('a linked file on which HDF5 would loop for ever never reaches it', async () => {
  const bytes = bytesOf('superblock-0.h5');
  const firstObject = bytes.indexOf('GCOL') + 16;
  const own = place(['library-links.h5'], { 'source-1.h5': bytes.fill(0, firstObject, firstObject + 16) });
  await expect(read(join(own, 'library-links.h5'))).rejects.toThrow(/source-1\.h5 is damaged \(the global heap/);
});

test('a raw file that is cut off never gives zeros', async () => {
  workIn(place(['library-external.h5'], { 'external.bin': bytesOf('external.bin').subarray(0, 10) }));
  await expect(read('library-external.h5')).rejects.toThrow('external.bin is cut off');
});

onPosix('a raw file that is a pipe is not waited for', async () => {
  workIn(place(['library-external.h5']));
  execFileSync('mkfifo', ['external.bin']);
  await expect(read('library-external.h5')).rejects.toThrow('not a regular file');
});

onPosix('sources are found beside a symbolic link, or else beside its target', async () => {
  const own = place(['source-1.h5']);
  symlinkSync(join(place([VIRTUAL, 'source-2.h5']), VIRTUAL), join(own, 'link.nc'));
  expect(await read(join(own, 'link.nc'))).toEqual(BOTH_SOURCES);
});

onPosix('a name that leads up from a linked folder is followed as the system does', async () => {
  const own = place([]);
  mkdirSync(join(folder, 'below'));
  symlinkSync(join(folder, 'below'), join(own, 'link'));
  expect(await read(`${own}/link/../${VIRTUAL}`)).toEqual(BOTH_SOURCES);
});

test('thousands of errors use up neither the library’s stack nor its descriptors', async () => {
  await read(join(folder, VIRTUAL));
  const source = sourceOf('source-1.h5');
  for (let round = 0; round < 5000; round++)
    expect(() => withFile(source, (file, h5) => new h5.Dataset(file.file_id, '/a/b').metadata)).toThrow(/^HDF5 says/);
  expect(await read(join(folder, VIRTUAL))).toEqual(BOTH_SOURCES);
});

test('a call that never ends is stopped, its file is not tried again, and other files still work', async () => {
  await read(join(folder, VIRTUAL));
  const path = join(place(['source-1.h5']), 'source-1.h5');
  expect(() => withFile(fileSource(identify(path)), spin, 0.1)).toThrow('gave no answer');
  await expect(read(path)).rejects.toThrow('gave no answer');
  expect(await read(join(folder, VIRTUAL))).toEqual(BOTH_SOURCES);
});

test('a read that waits for the library outlives another job’s file that stops it', async () => {
  const stuck = () => fileSource(identify(join(place(['source-1.h5']), 'source-1.h5')));
  const variable = variableOf(await openHdf5(sourceOf(VIRTUAL)), 'a');
  const stop = () => expect(withHdf5(() => withFile(stuck(), spin, 0.1))).rejects.toThrow('gave no answer');
  await withHdf5(() => {});
  const [, , values] = await Promise.all([stop(), stop(), valuesOf(variable)]);
  expect(Array.from(values)).toEqual(BOTH_SOURCES);
});

test.runIf(process.platform === 'linux')('no descriptor outlasts an error or a stopped call', async () => {
  const own = realpathSync(place(['library-external.h5', 'source-1.h5']));
  const leftOpen = () => {
    closeSources();
    closeHdf5Files();
    const links = readdirSync('/proc/self/fd').map((name) => `/proc/self/fd/${name}`);
    const paths = links.filter((link) => existsSync(link)).map((link) => readlinkSync(link));
    return paths.filter((path) => path.startsWith(own) || path.includes('tmpfile_'));
  };
  workIn(own);
  await expect(read('library-external.h5')).rejects.toThrow('HDF5 says');
  expect(leftOpen()).toEqual([]);
  // HDF5 still holds the file, and comes back to it.
  writeFileSync('external.bin', bytesOf('external.bin'));
  expect(await read('library-external.h5')).toEqual([1, 2, 3, 4, 5, 6]);
  expect(() => withFile(fileSource(identify('source-1.h5')), spin, 0.1)).toThrow('gave no answer');
  expect(leftOpen()).toEqual([]);
});

test('a file that is overwritten while HDF5 has it open gives no more values', async () => {
  const path = join(place(['source-1.h5']), 'source-1.h5');
  utimesSync(path, 1000, 1000);
  const source = fileSource(identify(path));
  const list = () => withHdf5(() => withFile(source, (file) => file.keys()));
  await list();
  vi.useFakeTimers({ now: Date.now() + 10, toFake: ['Date'] });
  onTestFinished(() => vi.useRealTimers());
  writeFileSync(path, bytesOf('source-2.h5'));
  await expect(list()).rejects.toThrow('changed while it was being read');
});
