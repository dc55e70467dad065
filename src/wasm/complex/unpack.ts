// Templates 5.2 and 5.3. Sums in lanes wrap at 32 bits, which leaves only the sign of a 32-bit value in doubt.
import { bitsAt, eightAt, fourAt, HEAP, WIDEST_OF_EIGHT, WIDEST_OF_FOUR } from './bits';
import { batchEnd, lengthOf, reach, referenceBits, referenceOf, widthOf } from './groups';

export { setLengths, setReferences, setWidths } from './groups';
export const heap = HEAP;

enum Fault {
  None,
  Miscounted,
  TooWide,
  TooShort,
}

const WIDEST: u32 = 32;
/** A longer group's weights would not fit in signed 16-bit lanes. */
const LONGEST_IN_LANES: u32 = 32_767;
const LANE_NUMBERS = memory.data<u16>([0, 1, 2, 3, 4, 5, 6, 7], 16);

/** The next group: its number, the index of its first value, and the bit position of its offsets. */
let nextGroup: u32 = 0;
let nextIndex: u64 = 0;
let nextPosition: u32 = 0;
let bitCount: u32 = 0;

let order: u32 = 0;
/** Sums in 64 bits, and so one value at a time. */
let isWide: bool = false;
const FIRST_VALUES = memory.data(16, 8);
/** What was taken from every difference before packing. */
let minimum: i64 = 0;
let firstValuesSeen: u32 = 0;
let value: i64 = 0;
/** The step to `value`, or for first-order differences always 0. */
let slope: i64 = 0;

/** An order of 0 is no differencing. */
export function setDifferences(newOrder: u32, first: f64, second: f64, newMinimum: f64, wide: bool): void {
  isWide = wide;
  order = newOrder;
  store<i64>(FIRST_VALUES, i64(first));
  store<i64>(FIRST_VALUES, i64(second), 8);
  minimum = i64(newMinimum);
  firstValuesSeen = 0;
  value = slope = 0;
}

function add(packed: i64): void {
  const step =
    firstValuesSeen < order ? load<i64>(FIRST_VALUES + 8 * firstValuesSeen++) - value : slope + packed + minimum;
  value += step;
  slope = order == 2 ? step : 0;
}

/** True values are not negative, but some encoders round a few to just below zero. */
function result(): f64 {
  const isUnsigned = i32(value) < -(1 << 30) || (isWide && value >> 32 == 0);
  return isUnsigned ? f64(u32(value)) : f64(i32(value));
}

function sumOfLanes(lanes: v128): i32 {
  return (
    i32x4.extract_lane(lanes, 0) +
    i32x4.extract_lane(lanes, 1) +
    i32x4.extract_lane(lanes, 2) +
    i32x4.extract_lane(lanes, 3)
  );
}

/**
 * Adds up the batch's groups for as long as they end before `wanted`, and stops early at an unusual one. Nearly all of
 * a pick's time is spent here. A difference adds to the slope once, and to the value once for each place left in its
 * group. Both sums are linear, so the lanes keep their shares apart until the end.
 */
function sumGroupsBefore(wanted: u64): void {
  const zeros = i32x4.splat(0);
  const eights = i16x8.splat(8);
  const laneNumbers = v128.load(LANE_NUMBERS);
  let group = nextGroup;
  let valuesLeft = u32(wanted - nextIndex);
  let position = nextPosition;
  let sums = i32x4.replace_lane(zeros, 0, i32(slope));
  let sumsOfSums = zeros;
  for (; group < batchEnd; group++) {
    const length = inline.always(lengthOf(group));
    const width = inline.always(widthOf(group));
    if (length > min(valuesLeft, LONGEST_IN_LANES)) break;
    if (width > WIDEST_OF_FOUR) break;
    if (position + width * length > bitCount) break;
    const base = i32(minimum) + inline.always(referenceOf(group));
    sumsOfSums = i32x4.add(sumsOfSums, i32x4.mul(sums, i32x4.splat(length)));
    sumsOfSums = i32x4.add(sumsOfSums, i32x4.replace_lane(zeros, 0, base * ((length * (length + 1)) >> 1)));
    sums = i32x4.add(sums, i32x4.replace_lane(zeros, 0, base * length));
    // Lanes past the group's end have a weight of zero.
    let weights = i16x8.sub_sat_u(i16x8.splat(i16(length)), laneNumbers);
    let left = i32(length);
    if (width <= WIDEST_OF_EIGHT) {
      // Sixteen at a time take most groups in one turn, and a loop's end is hard to predict.
      let skipped: u32 = 0;
      do {
        const laterWeights = i16x8.sub_sat_u(weights, eights);
        const earlier = v128.and(inline.always(eightAt(position, skipped, width)), i16x8.gt_s(weights, zeros));
        const later = v128.and(
          inline.always(eightAt(position, skipped + width, width)),
          i16x8.gt_s(laterWeights, zeros),
        );
        sums = i32x4.add(sums, i32x4.extadd_pairwise_i16x8_s(i16x8.add(earlier, later)));
        sumsOfSums = i32x4.add(sumsOfSums, i32x4.dot_i16x8_s(earlier, weights));
        sumsOfSums = i32x4.add(sumsOfSums, i32x4.dot_i16x8_s(later, laterWeights));
        weights = i16x8.sub_sat_u(laterWeights, eights);
        skipped += 2 * width;
        left -= 16;
      } while (left > 0);
    } else {
      for (let at = position; left > 0; left -= 4, at += 4 * width) {
        const wideWeights = i32x4.extend_low_i16x8_u(weights);
        const offsets = v128.and(inline.always(fourAt(at, width)), i32x4.gt_s(wideWeights, zeros));
        sums = i32x4.add(sums, offsets);
        sumsOfSums = i32x4.add(sumsOfSums, i32x4.mul(offsets, wideWeights));
        weights = i16x8.sub_sat_u(weights, i16x8.splat(4));
      }
    }
    position += width * length;
    valuesLeft -= length;
  }
  value += sumOfLanes(order == 2 ? sumsOfSums : sums);
  slope = order == 2 ? sumOfLanes(sums) : 0;
  nextGroup = group;
  nextIndex = wanted - valuesLeft;
  nextPosition = position;
}

/**
 * The lowest offset of a group that means "missing". `missingCodes` is code table 5.5: how many of a width's highest
 * values do. A group without offsets is missing as a whole, by its reference.
 */
function firstMissing(width: u32, reference: u32, missingCodes: i64): i64 {
  if (width > 0) return (i64(1) << width) - missingCodes;
  return i64(reference) >= (i64(1) << referenceBits) - missingCodes ? 0 : 1;
}

/** The addresses of the next wanted index, of the end of those, and of the next result. */
let nextWanted: usize = 0;
let wantedEnd: usize = 0;
let nextResult: usize = 0;

/** Past the last, an index that no value has. */
function wantedIndex(): u64 {
  return nextWanted < wantedEnd ? u64(load<u32>(nextWanted)) : u64.MAX_VALUE;
}

function give(found: f64): void {
  store<f64>(nextResult, found);
  nextResult += 8;
  nextWanted += 4;
}

/** Without differencing, a value depends on its own group alone. */
function pickFromGroup(length: u64, width: u32, reference: u32, missing: i64): void {
  while (wantedIndex() < nextIndex + length) {
    const offset = bitsAt(nextPosition + u32(wantedIndex() - nextIndex) * width, width);
    give(i64(offset) < missing ? f64(reference) + f64(offset) : NaN);
  }
}

/** Missing values take no part in the sums. */
function sumGroup(length: u64, width: u32, reference: u32, missing: i64): void {
  let wanted = wantedIndex();
  for (let index = nextIndex, at = nextPosition; index < nextIndex + length; index++, at += width) {
    const offset = inline.always(bitsAt(at, width));
    if (i64(offset) < missing) inline.always(add(i64(reference) + i64(offset)));
    if (index != wanted) continue;
    give(i64(offset) < missing ? result() : NaN);
    if (nextWanted == wantedEnd) return;
    wanted = wantedIndex();
  }
}

/** Reads at least one group. */
function advance(missingCodes: u32): Fault {
  if (!reach(nextGroup)) return Fault.Miscounted;
  if (order > 0 && !isWide && missingCodes == 0 && firstValuesSeen == order) sumGroupsBefore(wantedIndex());
  if (nextGroup == batchEnd) return Fault.None;
  const length = u64(lengthOf(nextGroup));
  const width = widthOf(nextGroup);
  if (width > WIDEST) return Fault.TooWide;
  if (nextPosition + length * width > bitCount) return Fault.TooShort;
  const reference = referenceOf(nextGroup);
  const missing = firstMissing(width, reference, missingCodes);
  if (order > 0) sumGroup(length, width, reference, missing);
  else pickFromGroup(length, width, reference, missing);
  nextGroup++;
  nextIndex += length;
  nextPosition += u32(length) * width;
  return Fault.None;
}

/** `wanted` is the address of ascending 32-bit indices, and `results` of room for as many doubles. */
export function setWanted(wanted: usize, count: u32, results: usize): void {
  nextWanted = wanted;
  wantedEnd = wanted + 4 * count;
  nextResult = results;
}

/** The offsets lie between two bit positions. */
export function unpack(start: u32, end: u32, valueCount: u32, missingCodes: u32): Fault {
  nextGroup = 0;
  nextIndex = 0;
  nextPosition = start;
  bitCount = end;
  while (nextWanted < wantedEnd) {
    const fault = advance(missingCodes);
    if (fault != Fault.None) return fault;
  }
  // The remaining groups must make up the field, which with a damaged length they would not.
  let total = nextIndex;
  for (let group = nextGroup; reach(group); group++) total += lengthOf(group);
  return total == valueCount ? Fault.None : Fault.Miscounted;
}
