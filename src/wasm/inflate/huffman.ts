// Look-up tables for the prefix codes of RFC 1951, 3.2.2, indexed by the stream's next bits.

/**
 * An entry's lowest byte is the length of its code, the next the number of extra bits after it, and the top half its
 * value. An entry of `LONGER` has the offset of a second table and its number of bits in their place.
 */
export const LITERAL: u32 = 1 << 15;
export const LONGER: u32 = 1 << 14;
export const END: u32 = 1 << 13;
export const INVALID: u32 = 1 << 12;

const LONGEST_CODE = 15;
export const MOST_SYMBOLS = 288;
/** For each length of code, how many symbols have it, and those symbols in order. */
const COUNTS = memory.data(4 * (LONGEST_CODE + 1), 16);
const SYMBOLS = memory.data(2 * MOST_SYMBOLS * (LONGEST_CODE + 1), 2);

function countOf(length: i32): i32 {
  return load<i32>(4 * length, COUNTS);
}

/** Gives the longest length, or -1 unless the codes use up every string of bits. A lone code of one bit is allowed. */
function sortByLength(lengths: usize, symbolCount: i32): i32 {
  for (let offset = 0; offset < 4 * (LONGEST_CODE + 1); offset += 16) v128.store(offset, i32x4.splat(0), COUNTS);
  for (let symbol = 0; symbol < symbolCount; symbol++) {
    const length = i32(load<u8>(lengths + symbol));
    if (length == 0) continue;
    const count = countOf(length);
    store<u16>(2 * (length * MOST_SYMBOLS + count), symbol, SYMBOLS);
    store<i32>(4 * length, count + 1, COUNTS);
  }
  let unused = 1;
  let longest = 0;
  for (let length = 1; length <= LONGEST_CODE; length++) {
    unused = 2 * unused - countOf(length);
    if (countOf(length) > 0) longest = length;
  }
  return unused == 0 || (unused > 0 && longest <= 1) ? longest : -1;
}

/** Codes are packed from their highest bit, so an index is a code reversed. This adds one to such a code. */
function nextCode(code: u32, length: i32): u32 {
  const highestZero = (u32(1) << 31) >> clz(code ^ ((1 << length) - 1));
  return (code & (highestZero - 1)) | highestZero;
}

/** A table of n bits becomes one of n + 1 bits by saying everything twice. */
function double(table: usize, bytes: i32): void {
  if (bytes < 16) for (let at = table; at < table + bytes; at += 4) store<u32>(at + bytes, load<u32>(at));
  else for (let at = table; at < table + bytes; at += 16) v128.store(at + bytes, v128.load(at));
}

/**
 * `lengths` has a byte for each symbol, and `meanings` its entry without the length. Gives the number of bits that
 * index the table, at most `mostBits`, or -1 where the lengths make no code.
 */
export function buildTable(table: usize, mostBits: i32, lengths: usize, symbolCount: i32, meanings: usize): i32 {
  const longest = sortByLength(lengths, symbolCount);
  if (longest < 0) return -1;
  const bits = min(longest, mostBits);
  const moreBits = longest - bits;
  let code: u32 = 0;
  let prefix = u32.MAX_VALUE;
  let second = (1 << bits) - (1 << moreBits);
  store<u32>(table, INVALID);
  for (let length = 1; length <= longest; length++) {
    if (length <= bits) double(table, 2 << length);
    for (let i = 0, count = countOf(length); i < count; i++, code = inline.always(nextCode(code, length))) {
      const meaning = load<u32>(meanings + 4 * load<u16>(2 * (length * MOST_SYMBOLS + i), SYMBOLS));
      if (length <= bits) {
        store<u32>(table + 4 * code, meaning | length);
        continue;
      }
      if ((code & ((1 << bits) - 1)) != prefix) {
        prefix = code & ((1 << bits) - 1);
        second += 1 << moreBits;
        store<u32>(table + 4 * prefix, (second << 16) | LONGER | (moreBits << 8) | bits);
      }
      for (let index = i32(code >> bits); index < 1 << moreBits; index += 1 << (length - bits))
        store<u32>(table + 4 * (second + index), meaning | length);
    }
  }
  return bits;
}

export function extraBitsOf(entry: u32): u32 {
  return (entry >> 8) & 0xf;
}

/** The entry for a code that is longer than its table's index. */
export function follow(table: usize, entry: u32, next: u64): u32 {
  return load<u32>(table + 4 * ((entry >> 16) + (u32(next >> entry) & ((1 << extraBitsOf(entry)) - 1))));
}
