/** RFC 8878, 4.1: entropy-coded streams are read from their last bit back. A position is the number of bits left. */
import { demand } from '../matches';

export function highestBit(value: u32): u32 {
  return 31 - clz<u32>(value);
}

/** The last byte has a set bit above the data. */
export function firstPosition(start: usize, end: usize): i32 {
  demand(end > start && load<u8>(end - 1) != 0);
  return 8 * i32(end - start - 1) + highestBit(load<u8>(end - 1));
}

/** At least the next 57 bits, at the top of a word. Those before the stream's start are arbitrary. */
export function windowAt(start: usize, position: i32): u64 {
  return load<u64>(start + usize((position - 57) >> 3)) << u64(-position & 7);
}

/** The count may be 0. */
export function topBits(window: u64, count: u32): u32 {
  return u32((window >> 1) >> u64(63 - count));
}
