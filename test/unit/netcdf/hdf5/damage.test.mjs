import { expect, test } from 'vitest';
import { DamagedError } from '../../../../src/errors';
import { Work } from '../../../../src/io/work';
import { openHdf5 } from '../../../../src/netcdf/hdf5/file';
import { bytesOf, inMemory, valuesOf } from './support.mjs';

/** The source has no path, so a fault that reached h5wasm would not be a `DamagedError`. */
async function faultOf(bytes) {
  try {
    for (const variable of (await openHdf5(inMemory(bytes))).variables) await valuesOf(variable);
  } catch (error) {
    return error;
  }
}

async function expectDamage(bytes, words) {
  const fault = await faultOf(bytes);
  expect(fault).toBeInstanceOf(DamagedError);
  expect(fault.message).toMatch(words);
}

test.each([
  ['\x89HDF', 'dense.h5'],
  ['OHDR', 'dense.h5'],
  ['OCHK', 'groups.nc'],
  ['FRHP', 'dense.h5'],
  ['FHDB', 'dense.h5'],
  ['FHIB', 'dense.h5'],
  ['BTHD', 'dense.h5'],
  ['BTIN', 'dense-deep.h5'],
  ['BTLF', 'dense.h5'],
  ['SMTB', 'shared-messages.h5'],
  ['FAHD', 'indexes-plain.h5'],
  ['FADB', 'indexes-plain.h5'],
  ['EAHD', 'indexes-plain.h5'],
  ['EAIB', 'indexes-plain.h5'],
  ['EASB', 'indexes-plain.h5'],
  ['EADB', 'indexes-plain.h5'],
])('a changed bit after %j fails a checksum', async (signature, name) => {
  const bytes = bytesOf(name);
  bytes[bytes.indexOf(signature, 0, 'latin1') + 20] ^= 1;
  await expectDamage(bytes, 'fails its checksum');
});

test('a cut-off file says where it ends', async () => {
  const bytes = bytesOf('user-block.h5');
  expect((await faultOf(bytes.subarray(0, 3000))).message).toMatch(`cut off at byte 3000 of ${bytes.length}`);
});

test('a global heap whose free space has no length, on which HDF5 loops for ever', async () => {
  const bytes = bytesOf('superblock-0.h5');
  const firstObject = bytes.indexOf('GCOL') + 16;
  await expectDamage(bytes.fill(0, firstObject, firstObject + 16), 'global heap');
});

test('the heap of a virtual dataset is checked before HDF5 sees it', async () => {
  const bytes = bytesOf('library-virtual.h5');
  bytes[bytes.indexOf('source-1')] ^= 1;
  await expectDamage(bytes, 'fails its checksum');
});

test('an object header that continues in itself', async () => {
  const bytes = bytesOf('superblock-0.h5');
  const message = bytes.indexOf(Buffer.of(0x10, 0, 16, 0, 0, 0, 0, 0));
  bytes.writeBigUInt64LE(BigInt(message), message + 8);
  bytes.writeBigUInt64LE(24n, message + 16);
  await expectDamage(bytes, 'circle');
});

// In a node of a version 1 B-tree, keys and children take turns from byte 24.
test.each([
  ['a group', 'TREE\0\x01', 8],
  ['chunks', 'TREE\x01\x01', 32],
])('a tree of %s that is its own child', async (_, start, keyBytes) => {
  const bytes = bytesOf('superblock-1-deep-trees.h5');
  const node = bytes.indexOf(start);
  bytes.writeBigUInt64LE(BigInt(node), node + 24 + keyBytes);
  await expectDamage(bytes, 'not a tree');
});

test.each([-1, 1])('a key that is off by %d does not turn a chunk into fill values', async (change) => {
  const bytes = bytesOf('hourly.nc');
  const secondKey = bytes.indexOf('TREE\x01\x01') + 24 + 32;
  bytes[secondKey + 8] += change;
  const [time] = (await openHdf5(inMemory(bytes))).variables;
  // Towards the key, so that the leaf that was used last does not hold the chunk.
  const hours = Array.from({ length: 500 }, (_, hour) => (change > 0 ? hour : 499 - hour));
  expect(() => hours.forEach((hour) => time.chunks().read([hour], new Work()))).toThrow('out of order');
});

test.each([0, 1])('a node of level %d that lost an entry does not turn its chunks into fill values', async (level) => {
  const bytes = bytesOf('hourly.nc');
  bytes[bytes.indexOf(Buffer.from([...Buffer.from('TREE'), 1, level])) + 6]--;
  await expectDamage(bytes, 'lost entries');
});
