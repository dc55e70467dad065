// The groups of a complex packing. Each has its own reference value, width of offsets and length, kept in three lists.
// HRRR has over a hundred thousand a field, so the lists are unpacked a batch at a time.
import { bitsAt, fourAt } from './bits';

const BATCH: u32 = 512;
const REFERENCES = memory.data(4 * BATCH, 16);
const WIDTHS = memory.data(4 * BATCH, 16);
const LENGTHS = memory.data(4 * BATCH, 16);
/** Times a step of one octet, entries of this width stay below 2^31. */
const WIDEST_WITHOUT_OVERFLOW: u32 = 23;

export let groupCount: u32 = 0;
/** The first group after the batch. */
export let batchEnd: u32 = 0;
export let referenceBits: u32 = 0;
let referencesAt: u32 = 0;
let widthsAt: u32 = 0;
let widthBits: u32 = 0;
let leastWidth: u32 = 0;
let lengthsAt: u32 = 0;
let lengthBits: u32 = 0;
let leastLength: u32 = 0;
let lengthStep: u32 = 0;
let lastLength: u32 = 0;

export function setReferences(at: u32, bits: u32, count: u32): void {
  referencesAt = at;
  referenceBits = bits;
  groupCount = count;
  batchEnd = 0;
}

export function setWidths(at: u32, bits: u32, least: u32): void {
  widthsAt = at;
  widthBits = bits;
  leastWidth = least;
}

export function setLengths(at: u32, bits: u32, least: u32, step: u32, last: u32): void {
  lengthsAt = at;
  lengthBits = bits;
  leastLength = least;
  lengthStep = step;
  lastLength = last;
}

/** An entry stands for `least + step * entry`. A damaged one stops at the largest number, and does not wrap. */
function unpackList(target: usize, count: u32, at: u32, bits: u32, least: u32, step: u32): void {
  if (bits <= WIDEST_WITHOUT_OVERFLOW && least <= u32(i32.MAX_VALUE)) {
    for (let i: u32 = 0; i < count; i += 4) {
      const entries = inline.always(fourAt(at + i * bits, bits));
      v128.store(target + 4 * i, i32x4.add(i32x4.splat(least), i32x4.mul(i32x4.splat(step), entries)));
    }
  } else {
    for (let i: u32 = 0; i < count; i++)
      store<u32>(target + 4 * i, u32(min<u64>(u64(least) + u64(step) * bitsAt(at + i * bits, bits), u32.MAX_VALUE)));
  }
}

/** Whether the group exists. It must be in the batch or the first after it, and is in the batch from then on. */
export function reach(group: u32): bool {
  if (group < batchEnd) return true;
  if (group >= groupCount) return false;
  const count = min(BATCH, groupCount - group);
  unpackList(REFERENCES, count, referencesAt + group * referenceBits, referenceBits, 0, 1);
  unpackList(WIDTHS, count, widthsAt + group * widthBits, widthBits, leastWidth, 1);
  unpackList(LENGTHS, count, lengthsAt + group * lengthBits, lengthBits, leastLength, lengthStep);
  batchEnd = group + count;
  // The last group's length is not in the list.
  if (batchEnd == groupCount) store<u32>(LENGTHS + 4 * (count - 1), lastLength);
  return true;
}

export function referenceOf(group: u32): u32 {
  return load<u32>(4 * (group % BATCH), REFERENCES);
}

export function widthOf(group: u32): u32 {
  return load<u32>(4 * (group % BATCH), WIDTHS);
}

export function lengthOf(group: u32): u32 {
  return load<u32>(4 * (group % BATCH), LENGTHS);
}
