import { constants, deflateSync, inflateSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { inflate } from '../../../src/io/inflate';
import { seeded } from '../support.mjs';

const ROUNDS = Number(process.env.GRIDPICK_FUZZ_ROUNDS ?? 25);
const SEED = Number(process.env.GRIDPICK_FUZZ_SEED ?? 1);
const STRATEGIES = ['Z_DEFAULT_STRATEGY', 'Z_FILTERED', 'Z_HUFFMAN_ONLY', 'Z_RLE', 'Z_FIXED'];

/** Bytes of very unequal frequency, which get long codes, and repeats at every distance. */
function randomStream(random, longest) {
  const below = (limit) => Math.floor(random() * limit);
  const bytes = Buffer.alloc(below(longest ** random()));
  const [spread, repeatShare] = [100 ** random(), random() ** 4];
  for (let at = 0; at < bytes.length;) {
    if (at > 0 && random() < repeatShare) {
      const distance = Math.ceil(at ** random());
      for (const end = Math.min(bytes.length, at + 600 ** random()); at < end; at++) bytes[at] = bytes[at - distance];
    } else bytes[at++] = 255 + spread * Math.log(random());
  }
  const options = { level: below(10), memLevel: 1 + below(9), strategy: constants[STRATEGIES[below(5)]] };
  return { bytes, stream: deflateSync(bytes, options) };
}

async function outcomeOf(run) {
  try {
    return Buffer.from(await run()).toString('hex');
  } catch (error) {
    return error.name === 'RuntimeError' ? 'a trap' : 'refused';
  }
}

test('whatever zlib deflates comes back', { timeout: 60_000 + 500 * ROUNDS }, async () => {
  const random = seeded(SEED);
  for (let round = 0; round < 40 * ROUNDS; round++) {
    const { bytes, stream } = randomStream(random, 200_000);
    expect(bytes.equals(await inflate(stream, bytes.length + (round % 2))), `round ${round}`).toBe(true);
  }
});

test('a result may be the next stream, and a large stream may be in memory that is used again', async () => {
  const bytes = Buffer.alloc(60_000, 'one two ');
  expect(bytes.equals(inflate(inflate(deflateSync(deflateSync(bytes)), 1000), bytes.length))).toBe(true);

  const stream = deflateSync(Buffer.alloc(100_000, 7));
  const inflating = inflate(stream, 100_000);
  stream.fill(0);
  expect(Buffer.alloc(100_000, 7).equals(await inflating)).toBe(true);
});

test.each([300, 65_000, 100_000])('%i bytes must fit, be whole and have their checksum', async (length) => {
  for (const level of [0, 6]) {
    const stream = deflateSync(Buffer.alloc(length, 0xff), { level });
    const wrongSum = Buffer.concat([stream.subarray(0, -1), Buffer.of(stream.at(-1) ^ 1)]);
    expect(await outcomeOf(() => inflate(stream, length))).toBe('ff'.repeat(length));
    expect(await outcomeOf(() => inflate(stream, length - 1))).toBe('refused');
    expect(await outcomeOf(() => inflate(stream.subarray(0, -1), length))).toBe('refused');
    expect(await outcomeOf(() => inflate(wrongSum, length))).toBe('refused');
  }
});

test('a damaged stream has the outcome that it has in zlib', { timeout: 60_000 + 500 * ROUNDS }, async () => {
  const random = seeded(SEED);
  const below = (limit) => Math.floor(random() * limit);
  for (let round = 0; round < 100 * ROUNDS; round++) {
    const { bytes, stream: whole } = randomStream(random, 5000);
    for (let count = below(3); count > 0; count--) whole[below(whole.length ** random())] ^= 1 << below(8);
    const stream = random() < 0.2 ? whole.subarray(0, 1 + below(whole.length)) : whole;
    const maxOutputLength = bytes.length + 1;
    expect(await outcomeOf(() => inflate(stream, maxOutputLength)), `round ${round}`).toBe(
      await outcomeOf(() => inflateSync(stream, { maxOutputLength })),
    );
  }
});
