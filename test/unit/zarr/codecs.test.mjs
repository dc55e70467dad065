import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Lz4 from 'numcodecs/lz4';
import Zstd from 'numcodecs/zstd';
import { beforeAll, describe, expect, test } from 'vitest';
import { inMemory, unpack } from '../../../src/io/unpack';
import { Blocks } from '../../../src/zarr/views';
import { expectValues, fixture, open, seeded } from '../support.mjs';
import { expectedOf, filesOf, newStore, readWhole, unpacked } from './stores.mjs';

describe.each(['second.zarr', 'third.zarr', 'weather.zarr'])('%s', (store) => {
  let dataset;
  beforeAll(async () => void (dataset = await open(unpacked(store))));

  test.each(expectedOf(store))('%s has the values that were written', async (name, wanted) => {
    const got = await readWhole(dataset, name);
    if (typeof wanted[0] === 'string') expect(got).toEqual(wanted);
    else expectValues(got, wanted, 0);
  });
});

/** Runs, repeats at any distance, and bytes of few or many values, so that every kind of block and table is met. */
function mixture(random) {
  const below = (limit) => Math.floor(random() * limit);
  const bytes = Buffer.alloc(below([40, 2000, 400_000][below(3)]));
  const [longest, values, shareOfRepeats] = [[6, 40, 3000, 200_000][below(4)], 2 ** below(9), random()];
  for (let at = 0; at < bytes.length;) {
    const distance = at > 0 && random() < shareOfRepeats ? 1 + below(Math.min(at, [3, 20, at][below(3)])) : 0;
    for (const end = Math.min(bytes.length, at + 1 + below(longest)); at < end; at++)
      bytes[at] = distance ? bytes[at - distance] : below(below(values) + 1);
  }
  return bytes;
}

test.each([
  ['zstd', (round) => new Zstd([1, 3, 7, 16][round % 4])],
  ['lz4', () => new Lz4()],
])('%s gives back what the reference library packed, and refuses any part of it', async (name, packerOf) => {
  const random = seeded(Number(process.env.GRIDPICK_FUZZ_SEED ?? 5));
  for (let round = 0; round < Number(process.env.GRIDPICK_FUZZ_ROUNDS ?? 150); round++) {
    const plain = mixture(random);
    const packed = await packerOf(round).encode(plain);
    expect(plain.equals(unpack(name, inMemory(packed), plain.length)), `round ${round}`).toBe(true);
    const cut = packed.subarray(0, 1 + Math.floor(random() * (packed.length - 1)));
    expect(() => unpack(name, inMemory(cut), plain.length), `round ${round}`).toThrow(/chunk/);
    if (plain.length > 0) expect(() => unpack(name, inMemory(packed), plain.length - 1)).toThrow('too long');
  }
});

test('zstd frames may follow each other, and their checksums are verified', () => {
  const { plain, packed } = JSON.parse(readFileSync(fixture('zarr/frames.json'), 'utf8'));
  const bytes = Buffer.from(packed, 'base64');
  expect(Buffer.from(unpack('zstd', inMemory(bytes), 1000)).toString()).toBe(plain);
  bytes[bytes.length - 1] ^= 1;
  expect(() => unpack('zstd', inMemory(bytes), 1000)).toThrow('not valid zstd');
});

describe('a damaged chunk is a fault, and never a value', () => {
  const withChunk = async (store, name, key, change) => {
    const files = Object.entries(filesOf(store)).filter(([own]) => own.startsWith(`${name}/`));
    const path = join(newStore(Object.fromEntries(files), 'copy'), name);
    writeFileSync(join(path, key), change(readFileSync(join(path, key))));
    return readWhole(await open(path), name);
  };
  const blosc = ['lz4', 'zstd', 'blosclz', 'zlib', 'snappy'].map((name) => `blosc_${name}_1`);

  test.each([...blosc, 'blosc_stored', 'zlib', 'gzip', 'bz2', 'lz4', 'zstd', 'plain', 'delta'])(
    '%s, cut',
    async (name) => {
      for (const kept of [0, 10, -5])
        await expect(withChunk('second.zarr', name, '0.0.0', (bytes) => bytes.subarray(0, kept))).rejects.toThrow(
          /damaged/,
        );
    },
  );

  test.each(blosc)('%s, with junk in a stream', async (name) => {
    const spoil = (bytes) => {
      const stream = bytes.readUInt32LE(16);
      return bytes.fill(255, stream + 4, stream + 4 + bytes.readUInt32LE(stream));
    };
    await expect(withChunk('second.zarr', name, '0.0.0', spoil)).rejects.toThrow(/damaged/);
  });

  test('a sound chunk of another size', async () => {
    const other = filesOf('second.zarr')['blosc_stored/0.0.0'];
    await expect(withChunk('second.zarr', 'blosc_lz4_1', '0.0.0', () => other)).rejects.toThrow('96 bytes, not 84600');
    const longer = await new Zstd().encode(new Uint8Array(100));
    await expect(withChunk('second.zarr', 'zstd', '0.0.0', () => longer)).rejects.toThrow('too long');
  });

  test('checksums of chunks and of shards’ indexes', async () => {
    const flip = (back) => (bytes) => bytes.fill(bytes.at(-back) ^ 1, bytes.length - back, bytes.length - back + 1);
    await expect(withChunk('third.zarr', 'checked', 'c/0/0/0', flip(1))).rejects.toThrow('fails its checksum');
    await expect(withChunk('third.zarr', 'sharded', 'c/0/0/0', flip(20))).rejects.toThrow('index fails its checksum');
    const cut = (bytes) => bytes.subarray(0, -1);
    await expect(withChunk('third.zarr', 'index_first', 'c/0/0/0', cut)).rejects.toThrow('outside its data');
  });
});

test('only the blocks that are asked for are decoded, and none more than twice', () => {
  const decoded = [];
  const blocks = new Blocks(10, (block) => (decoded.push(block), { at: (index) => 100 * block + index }));
  expect([3, 4, 71, 5, 72, 6, 73].map((index) => blocks.at(index))).toEqual([3, 4, 701, 5, 702, 6, 703]);
  expect(decoded).toEqual([0, 7, 0, 7]);
});
