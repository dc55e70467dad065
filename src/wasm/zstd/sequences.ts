/** RFC 8878, 3.1.1.3.2 and 3.1.1.4. */
import { copyAhead, copyMatch, demand } from '../matches';
import { firstPosition, topBits, windowAt } from './bits';
import { accuracy, buildTable, NEXT, NEXT_BITS, readTable, VALUE, VALUE_BITS } from './fse';
import { literals, literalsEnd } from './literals';

/** The three tables, each after the logarithm of its size. */
const RUNS = memory.data(8 + (8 << 9), 8) + 8;
const OFFSETS = memory.data(8 + (8 << 8), 8) + 8;
const MATCHES = memory.data(8 + (8 << 9), 8) + 8;
const UNSET: u32 = 255;
const BASES = memory.data(4 * 53, 4);

// prettier-ignore
const RUN_BITS = memory.data<u8>([
  0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 2, 2, 3, 3, 4, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16,
]);
// prettier-ignore
const OFFSET_BITS = memory.data<u8>([
  0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30, 31,
]);
// prettier-ignore
const MATCH_BITS = memory.data<u8>([
  0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0,
  1, 1, 1, 1, 2, 2, 3, 3, 4, 4, 5, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16,
]);
// prettier-ignore
const RUN_COUNTS = memory.data<i16>([
  4, 3, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 1, 1, 1, 2, 2, 2, 2, 2, 2, 2, 2, 2, 3, 2, 1, 1, 1, 1, 1, -1, -1, -1, -1,
]);
// prettier-ignore
const OFFSET_COUNTS = memory.data<i16>([
  1, 1, 1, 1, 1, 1, 2, 2, 2, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, -1, -1, -1, -1, -1, 0, 0, 0,
]);
// prettier-ignore
const MATCH_COUNTS = memory.data<i16>([
  1, 4, 3, 2, 2, 2, 2, 2, 2, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1,
  1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, -1, -1, -1, -1, -1, -1, -1,
]);

const PREDEFINED: u32 = 0;
const ONE_SYMBOL: u32 = 1;
const AS_BEFORE: u32 = 3;

let latest: usize = 0;
let earlier: usize = 0;
let earliest: usize = 0;

export function forgetSequences(): void {
  latest = 1;
  earlier = 4;
  earliest = 8;
  store<u8>(RUNS - 8, UNSET);
  store<u8>(OFFSETS - 8, UNSET);
  store<u8>(MATCHES - 8, UNSET);
}

function logOf(table: usize): u32 {
  return load<u8>(table - 8);
}

/** Puts the base of each state's values in place of its symbol. A symbol's values follow those of the one before. */
function addValues(table: usize, symbols: u32, bits: usize, least: u32): void {
  for (let symbol: u32 = 0; symbol < symbols; symbol++) {
    const count: u32 = load<u8>(bits + symbol);
    store<u32>(BASES + 4 * symbol, least);
    least += 1 << count;
  }
  for (let entry = table; entry < table + (8 << logOf(table)); entry += 8) {
    const symbol = load<u32>(entry, VALUE);
    store<u32>(entry, load<u32>(BASES + 4 * symbol), VALUE);
    store<u8>(entry, load<u8>(bits + symbol), VALUE_BITS);
  }
}

/** Gives the address after the table's description. */
function prepare(table: usize, mode: u32, at: usize, end: usize, symbols: u32, counts: usize, bits: usize): usize {
  if (mode == AS_BEFORE) {
    demand(logOf(table) != UNSET);
    return at;
  }
  let log: u32 = 0;
  if (mode == PREDEFINED) buildTable(table, counts, symbols, (log = table == OFFSETS ? 5 : 6));
  else if (mode == ONE_SYMBOL) {
    demand(at < end && u32(load<u8>(at)) < symbols);
    store<u64>(table, load<u8>(at++));
  } else {
    at = readTable(table, at, end, symbols, table == OFFSETS ? 8 : 9);
    log = accuracy;
  }
  store<u8>(table - 8, log);
  addValues(table, symbols, bits, table == RUNS ? 0 : table == OFFSETS ? 1 : 3);
  return at;
}

/** Values up to 3 name one of the last distances, and count from the second where no literal came between. */
function distanceOf(value: usize, run: usize): usize {
  const choice = value > 3 ? 4 : value - 1 + usize(run == 0);
  if (choice == 0) return latest;
  const distance = choice == 4 ? value - 3 : choice == 1 ? earlier : choice == 2 ? earliest : latest - 1;
  if (choice > 1) earliest = earlier;
  earlier = latest;
  return (latest = distance);
}

function copyLastLiterals(from: usize, output: usize, outputEnd: usize): usize {
  demand(literalsEnd - from <= outputEnd - output);
  memory.copy(output, from, literalsEnd - from);
  return output + literalsEnd - from;
}

function execute(count: u32, start: usize, end: usize, frame: usize, output: usize, outputEnd: usize): usize {
  let position = firstPosition(start, end);
  let ofRun = RUNS + 8 * topBits(windowAt(start, position), logOf(RUNS));
  let ofOffset = OFFSETS + 8 * topBits(windowAt(start, (position -= logOf(RUNS))), logOf(OFFSETS));
  let ofMatch = MATCHES + 8 * topBits(windowAt(start, (position -= logOf(OFFSETS))), logOf(MATCHES));
  position -= logOf(MATCHES);
  let literal = literals;
  while (true) {
    const offsetBits = u32(load<u8>(ofOffset, VALUE_BITS));
    const matchBits = u32(load<u8>(ofMatch, VALUE_BITS));
    const runBits = u32(load<u8>(ofRun, VALUE_BITS));
    let window = inline.always(windowAt(start, position));
    const offset = load<u32>(ofOffset, VALUE) + inline.always(topBits(window, offsetBits));
    const matched = load<u32>(ofMatch, VALUE) + inline.always(topBits(window << offsetBits, matchBits));
    position -= offsetBits + matchBits;
    window = inline.always(windowAt(start, position));
    const run = load<u32>(ofRun, VALUE) + inline.always(topBits(window, runBits));
    position -= runBits;

    const distance = inline.always(distanceOf(offset, run));
    demand(run <= literalsEnd - literal && run + matched <= outputEnd - output && distance - 1 < output + run - frame);
    inline.always(copyAhead(output, literal, run));
    inline.always(copyMatch(output + run, distance, matched));
    literal += run;
    output += run + matched;
    if (--count == 0) break;

    const toRun = u32(load<u8>(ofRun, NEXT_BITS));
    const toMatch = u32(load<u8>(ofMatch, NEXT_BITS));
    const toOffset = u32(load<u8>(ofOffset, NEXT_BITS));
    ofRun = RUNS + 8 * (u32(load<u16>(ofRun, NEXT)) + inline.always(topBits((window <<= runBits), toRun)));
    ofMatch = MATCHES + 8 * (u32(load<u16>(ofMatch, NEXT)) + inline.always(topBits((window <<= toRun), toMatch)));
    ofOffset = OFFSETS + 8 * (u32(load<u16>(ofOffset, NEXT)) + inline.always(topBits(window << toMatch, toOffset)));
    position -= toRun + toMatch + toOffset;
  }
  demand(position == 0);
  return copyLastLiterals(literal, output, outputEnd);
}

/** Writes a block from its literals and this section, and gives the end of the output. `frame` is where that began. */
export function readSequences(at: usize, end: usize, frame: usize, output: usize, outputEnd: usize): usize {
  let count = u32(load<u8>(at++));
  if (count == 255) {
    count = u32(load<u16>(at)) + 0x7f00;
    at += 2;
  } else if (count >= 128) count = ((count - 128) << 8) + load<u8>(at++);
  demand(count == 0 ? at == end : at < end);
  if (count == 0) return copyLastLiterals(literals, output, outputEnd);
  const modes = u32(load<u8>(at++));
  demand((modes & 3) == 0);
  at = prepare(RUNS, modes >> 6, at, end, 36, RUN_COUNTS, RUN_BITS);
  at = prepare(OFFSETS, (modes >> 4) & 3, at, end, 32, OFFSET_COUNTS, OFFSET_BITS);
  at = prepare(MATCHES, (modes >> 2) & 3, at, end, 53, MATCH_COUNTS, MATCH_BITS);
  return execute(count, at, end, frame, output, outputEnd);
}
