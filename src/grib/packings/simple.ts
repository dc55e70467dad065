import { DamagedError } from '../../errors';
import { Bits, checkWidth } from './bits';
import type { Packed, Packing } from './packing';

/** Values farther apart than this are cheaper to read one by one than with all that lies between. */
const GAP_BYTES = 16_384;
const MOST_BYTES = 2 ** 22;

/** Reads values of one width by position, in as few and as small reads as pay. `valueAt` gets a bit position. */
export function readByPosition(
  packed: Packed,
  wanted: Int32Array,
  width: number,
  start: number,
  valueAt: (bits: Bits, position: number) => number,
): Float64Array {
  if (start + (packed.count * width) / 8 > packed.byteLength)
    throw new DamagedError('its data section is shorter than its values need');
  const values = new Float64Array(wanted.length);
  const byteOf = (index: number): number => Math.floor((wanted[index] * width) / 8);
  for (let first = 0, end = 1; first < wanted.length; first = end++) {
    const offset = byteOf(first);
    while (end < wanted.length && byteOf(end) - byteOf(end - 1) < GAP_BYTES && byteOf(end) - offset < MOST_BYTES) end++;
    const bits = new Bits(packed.bytes(start + offset, Math.ceil(((wanted[end - 1] + 1) * width) / 8) - offset));
    for (let i = first; i < end; i++) values[i] = valueAt(bits, wanted[i] * width - offset * 8);
  }
  return values;
}

/** Template 5.0. In edition 1 the values start `start` octets into the section. */
export function simple(start: number): Packing {
  return {
    cost: 0,
    unpack(packed, wanted) {
      const width = packed.bitsPerValue;
      checkWidth(width, 64);
      return readByPosition(packed, wanted, width, start, (bits, position) => bits.at(position, width));
    },
  };
}
