// The three coding passes of ITU-T T.800, annex D.
import { decode, setContext, startDecoder } from './arithmetic';
import {
  CENTRE,
  FIRST_REFINEMENT_CONTEXT,
  NEIGHBOURHOOD,
  RUN_CONTEXT,
  SIGN_CONTEXTS,
  SIGNIFICANCE_CONTEXTS,
  UNIFORM_CONTEXT,
} from './contexts';

/**
 * Passes go through stripes of four rows, a column at a time, and one 64-bit word has all that a column depends on.
 * Its low 18 bits say which of the 3 × 6 samples in and around it are significant, and the same bits of its upper half
 * which are negative. Shifted right by a sample's `place`, three times its row, it has that sample's neighbourhood at
 * the bottom and its own flags at these bits.
 */
const SIGNIFICANT: u32 = 4;
const VISITED: u32 = 18;
const REFINED: u32 = 19;
const NEGATIVE: u32 = 32;
/** A set of rows has the bits of their places. */
const ALL_ROWS: u32 = 0o1111;
const LAST_PLACE: u32 = 9;

/** Columns have a border of one, so neighbours need no bounds check. A block of 1024 × 4 has the most. */
const MOST_COLUMNS = 1026 * 3;
const COLUMNS = memory.data(MOST_COLUMNS * 8, 16);
/** Four for each column, in halves: where a lossy stream stops early, the middle of what is left is the best guess. */
const MAGNITUDES = memory.data(MOST_COLUMNS * 32, 16);

/** The block's bytes go here. */
export const heap = __heap_base;
/** The result, as doubles in rows. */
export const coefficients = memory.data(4096 * 8, 16);

/** The bytes from a column to the one below it. A column is known by its offset in `COLUMNS`. */
let stride: usize = 0;
let significanceContexts: usize = 0;

function magnitudeAt(column: usize, place: u32): usize {
  const row = (place + 3) >> 2;
  return MAGNITUDES + 4 * column + 8 * row;
}

function mark(column: usize, bits: u64): void {
  store<u64>(column, load<u64>(column, COLUMNS) | bits, COLUMNS);
}

function decodeSignificance(word: u64, place: u32): u32 {
  return inline.always(decode(load<u8>(significanceContexts + ((u32(word) >> place) & NEIGHBOURHOOD))));
}

/** Decodes the sample's sign and tells the columns around. Gives the bits to set in its own column. */
function becomeSignificant(column: usize, word: u64, place: u32, weight: u64): u64 {
  const around = word >> place;
  const entry = u32(load<u8>((u32(around) & 0xaa) | (u32(around >> (NEGATIVE + 1)) & 0x55), SIGN_CONTEXTS));
  const bits = (u64(inline.always(decode(entry >> 1)) ^ (entry & 1)) << NEGATIVE) | 1;
  store<u64>(inline.always(magnitudeAt(column, place)), 3 * weight);
  const own = bits << (place + SIGNIFICANT);
  inline.always(mark(column - 8, own << 1));
  inline.always(mark(column + 8, own >> 1));
  // The first row is the sixth of the stripe above, and the last is the first of the stripe below.
  const other = select<usize>(column - stride, column + stride, place == 0);
  const theirs = select<u64>(bits << 16, select<u64>(bits << 1, 0, place == LAST_PLACE), place == 0);
  inline.always(mark(other - 8, theirs << 1));
  inline.always(mark(other, theirs));
  inline.always(mark(other + 8, theirs >> 1));
  return own;
}

/** D.3.1: samples that are not significant, but have a neighbour that is. */
function propagate(first: usize, end: usize, rows: u32, weight: u64): void {
  for (let column = first; column < end; column += 8) {
    let word = load<u64>(column, COLUMNS);
    const inRow = u32(word) | (u32(word) >> 1) | (u32(word) >> 2);
    const open = rows & ~(u32(word) >> SIGNIFICANT);
    let left = open & (inRow | (inRow >> 3) | (inRow >> 6));
    if (!left) continue;
    do {
      const place = ctz(left);
      left &= left - 1;
      if (inline.always(decodeSignificance(word, place))) {
        word |= inline.always(becomeSignificant(column, word, place, weight));
        left |= open & (8 << place);
      }
      word |= u64(1) << (place + VISITED);
    } while (left);
    store<u64>(column, word, COLUMNS);
  }
}

/** D.3.3: samples that were significant before this bit plane. */
function refine(first: usize, end: usize, weight: u64): void {
  for (let column = first; column < end; column += 8) {
    const word = load<u32>(column, COLUMNS);
    const rows = ALL_ROWS & (word >> SIGNIFICANT) & ~(word >> VISITED);
    for (let left = rows; left; left &= left - 1) {
      const place = ctz(left);
      const around = word >> place;
      const context = select<u32>(2, u32((around & NEIGHBOURHOOD) != CENTRE), around & (1 << REFINED));
      const bit = u64(inline.always(decode(FIRST_REFINEMENT_CONTEXT + context)));
      const magnitude = inline.always(magnitudeAt(column, place));
      store<u64>(magnitude, load<u64>(magnitude) + (2 * bit - 1) * weight);
    }
    store<u32>(column, word | (rows << REFINED), COLUMNS);
  }
}

/** D.3.4: all other samples, with one decision for a whole column that has nothing significant near it. */
function cleanUp(first: usize, end: usize, rows: u32, weight: u64): void {
  for (let column = first; column < end; column += 8) {
    let word = load<u64>(column, COLUMNS);
    let left = rows & ~((u32(word) >> SIGNIFICANT) | (u32(word) >> VISITED));
    if (word == 0 && rows == ALL_ROWS) {
      if (!inline.always(decode(RUN_CONTEXT))) continue;
      const half = decode(UNIFORM_CONTEXT);
      const place = 3 * (2 * half + decode(UNIFORM_CONTEXT));
      word = becomeSignificant(column, word, place, weight);
      left &= ALL_ROWS << (place + 3);
    }
    for (; left; left &= left - 1) {
      const place = ctz(left);
      if (inline.always(decodeSignificance(word, place)))
        word |= inline.always(becomeSignificant(column, word, place, weight));
    }
    store<u64>(column, word & ~(u64(ALL_ROWS) << VISITED), COLUMNS);
  }
}

function firstColumn(row: i32): usize {
  return ((row >> 2) + 1) * stride + 8;
}

function writeRow(row: i32, width: i32): void {
  const place = 3 * (row & 3);
  for (let x = 0, column = firstColumn(row); x < width; x++, column += 8) {
    const magnitude = load<i64>(inline.always(magnitudeAt(column, place))) >> 1;
    const sign = -((load<i64>(column, COLUMNS) >> (place + SIGNIFICANT + NEGATIVE)) & 1);
    store<f64>(8 * (row * width + x), f64((magnitude ^ sign) - sign), coefficients);
  }
}

/** The block has at most 4096 samples and sides of 1024, and at most `3 * planes - 2` passes. */
export function decodeBlock(length: i32, width: i32, height: i32, orientation: i32, planes: i32, passes: i32): void {
  stride = 8 * (width + 2);
  significanceContexts = SIGNIFICANCE_CONTEXTS + 512 * orientation;
  const columnBytes = stride * (((height + 3) >> 2) + 2);
  memory.fill(COLUMNS, 0, columnBytes);
  memory.fill(MAGNITUDES + 4 * stride, 0, 4 * (columnBytes - 2 * stride));
  startDecoder(heap, length);
  // Table D.7.
  setContext(0, 4);
  setContext(RUN_CONTEXT, 3);
  setContext(UNIFORM_CONTEXT, 46);

  // The first plane has only its cleanup pass.
  for (let pass = 2; pass < passes + 2; pass++) {
    const weight = u64(1) << (planes - 1 - pass / 3);
    for (let top = 0; top < height; top += 4) {
      const first = firstColumn(top);
      const end = first + 8 * width;
      const rows = ALL_ROWS >> (3 * max(0, top + 4 - height));
      if (pass % 3 == 0) propagate(first, end, rows, weight);
      else if (pass % 3 == 1) refine(first, end, weight);
      else cleanUp(first, end, rows, weight);
    }
  }
  for (let row = 0; row < height; row++) writeRow(row, width);
}
