/** RFC 8878, 4.1.1. A table has eight bytes for each state. */
import { demand } from '../matches';
import { highestBit } from './bits';

/** The offsets in a state: its symbol or its value's base, the next state's base, and the bits that each adds. */
export const VALUE = 0;
export const NEXT = 4;
export const NEXT_BITS = 6;
export const VALUE_BITS = 7;

/** How many states each symbol has. One that has -1 has a single state, at the table's end. */
const COUNTS = memory.data(2 * 256);
const SEEN = memory.data(2 * 256);

/** The logarithm of the size of the table that `readTable` made last. */
export let accuracy: u32 = 0;

export function buildTable(table: usize, counts: usize, symbols: u32, log: u32): void {
  const size: u32 = 1 << log;
  let common = size;
  for (let symbol: u32 = 0; symbol < symbols; symbol++) {
    const count = i32(load<i16>(counts + 2 * symbol));
    store<u16>(SEEN + 2 * symbol, abs(count));
    if (count < 0) store<u32>(table + 8 * --common, symbol, VALUE);
  }
  const step = (size >> 1) + (size >> 3) + 3;
  let state: u32 = 0;
  for (let symbol: u32 = 0; symbol < symbols; symbol++) {
    for (let left = i32(load<i16>(counts + 2 * symbol)); left > 0; left--) {
      store<u32>(table + 8 * state, symbol, VALUE);
      do state = (state + step) & (size - 1);
      while (state >= common);
    }
  }
  for (let entry = table; entry < table + 8 * size; entry += 8) {
    const seen = SEEN + 2 * load<u32>(entry, VALUE);
    const rank = u32(load<u16>(seen));
    const bits = log - highestBit(rank);
    store<u16>(seen, rank + 1);
    store<u16>(entry, (rank << bits) - size, NEXT);
    store<u8>(entry, bits, NEXT_BITS);
  }
}

function peek(start: usize, position: u32, count: u32): u32 {
  return (load<u32>(start + (position >> 3)) >> (position & 7)) & ((1 << count) - 1);
}

/** Makes a table from its description, and gives the address after that. */
export function readTable(table: usize, start: usize, end: usize, mostSymbols: u32, mostLog: u32): usize {
  accuracy = peek(start, 0, 4) + 5;
  demand(accuracy <= mostLog);
  memory.fill(COUNTS, 0, 2 * mostSymbols);
  let position: u32 = 4;
  let symbol: u32 = 0;
  for (let left: u32 = 1 << accuracy; left > 0;) {
    demand(symbol < mostSymbols && start + (position >> 3) < end);
    const bits = highestBit(left + 1) + 1;
    const half: u32 = 1 << (bits - 1);
    // So many of the smallest values are written with a bit less.
    const shorter = half * 2 - 2 - left;
    let value = peek(start, position, bits);
    const isShort = (value & (half - 1)) < shorter;
    position += bits - u32(isShort);
    if (isShort) value &= half - 1;
    else if (value >= half) value -= shorter;
    const count = i32(value) - 1;
    store<i16>(COUNTS + 2 * symbol++, count);
    left -= abs(count);
    for (let more = count == 0; more && symbol < mostSymbols; position += 2) {
      symbol += peek(start, position, 2);
      more = peek(start, position, 2) == 3;
    }
  }
  const after = start + ((position + 7) >> 3);
  demand(after <= end);
  buildTable(table, COUNTS, symbol, accuracy);
  return after;
}
