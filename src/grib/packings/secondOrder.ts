import { DamagedError, UnsupportedError } from '../../errors';
import { checkLimit } from '../../limits';
import { Bits, checkWidth, PADDING_BYTES } from './bits';
import { fromStart, type Packed, type Packing } from './packing';

interface Groups {
  /** Positioned at the second-order values. */
  bits: Bits;
  widths: ArrayLike<number>;
  lengths: ArrayLike<number>;
  firstOrder: ArrayLike<number>;
  differencing?: Differencing;
}

/** The field's first values, as many as the order of differencing, and the bias to add to every difference. */
interface Differencing {
  firstValues: number[];
  bias: number;
}

/** Table 11 of edition 1, octet 14. */
const FLAG = {
  matrix: 0x40,
  secondaryBitmap: 0x20,
  differentWidths: 0x10,
  extended: 0x08,
  boustrophedonic: 0x04,
  order: 0x03,
};

function readDifferencing(bits: Bits, order: number): Differencing | undefined {
  if (order === 0) return undefined;
  if (order > 3) throw new UnsupportedError(`spatial differencing of order ${order}`);
  const width = bits.read(8);
  checkWidth(width, 53);
  const firstValues = Array.from({ length: order }, () => bits.read(width));
  const bias = bits.readSigned(width);
  bits.align();
  return { firstValues, bias };
}

function unpackGroups({ bits, widths, lengths, firstOrder, differencing }: Groups, count: number): Float64Array {
  const { firstValues, bias } = differencing ?? { firstValues: [], bias: 0 };
  let total = firstValues.length;
  for (let group = 0; group < lengths.length; group++) total += lengths[group];
  if (total !== count) throw new DamagedError(`its groups hold ${total} values, not ${count}`);

  const values = new Float64Array(count);
  values.set(firstValues);
  // A difference of order n is a binomial sum of the n values before.
  const [one, two, three] = [
    [0, 0, 0],
    [1, 0, 0],
    [2, -1, 0],
    [3, -3, 1],
  ][firstValues.length];
  let [last, second, third] = [1, 2, 3].map((back) => firstValues[firstValues.length - back] ?? 0);
  for (let group = 0, index = firstValues.length; group < lengths.length; group++) {
    checkWidth(widths[group], 53);
    for (const end = index + lengths[group]; index < end; index++) {
      values[index] = firstOrder[group] + bits.read(widths[group]) + bias + one * last + two * second + three * third;
      third = second;
      second = last;
      last = values[index];
    }
  }
  return values;
}

/** ECMWF's "general extended" form lists each group's width and length. `sizes` are the widths of the three lists. */
function readExtended(
  bits: Bits,
  packed: Packed,
  groups: number,
  sizes: [widths: number, lengths: number, firstOrder: number],
): Groups {
  checkLimit(groups, packed.count, 'groups');
  const [widths, lengths, firstOrder] = sizes.map((size) => bits.readList(groups, size));
  return { bits, widths, lengths, firstOrder };
}

/** In the WMO's forms a group is a row, or starts at a set bit of a secondary bitmap. */
function readClassic(bits: Bits, packed: Packed, groups: number, flags: number): Groups {
  const hasOwnWidths = (flags & FLAG.differentWidths) !== 0;
  const stated = bits.readList(hasOwnWidths ? groups : 1, 8);
  let lengths: number[] = [];
  if (flags & FLAG.secondaryBitmap) {
    for (const startsGroup of bits.readList(packed.count, 1)) {
      if (startsGroup || lengths.length === 0) lengths.push(0);
      lengths[lengths.length - 1]++;
    }
  } else lengths = packed.lineCounts();
  if (lengths.length !== groups) throw new DamagedError(`it has ${lengths.length} groups, but declares ${groups}`);
  return {
    bits,
    widths: hasOwnWidths ? stated : lengths.map(() => stated[0]),
    lengths,
    firstOrder: bits.readList(groups, packed.bitsPerValue),
  };
}

export const secondOrder1: Packing = {
  cost: 12,
  isConstant: () => false,
  isBoustrophedonic: (header) => (header.unsigned(14) & FLAG.boustrophedonic) !== 0,
  unpack: fromStart((packed) => {
    const { header } = packed;
    const flags = header.unsigned(14);
    if (flags & FLAG.matrix) throw new UnsupportedError('a matrix of values at each cell');
    const groups = header.unsigned(17, 2) + 65_536 * header.unsigned(21);
    const bits = new Bits(packed.bytes());
    bits.position = 8 * (flags & FLAG.extended ? 25 : 21);
    if (!(flags & FLAG.extended)) return unpackGroups(readClassic(bits, packed, groups, flags), packed.count);
    const differencing = readDifferencing(bits, flags & FLAG.order);
    const lists = readExtended(bits, packed, groups, [header.unsigned(22), header.unsigned(23), packed.bitsPerValue]);
    return unpackGroups({ ...lists, differencing }, packed.count);
  }),
};

/** ECMWF's templates 5.50001 and 5.50002; the second has an octet of flags before the order of differencing. */
export function secondOrder2(hasFlags: boolean): Packing {
  return {
    cost: 12,
    isBoustrophedonic: (header) => hasFlags && (header.unsigned(32) & 0x80) !== 0,
    unpack: fromStart((packed) => {
      const { header } = packed;
      const orderOctet = hasFlags ? 33 : 32;
      const rest = new Bits(Buffer.concat([header.bytes.subarray(orderOctet), Buffer.alloc(PADDING_BYTES)]));
      const differencing = readDifferencing(rest, header.unsigned(orderOctet));
      const lists = readExtended(new Bits(packed.bytes()), packed, header.unsigned(22, 4), [
        header.unsigned(30),
        header.unsigned(31),
        header.unsigned(21),
      ]);
      return unpackGroups({ ...lists, differencing }, packed.count);
    }),
  };
}
