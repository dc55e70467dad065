import { expect, test } from 'vitest';
import { DamagedError, InputError } from '../../../src/errors';
import { Octets } from '../../../src/grib/octets';
import { PADDING_BYTES } from '../../../src/grib/packings/bits';
import { complex } from '../../../src/grib/packings/complex';
import { expectValues, seeded } from '../support.mjs';

const ROUNDS = Number(process.env.GRIDPICK_FUZZ_ROUNDS ?? 25);
const SEED = Number(process.env.GRIDPICK_FUZZ_SEED ?? 1);

/** Fields of [value, width], padded to a whole octet. */
function packBits(fields) {
  const text = fields.map(([value, width]) => (width > 0 ? value.toString(2).padStart(width, '0') : '')).join('');
  return Buffer.from((text.match(/.{1,8}/g) ?? []).map((byte) => parseInt(byte.padEnd(8, '0'), 2)));
}

/** Notes 1 to 3 of template 5.3. A sum that is no 32-bit value wraps, as it does in an encoder of 32 bits. */
function undoDifferences(differences, firstValues, minimum) {
  const sums = [];
  return differences.map((difference) => {
    if (Number.isNaN(difference)) return NaN;
    const predict = () => (firstValues.length === 1 ? sums.at(-1) : 2n * sums.at(-1) - sums.at(-2));
    const sum = BigInt(firstValues[sums.length] ?? predict() + BigInt(difference + minimum));
    sums.push(sum);
    const wrapped = Number(BigInt.asIntN(32, sum));
    return wrapped < -(2 ** 30) || sum >> 32n === 0n ? wrapped >>> 0 : wrapped;
  });
}

/** Random groups, packed by templates 5.2 and 5.3, and the values that they stand for. */
function randomField(random, { order, missingCodes = 0, groupCount, widest, lengthBits, referenceBits }) {
  const below = (limit) => Math.floor(random() * limit);
  const [leastLength, lengthStep, minimum] = [lengthBits > 0 ? below(3) : 17, 1 + below(2), -below(1000)];
  const groups = Array.from({ length: groupCount }, (_, index) => {
    const [width, entry] = [below(widest + 1), below(2 ** Math.min(16, lengthBits))];
    const length = index === groupCount - 1 ? 3 + below(9) : leastLength + lengthStep * entry;
    return {
      width,
      entry,
      reference: below(2 ** referenceBits),
      offsets: Array.from({ length }, () => below(2 ** width)),
    };
  });
  const stored = groups.flatMap(({ width, reference, offsets }) =>
    offsets.map((offset) => {
      const isMissing =
        width > 0 ? offset >= 2 ** width - missingCodes : reference >= 2 ** referenceBits - missingCodes;
      return isMissing ? NaN : reference + offset;
    }),
  );
  const firstValues = Array.from({ length: order }, () => below(2 ** 16));
  const descriptors = [...firstValues.map((value) => [value, 16]), [1, 1], [-minimum, 15]];
  const data = Buffer.concat([
    packBits(order > 0 ? descriptors : []),
    packBits(groups.map(({ reference }) => [reference, referenceBits])),
    packBits(groups.map(({ width }) => [width, 6])),
    packBits(groups.map(({ entry }) => [entry, lengthBits])),
    packBits(groups.flatMap(({ width, offsets }) => offsets.map((offset) => [offset, width]))),
  ]);
  const header = Buffer.alloc(49);
  const octets = { 23: missingCodes, 37: 6, 41: leastLength, 42: lengthStep, 46: groups.at(-1).offsets.length };
  for (const [octet, value] of Object.entries({ ...octets, 47: lengthBits, 48: order, 49: 2 }))
    header[octet - 1] = value;
  header.writeUInt32BE(groupCount, 31);
  return { header, data, referenceBits, values: order > 0 ? undoDifferences(stored, firstValues, minimum) : stored };
}

function unpack({ header, data, referenceBits, values }, wanted) {
  const padded = Buffer.concat([data, Buffer.alloc(PADDING_BYTES)]);
  const packed = { count: values.length, bitsPerValue: referenceBits, byteLength: data.length, bytes: () => padded };
  return complex(true).unpack({ ...packed, header: new Octets(header, 5) }, Int32Array.from(wanted));
}

const SHAPES = [
  { name: 'many narrow groups', groupCount: 1100, widest: 9, lengthBits: 5, referenceBits: 10 },
  { name: 'groups of every width', groupCount: 512, widest: 32, lengthBits: 4, referenceBits: 32 },
  { name: 'groups of one length and no reference', groupCount: 513, widest: 26, lengthBits: 0, referenceBits: 0 },
  { name: 'long groups', groupCount: 8, widest: 12, lengthBits: 15, referenceBits: 23 },
  { name: 'wide lengths', groupCount: 3, widest: 3, lengthBits: 27, referenceBits: 24 },
  { name: 'missing values', missingCodes: 1, groupCount: 600, widest: 12, lengthBits: 3, referenceBits: 2 },
  { name: 'two kinds of missing values', missingCodes: 2, groupCount: 600, widest: 5, lengthBits: 3, referenceBits: 3 },
];

test.each(SHAPES.flatMap((shape) => [0, 1, 2].map((order) => ({ ...shape, order }))))(
  '$name, of order $order',
  (shape) => {
    const random = seeded(shape.groupCount + shape.order);
    const field = randomField(random, shape);
    const { values } = field;
    for (const count of [0, 3, 100, values.length]) {
      const wanted = [...values.keys()].filter(
        (index) => random() * values.length < count || index === values.length - 1,
      );
      expectValues(
        unpack(field, wanted),
        wanted.map((index) => values[index]),
        0,
      );
    }
  },
);

test.each([
  ['up to 2³²', 300_000],
  ['below zero', -3],
])('a line of values that runs %s keeps its sign', (_, step) => {
  const values = Array.from({ length: 14_000 }, (_, index) => 5 + index * step);
  const header = Buffer.alloc(49);
  [header[47], header[48]] = [1, 4];
  header.writeUInt32BE(1, 31);
  header.writeUInt32BE(values.length, 42);
  const data = packBits([
    [5, 32],
    [Number(step < 0), 1],
    [Math.abs(step), 31],
  ]);
  const wanted = [1, 8000, 13_999];
  expect([...unpack({ header, data, referenceBits: 0, values }, wanted)]).toEqual(wanted.map((index) => values[index]));
});

test('groups that do not make up the field are refused, even after the last value wanted', () => {
  const field = randomField(seeded(1), { ...SHAPES[0], order: 2 });
  const last = field.values.length - 1;
  for (const values of [field.values.slice(1), [...field.values, 0]])
    for (const wanted of [0, values.length - 1])
      expect(() => unpack({ ...field, values }, [wanted])).toThrow('do not hold');
  expect(() => unpack({ ...field, data: field.data.subarray(0, -40) }, [last])).toThrow('shorter than its values need');
  field.header[35] = 33;
  expect(() => unpack(field, [last])).toThrow(DamagedError);
});

test('damage is refused, or gives the same for a few values as for all', { timeout: 60_000 + 500 * ROUNDS }, () => {
  const random = seeded(SEED);
  const below = (limit) => Math.floor(random() * limit);
  for (let round = 0; round < 10 * ROUNDS; round++) {
    const field = randomField(random, {
      order: below(3),
      groupCount: 20,
      widest: below(33),
      lengthBits: 4,
      referenceBits: 9,
    });
    if (random() < 0.5) field.header[22 + below(27)] ^= 1 << below(8);
    else field.data[below(Math.min(60, field.data.length))] = below(256);
    const outcomes = [field.values.keys(), [field.values.length - 1]].map((wanted) => {
      try {
        return unpack(field, wanted).at(-1);
      } catch (error) {
        expect(error, error.stack).toBeInstanceOf(InputError);
        return error.message;
      }
    });
    expect(outcomes[1], `round ${round}`).toBe(outcomes[0]);
  }
});
