// A zlib stream (RFC 1950) of deflated blocks (RFC 1951), from memory to memory.
import { copyMatch } from '../matches';
import { adler32 } from './adler';
import { DISTANCE_SYMBOLS, DISTANCES, END_SYMBOL, LITERALS_AND_LENGTHS } from './alphabets';
import { buildTable, END, extraBitsOf, follow, INVALID, LITERAL, LONGER, MOST_SYMBOLS } from './huffman';

export const heap = __heap_base;

/** Each code that is longer than its table's index may need a second table, for the rest of its 15 bits. */
const LITERAL_BITS = 11;
const DISTANCE_BITS = 8;
const LITERAL_TABLE = memory.data(4 * ((1 << LITERAL_BITS) + (MOST_SYMBOLS << (15 - LITERAL_BITS))), 16);
const DISTANCE_TABLE = memory.data(4 * ((1 << DISTANCE_BITS) + (DISTANCE_SYMBOLS << (15 - DISTANCE_BITS))), 16);
const CODE_LENGTHS = memory.data(MOST_SYMBOLS + DISTANCE_SYMBOLS);
/** 3.2.7. */
const HEADER_SYMBOLS = 19;
const HEADER_ORDER = memory.data<u8>([16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15]);

/** These two are addresses in bits. */
let position: u32 = 0;
let inputEnd: u32 = 0;
let outputStart: usize = 0;
let output: usize = 0;
let outputEnd: usize = 0;
let literalBits = 0;
let distanceBits = 0;
/** Tiny streams mostly use the fixed codes, whose tables take longer to build than such a stream to inflate. */
let hasFixedCodes = false;

/** At least 57 bits, which hold a length and a distance with their extra bits. */
function bitsAt(at: u32): u64 {
  return load<u64>(at >> 3) >> (at & 7);
}

function read(count: u32): u32 {
  const value = u32(bitsAt(position)) & ((1 << count) - 1);
  position += count;
  return value;
}

function buildTables(literalCount: i32, distanceCount: i32): bool {
  literalBits = buildTable(LITERAL_TABLE, LITERAL_BITS, CODE_LENGTHS, literalCount, LITERALS_AND_LENGTHS);
  distanceBits = buildTable(DISTANCE_TABLE, DISTANCE_BITS, CODE_LENGTHS + literalCount, distanceCount, DISTANCES);
  return literalBits > 0 && distanceBits >= 0;
}

/** 3.2.6. */
function useFixedCodes(): bool {
  if (hasFixedCodes) return true;
  hasFixedCodes = true;
  memory.fill(CODE_LENGTHS, 8, MOST_SYMBOLS);
  memory.fill(CODE_LENGTHS + 144, 9, 112);
  memory.fill(CODE_LENGTHS + 256, 7, 24);
  memory.fill(CODE_LENGTHS + MOST_SYMBOLS, 5, DISTANCE_SYMBOLS);
  return buildTables(MOST_SYMBOLS, DISTANCE_SYMBOLS);
}

/** 3.2.7. The lengths have a code of their own, whose symbols are read as literals. */
function readCodes(): bool {
  hasFixedCodes = false;
  const literalCount = 257 + i32(read(5));
  const distanceCount = 1 + i32(read(5));
  const headerCount = 4 + i32(read(4));
  if (literalCount > 286 || distanceCount > 30) return false;
  for (let i = 0; i < HEADER_SYMBOLS; i++)
    store<u8>(CODE_LENGTHS + load<u8>(HEADER_ORDER + i), i < headerCount ? read(3) : 0);
  const bits = buildTable(LITERAL_TABLE, 7, CODE_LENGTHS, HEADER_SYMBOLS, LITERALS_AND_LENGTHS);
  if (bits <= 0) return false;

  const end = CODE_LENGTHS + literalCount + distanceCount;
  for (let at = CODE_LENGTHS; at < end;) {
    const entry = load<u32>(4 * (u32(bitsAt(position)) & ((1 << bits) - 1)), LITERAL_TABLE);
    if (entry & INVALID || position > inputEnd) return false;
    position += entry & 0xff;
    const symbol = entry >> 16;
    if (symbol < 16) {
      store<u8>(at++, symbol);
      continue;
    }
    const stop = at + (symbol == 16 ? 3 + read(2) : symbol == 17 ? 3 + read(3) : 11 + read(7));
    if (stop > end || (symbol == 16 && at == CODE_LENGTHS)) return false;
    for (const length = symbol == 16 ? load<u8>(at - 1) : 0; at < stop; at++) store<u8>(at, length);
  }
  return load<u8>(CODE_LENGTHS + END_SYMBOL) != 0 && buildTables(literalCount, distanceCount);
}

/** 3.2.4. */
function copyStored(): bool {
  position = (position + 7) & ~7;
  const length = read(16);
  if ((length ^ read(16)) != 0xffff || position + 8 * length > inputEnd || output + length > outputEnd) return false;
  memory.copy(output, position >> 3, length);
  output += length;
  position += 8 * length;
  return true;
}

/** The value of a length or a distance, whose code is at the bottom of `next`. */
function valueOf(entry: u32, next: u64): u32 {
  return (entry >> 16) + (u32(next >> entry) & ((1 << inline.always(extraBitsOf(entry))) - 1));
}

/** 3.2.3. Bounds are checked once a turn, which the spare bytes after the input and the output allow. */
function decodeSymbols(): bool {
  const literalMask = (1 << literalBits) - 1;
  const distanceMask = (1 << distanceBits) - 1;
  let at = position;
  let target = output;
  while (at <= inputEnd && target <= outputEnd) {
    let next = inline.always(bitsAt(at));
    let entry = load<u32>(4 * (u32(next) & literalMask), LITERAL_TABLE);
    if (entry & LITERAL) {
      // Literals come in runs, and one load has the bits of five.
      const last = target + 5;
      do {
        store<u8>(target++, entry >> 16);
        next >>= entry;
        at += entry & 0xff;
        entry = load<u32>(4 * (u32(next) & literalMask), LITERAL_TABLE);
      } while (entry & LITERAL && target < last);
      if (target == last) continue;
      next = inline.always(bitsAt(at));
    }
    if (entry & (LONGER | END | INVALID)) {
      if (entry & LONGER) entry = follow(LITERAL_TABLE, entry, next);
      if (entry & INVALID) return false;
      if (entry & END) {
        position = at + (entry & 0xff);
        output = target;
        return target <= outputEnd;
      }
      if (entry & LITERAL) {
        store<u8>(target++, entry >> 16);
        at += entry & 0xff;
        continue;
      }
    }
    const length = inline.always(valueOf(entry, next));
    const lengthBits = (entry & 0xff) + inline.always(extraBitsOf(entry));
    next >>= lengthBits;
    entry = load<u32>(4 * (u32(next) & distanceMask), DISTANCE_TABLE);
    if (entry & (LONGER | INVALID)) {
      if (entry & LONGER) entry = follow(DISTANCE_TABLE, entry, next);
      if (entry & INVALID) return false;
    }
    const distance = inline.always(valueOf(entry, next));
    at += lengthBits + (entry & 0xff) + inline.always(extraBitsOf(entry));
    if (distance > target - outputStart) return false;
    inline.always(copyMatch(target, distance, length));
    target += length;
  }
  return false;
}

function decodeBlock(type: u32): bool {
  if (type == 0) return copyStored();
  return (type == 1 ? useFixedCodes() : type == 2 && readCodes()) && decodeSymbols();
}

/**
 * Gives the number of bytes written, or -1 unless the stream is whole, fits and has the right checksum. The input must
 * lie in the first 256 MB, and both it and the output be followed by 288 spare bytes.
 */
export function inflate(input: usize, length: u32, target: usize, mostBytes: u32): i32 {
  const header = u32(bswap<u16>(load<u16>(input)));
  const isDeflate = (header & 0x8f00) == 0x0800;
  const needsDictionary = (header & 0x20) != 0;
  if (!isDeflate || needsDictionary || header % 31 != 0) return -1;
  position = 8 * u32(input + 2);
  inputEnd = 8 * u32(input + length);
  outputStart = output = target;
  outputEnd = target + mostBytes;
  for (let isLast = false; !isLast;) {
    isLast = read(1) == 1;
    if (position > inputEnd || !decodeBlock(read(2))) return -1;
  }
  const checksum = (position + 7) >> 3;
  const isWhole = checksum + 4 <= input + length;
  return isWhole && bswap<u32>(load<u32>(checksum)) == adler32(target, output) ? i32(output - target) : -1;
}
