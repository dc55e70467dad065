// The groups of a complex packing. Each has its own reference value, width of offsets and length, kept in three lists.
// HRRR has over a hundred thousand a field, so the lists are read in place and never unpacked.
import { bitsAt } from './bits';

export let groupCount: u32 = 0;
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

export function referenceOf(group: u32): u32 {
  return inline.always(bitsAt(referencesAt + group * referenceBits, referenceBits));
}

/** Damaged widths and lengths may not fit in 32 bits. */
export function widthOf(group: u32): u64 {
  return u64(leastWidth) + inline.always(bitsAt(widthsAt + group * widthBits, widthBits));
}

/** The last group's length is not in the list. */
export function lengthOf(group: u32): u64 {
  if (group == groupCount - 1) return lastLength;
  return u64(leastLength) + u64(lengthStep) * inline.always(bitsAt(lengthsAt + group * lengthBits, lengthBits));
}
