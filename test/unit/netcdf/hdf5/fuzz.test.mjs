// Seeded mutation of the HDF5 fixtures. `npm run fuzz` runs it for longer.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { describe, expect, test, vi } from 'vitest';
import { product } from '../../../../src/collections';
import { InputError } from '../../../../src/errors';
import { closeSources } from '../../../../src/io/source';
import { openHdf5 } from '../../../../src/netcdf/hdf5/file';
import { closeHdf5Files } from '../../../../src/netcdf/hdf5/library';
import { watchRound } from '../../watchdog.mjs';
import { bytesOf, FIXTURES, folder, inMemory, seeded, sourceOf, structureOf, valuesOf } from './support.mjs';

const ROUNDS = Number(process.env.GRIDPICK_FUZZ_ROUNDS ?? 25);
const SEED = Number(process.env.GRIDPICK_FUZZ_SEED ?? 1);
/** This catches an allocation that trusts a header. */
const MOST_BYTES = 2 ** 31;
/** A damaged shape may be valid and vast. */
const MOST_VALUES = 200_000;
const SIGNATURES = /\x89HDF|OHDR|OCHK|TREE|SNOD|HEAP|GCOL|FRHP|FH[DI]B|BT(HD|IN|LF)|SMTB|FA(HD|DB)|EA(HD|[ISD]B)/g;

vi.mock('../../../../src/netcdf/hdf5/library/module', () => import('./bundledLibrary.mjs'));

const checksums = vi.hoisted(() => ({ areIgnored: false }));
vi.mock('../../../../src/netcdf/hdf5/format/checksum', async (original) => {
  const { hasChecksum } = await original();
  return { hasChecksum: (...given) => checksums.areIgnored || hasChecksum(...given) };
});

/** Changes bytes that are in use, mostly near the start of a structure. Some become the address of another one. */
function* mutations(name) {
  const original = bytesOf(name);
  const random = seeded([...name].reduce((seed, letter) => (seed * 31 + letter.charCodeAt(0)) | 0, SEED));
  const below = (limit) => Math.floor(random() * limit);
  const any = (items) => items[below(items.length)];
  const starts = Array.from(original.toString('latin1').matchAll(SIGNATURES), ({ index }) => index);
  const used = [...original.keys()].filter((at) => original[at] !== 0);
  for (let round = 0; round < ROUNDS; round++) {
    const bytes = Buffer.from(original);
    for (let count = 1 + below(3); count > 0; count--) {
      const near = random() < 0.6 ? any(starts) + below(any([16, 64, 256])) : any(used) + below(3);
      const at = Math.min(near, bytes.length - 8);
      const choice = random();
      if (choice < 0.35) bytes[at] ^= 1 << below(8);
      else if (choice < 0.6) bytes[at] = below(256);
      else if (choice < 0.85) bytes.fill(any([0, 0xff, 0x7f, 0x80]), at, at + 1 + below(8));
      else bytes.writeUInt32LE(any(starts), at);
    }
    yield [`${name}, round ${round} of seed ${SEED}`, bytes];
  }
}

async function orRefusal(promise) {
  try {
    return await promise;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
}

async function readWhole(source, round) {
  // The test runner gives up on a worker that answers none of its messages for a minute.
  await setImmediate();
  return watchRound(round, async () => {
    const file = await orRefusal(openHdf5(source));
    const values = [];
    for (const variable of file?.variables ?? [])
      values.push(product(variable.shape) > MOST_VALUES ? undefined : await orRefusal(valuesOf(variable)));
    return { file, values };
  });
}

const options = { timeout: 60_000 + 200 * ROUNDS };

describe('with checksums ignored, damage gives a result or our error', () => {
  test.each(FIXTURES)('%s', options, async (name) => {
    checksums.areIgnored = true;
    for (const [round, bytes] of mutations(name)) {
      expect(await readWhole(inMemory(bytes), round).then(() => '', String), round).toBe('');
      expect(process.memoryUsage().arrayBuffers, round).toBeLessThan(MOST_BYTES);
    }
  });
});

test('where everything has a checksum, damage never gives other numbers', options, async () => {
  checksums.areIgnored = false;
  const whole = await readWhole(inMemory(bytesOf('indexes-filtered.h5')), 'the sound file');
  for (const [round, bytes] of mutations('indexes-filtered.h5')) {
    const { file, values } = await readWhole(inMemory(bytes), round);
    if (!file) continue;
    expect(structureOf(file), round).toEqual(structureOf(whole.file));
    // The chunks at the edges of raw_edges are stored as they are.
    const changed = file.variables.filter(
      ({ name }, place) => name !== 'raw_edges' && values[place]?.some((value, i) => value !== whole.values[place][i]),
    );
    expect(changed, round).toEqual([]);
  }
});

describe('on disk, where h5wasm gets its turn, damage gives a result or our error', () => {
  test.each([
    ...FIXTURES.filter((name) => name.startsWith('library-')).map((name) => [name, name]),
    ['source-1.h5', 'library-virtual.h5'],
    ['source-2.h5', 'library-links.h5'],
  ])('%s, read through %s', options, async (name, opened) => {
    checksums.areIgnored = false;
    const original = bytesOf(name);
    const replace = (bytes) => {
      closeSources();
      closeHdf5Files();
      // A file on which the library has crashed is refused until it changes.
      writeFileSync(join(folder, opened), bytesOf(opened));
      writeFileSync(join(folder, name), bytes);
    };
    try {
      for (const [round, bytes] of mutations(name)) {
        replace(bytes);
        expect(await readWhole(sourceOf(opened), round).then(() => '', String), round).toBe('');
      }
    } finally {
      replace(original);
    }
    // No damaged file may spoil the library for a sound one.
    expect((await readWhole(sourceOf('source-1.h5'), 'the sound file')).values).toEqual([Float32Array.of(1, 2, 3, 4)]);
  });
});
