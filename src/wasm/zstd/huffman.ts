/** RFC 8878, 4.2. */
import { demand } from '../matches';
import { firstPosition, highestBit, topBits, windowAt } from './bits';
import { accuracy, NEXT, NEXT_BITS, readTable, VALUE } from './fse';

const LONGEST_CODE: u32 = 11;
const MOST_WEIGHTS: u32 = 255;
const WEIGHTS = memory.data(MOST_WEIGHTS + 2);
const WEIGHT_STATES = memory.data(8 << 6, 8);
const STARTS = memory.data(4 * (LONGEST_CODE + 2), 4);
/** For any next bits: the length of their code, then its symbol. */
const CODES = memory.data(2 << LONGEST_CODE, 2);

/** Two states take turns until the stream runs out. Gives the number of weights. */
function decodeWeights(description: usize, end: usize): u32 {
  const start = readTable(WEIGHT_STATES, description, end, LONGEST_CODE + 2, 6);
  let position = firstPosition(start, end);
  let state = WEIGHT_STATES + 8 * topBits(windowAt(start, position), accuracy);
  let other = WEIGHT_STATES + 8 * topBits(windowAt(start, position - accuracy), accuracy);
  position -= 2 * accuracy;
  demand(position >= 0);
  let count: u32 = 0;
  while (position >= 0) {
    demand(count + 2 <= MOST_WEIGHTS);
    store<u8>(WEIGHTS + count++, load<u32>(state, VALUE));
    const bits = u32(load<u8>(state, NEXT_BITS));
    const next = u32(load<u16>(state, NEXT)) + topBits(windowAt(start, position), bits);
    position -= bits;
    state = other;
    other = WEIGHT_STATES + 8 * next;
  }
  store<u8>(WEIGHTS + count, load<u32>(state, VALUE));
  return count + 1;
}

function weightOf(symbol: u32): u32 {
  return load<u8>(WEIGHTS + symbol);
}

/** The last symbol's weight is the one that completes the code. */
function buildCodes(listed: u32): void {
  let total: u32 = 0;
  for (let symbol: u32 = 0; symbol < listed; symbol++) total += (1 << weightOf(symbol)) >> 1;
  const longest = highestBit(total) + 1;
  const rest: u32 = (1 << longest) - total;
  demand(total > 0 && longest <= LONGEST_CODE && popcnt(rest) == 1);
  store<u8>(WEIGHTS + listed, highestBit(rest) + 1);

  memory.fill(STARTS, 0, 4 * (LONGEST_CODE + 2));
  for (let symbol: u32 = 0; symbol <= listed; symbol++) {
    const weight = weightOf(symbol);
    const above = STARTS + 4 * (weight + 1);
    if (weight > 0) store<u32>(above, load<u32>(above) + (1 << (weight + LONGEST_CODE - longest)));
  }
  for (let at = STARTS + 4; at <= STARTS + 4 * LONGEST_CODE; at += 4) store<u32>(at, load<u32>(at) + load<u32>(at - 4));
  for (let symbol: u32 = 0; symbol <= listed; symbol++) {
    const weight = weightOf(symbol);
    if (weight == 0) continue;
    const first = load<u32>(STARTS + 4 * weight);
    const end = first + (1 << (weight + LONGEST_CODE - longest));
    for (let at = first; at < end; at += 2) store<u16>(CODES + at, (symbol << 8) | (longest + 1 - weight));
    store<u32>(STARTS + 4 * weight, end);
  }
}

/** Gives the address after the tree's description. */
export function readTree(start: usize, end: usize): usize {
  const header = u32(load<u8>(start++));
  const isCompressed = header < 128;
  const after = start + (isCompressed ? header : (header - 126) >> 1);
  demand(after <= end);
  for (let symbol: u32 = 0; symbol + 127 < header; symbol++)
    store<u8>(WEIGHTS + symbol, (u32(load<u8>(start + (symbol >> 1))) >> (symbol & 1 ? 0 : 4)) & 15);
  buildCodes(isCompressed ? decodeWeights(start, after) : header - 127);
  return after;
}

/** Writes a symbol, and gives the window after its code. */
function decodeSymbol(window: u64, target: usize): u64 {
  const code = u32(load<u16>(2 * usize(window >> (64 - LONGEST_CODE)), CODES));
  store<u8>(target, code >> 8);
  return window << u64(code);
}

/** The set bit at the window's foot counts the bits that were taken. */
function decodeFive(start: usize, position: i32, target: usize): i32 {
  let window = inline.always(windowAt(start, position)) | 1;
  window = inline.always(decodeSymbol(window, target));
  window = inline.always(decodeSymbol(window, target + 1));
  window = inline.always(decodeSymbol(window, target + 2));
  window = inline.always(decodeSymbol(window, target + 3));
  window = inline.always(decodeSymbol(window, target + 4));
  return position - i32(ctz(window));
}

function decodeRest(start: usize, position: i32, target: usize, end: usize): void {
  for (; target + 5 <= end; target += 5) position = decodeFive(start, position, target);
  for (; target < end; target++) position -= i32(ctz(decodeSymbol(windowAt(start, position) | 1, target)));
  demand(position == 0);
}

export function decodeOneStream(start: usize, end: usize, target: usize, count: usize): void {
  decodeRest(start, firstPosition(start, end), target, target + count);
}

/** The streams go side by side, since each symbol waits for the one before it in its own. */
export function decodeFourStreams(jumps: usize, end: usize, target: usize, count: usize): void {
  const first = jumps + 6;
  const second = first + load<u16>(jumps);
  const third = second + load<u16>(jumps, 2);
  const fourth = third + load<u16>(jumps, 4);
  const share = (count + 3) >> 2;
  demand(fourth < end && share * 3 <= count);
  let inFirst = firstPosition(first, second);
  let inSecond = firstPosition(second, third);
  let inThird = firstPosition(third, fourth);
  let inFourth = firstPosition(fourth, end);
  let at = target;
  for (const stop = target + count - 3 * share; at + 5 <= stop; at += 5) {
    inFirst = inline.always(decodeFive(first, inFirst, at));
    inSecond = inline.always(decodeFive(second, inSecond, at + share));
    inThird = inline.always(decodeFive(third, inThird, at + 2 * share));
    inFourth = inline.always(decodeFive(fourth, inFourth, at + 3 * share));
  }
  decodeRest(first, inFirst, at, target + share);
  decodeRest(second, inSecond, at + share, target + 2 * share);
  decodeRest(third, inThird, at + 2 * share, target + 3 * share);
  decodeRest(fourth, inFourth, at + 3 * share, target + count);
}
