// What each symbol of RFC 1951 means, as an entry of a table in huffman.ts.
import { END, INVALID, LITERAL, MOST_SYMBOLS } from './huffman';

export const END_SYMBOL = 256;
export const DISTANCE_SYMBOLS = 32;
export const LITERALS_AND_LENGTHS = memory.data(4 * MOST_SYMBOLS, 4);
export const DISTANCES = memory.data(4 * DISTANCE_SYMBOLS, 4);

/** 3.2.5: each range starts where the one before ends, and the extra bits grow by one every `period` symbols. */
function fillRanges(meanings: usize, count: i32, first: i32, period: i32): void {
  for (let symbol = 0, base = first; symbol < count; symbol++) {
    const extraBits = max(0, symbol / period - 1);
    store<u32>(meanings + 4 * symbol, (base << 16) | (extraBits << 8));
    base += 1 << extraBits;
  }
}

for (let symbol = 0; symbol < MOST_SYMBOLS; symbol++)
  store<u32>(LITERALS_AND_LENGTHS + 4 * symbol, symbol < END_SYMBOL ? (symbol << 16) | LITERAL : INVALID);
store<u32>(LITERALS_AND_LENGTHS + 4 * END_SYMBOL, END);
fillRanges(LITERALS_AND_LENGTHS + 4 * 257, 28, 3, 4);
store<u32>(LITERALS_AND_LENGTHS + 4 * 285, 258 << 16);

for (let symbol = 0; symbol < DISTANCE_SYMBOLS; symbol++) store<u32>(DISTANCES + 4 * symbol, INVALID);
fillRanges(DISTANCES, 30, 1, 2);
