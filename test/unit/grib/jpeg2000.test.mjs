import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { InputError } from '../../../src/errors';
import { ByteCache } from '../../../src/io/byteCache';
import { PADDING_BYTES } from '../../../src/grib/packings/bits';
import { jpeg2000 } from '../../../src/grib/packings/jpeg2000';
import { readCodestream } from '../../../src/grib/packings/jpeg2000/codestream';
import { decodeImage } from '../../../src/grib/packings/jpeg2000/image';
import { decodePixels, isFasterThanWhole } from '../../../src/grib/packings/jpeg2000/pixels';
import { expectValues, fixture, reference, seeded } from '../support.mjs';

const ROUNDS = Number(process.env.GRIDPICK_FUZZ_ROUNDS ?? 25);
const SEED = Number(process.env.GRIDPICK_FUZZ_SEED ?? 1);

/** Each message's image, and the integers that were put in it or that ecCodes reads from it. */
function imagesOf(name) {
  const file = readFileSync(fixture(`grib/${name}`));
  let start = 0;
  return reference(`grib/${name}`).map(({ values }) => {
    const sections = {};
    const end = start + file.readUInt32BE(start + 12);
    for (let at = start + 16; at < end - 4; at += file.readUInt32BE(at))
      sections[file[at + 4]] = file.subarray(at, at + file.readUInt32BE(at));
    start = end;
    return { bytes: sections[7].subarray(5), integers: values.filter((value) => value !== null) };
  });
}

async function unpack(bytes, count, wanted, cache) {
  const padded = Buffer.concat([bytes, Buffer.alloc(PADDING_BYTES)]);
  return jpeg2000.unpack({ count, byteLength: bytes.length, bytes: () => padded, cache }, wanted);
}

function scattered(count, most, random) {
  const pixels = Array.from({ length: 1 + Math.floor(random() * most) }, () => Math.floor(random() * count));
  return Int32Array.from(new Set(pixels)).sort();
}

const at = (values, wanted) => Array.from(wanted, (pixel) => values[pixel]);
const OWN = ['jpeg2000-layouts.grib2', 'jpeg2000-windows.grib2', 'jpeg2000-markers.grib2'];

describe.each(OWN)('%s', (name) => {
  const images = imagesOf(name).map((image, index) => ({ ...image, index }));

  test.each(images)('image $index is right as a whole and in any part', ({ bytes, integers, index }) => {
    const stream = readCodestream(bytes);
    const random = seeded(index);
    const width = stream.area.x1 - stream.area.x0;
    const corners = [0, width - 1, integers.length - width, integers.length - 1].map((pixel) => Int32Array.of(pixel));
    const parts = Array.from({ length: 60 }, (_, round) => scattered(integers.length, [1, 4, 60][round % 3], random));
    expectValues(decodeImage(stream), integers, 0);
    for (const wanted of [...corners, ...parts, Int32Array.from(integers.keys())])
      expectValues(decodePixels(stream, wanted), at(integers, wanted), 0);
  });

  test('damage is refused, or gives the same in part as in whole', { timeout: 60_000 + 500 * ROUNDS }, async () => {
    const random = seeded(SEED);
    const below = (limit) => Math.floor(random() * limit);
    const refuse = (error) => expect(error, error.stack).toBeInstanceOf(InputError);
    for (let round = 0; round < 10 * ROUNDS; round++) {
      const { bytes: original, integers } = images[below(images.length)];
      const bytes = Buffer.from(original);
      for (let count = 1 + below(3); count > 0; count--)
        bytes[below(random() < 0.6 ? Math.min(200, bytes.length) : bytes.length)] ^=
          random() < 0.5 ? 1 << below(8) : below(256);
      const wanted = scattered(integers.length, 3, random);
      const cache = { store: new ByteCache(2 ** 20), key: 'field' };
      const whole = await unpack(bytes, integers.length, wanted, cache).catch(refuse);
      const part = await unpack(bytes, integers.length, wanted).catch(refuse);
      // A part may lie in a tile that is sound.
      if (whole instanceof Float64Array) expect(part, `round ${round}`).toEqual(whole);
    }
  });
});

test('special code-block styles and the irreversible wavelet are decoded whole', async () => {
  const images = imagesOf('jpeg2000-features.grib2');
  for (const { bytes, integers } of images) {
    const wanted = scattered(integers.length, 5, seeded(1));
    expectValues(await unpack(bytes, integers.length, wanted), at(integers, wanted), 0);
  }
  const { bytes, integers } = images[0];
  const wide = Buffer.from(bytes).fill(19, 42, 43);
  await expect(unpack(wide, integers.length, Int32Array.of(0))).rejects.toThrow('with a special code-block style');
});

test('an image that OpenJPEG would read by the wrong marker is refused', async () => {
  const { bytes, integers } = imagesOf('jpeg2000-markers.grib2')[1];
  const [depthAt, blockStyleAt] = [42, bytes.indexOf(Buffer.of(0xff, 0x53)) + 9];
  [bytes[depthAt], bytes[blockStyleAt]] = [15, 2];
  await expect(unpack(bytes, integers.length, Int32Array.of(0))).rejects.toThrow('marker after its component’s own');
});

describe('a large image', () => {
  const { bytes, integers } = imagesOf('jpeg2000-windows.grib2').find((image) => image.integers.length > 50_000);

  test('is decoded in part for a station, and whole for every cell', () => {
    expect(isFasterThanWhole(readCodestream(bytes), Int32Array.of(40_000, 40_001))).toBe(true);
    expect(isFasterThanWhole(readCodestream(bytes), Int32Array.from(integers.keys()))).toBe(false);
  });

  test('is kept whole where there is a cache', async () => {
    const store = new ByteCache(2 ** 20);
    expectValues(await unpack(bytes, integers.length, Int32Array.of(7), { store, key: 'field' }), [integers[7]]);
    expectValues(store.get('field'), integers);
  });

  test('has code-blocks that a station does not depend on', () => {
    // The last packet ends with the last block of the finest diagonal band, and two bytes end the stream.
    const stream = readCodestream(Buffer.from(bytes).fill(0x55, bytes.length - 5, bytes.length - 2));
    expect(Array.from(decodeImage(stream))).not.toEqual(integers);
    expectValues(decodePixels(stream, Int32Array.of(0)), [integers[0]]);
  });
});

test.each([
  ['a QCC for a second component', 0xff5d, 4, 1, 'a component that it lacks'],
  ['a COC for a second component', 0xff53, 4, 1, 'a component that it lacks'],
  ['too few bit planes', 0xff5d, 6, 8, 'more coding passes than bit planes'],
  ['an unknown order of packets', 0xff52, 5, 5, 'coding style is out of range'],
  ['no layers', 0xff52, 7, 0, 'coding style is out of range'],
])('%s is refused', async (_, marker, offset, value, message) => {
  const [{ bytes, integers }] = imagesOf('jpeg2000-markers.grib2');
  bytes[bytes.indexOf(Buffer.of(marker >> 8, marker & 0xff)) + offset] = value;
  await expect(unpack(bytes, integers.length, Int32Array.of(0))).rejects.toThrow(message);
});

describe('a blank image, made by hand', () => {
  /** One tile of 8 bits without a wavelet, in code-blocks of 4 × 4. The tile's length is left open. */
  function blank(side, layers, packets, padding = '') {
    const hex = (number, bytes) => number.toString(16).padStart(2 * bytes, '0');
    const size = hex(side, 4).repeat(2) + hex(0, 8);
    const header = `ff4f ff51 0029 0000 ${size} ${size} 0001 070101 ff52 000c 0000 ${hex(layers, 2)} 00 0000000001 ff5c 0004 4040`;
    const bytes = `${header} ff90 000a 0000 00000000 0001 ff93 ${packets} ffd9 ${padding}`.replaceAll(' ', '');
    return unpack(Buffer.from(bytes, 'hex'), side * side, Int32Array.of(0));
  }

  test('is mid-grey, with padding after it too', async () => {
    expect([...(await blank(8, 1, '00')), ...(await blank(8, 1, '00', '000000'))]).toEqual([128, 128]);
  });
  test('is refused if data follows its packets', () =>
    expect(blank(8, 1, '00 123456')).rejects.toThrow('data after its last packet'));
  test('is refused if its empty layers would take minutes', () =>
    expect(blank(2000, 65_535, '80'.repeat(65_535))).rejects.toThrow('more layers of code-blocks'));
});
