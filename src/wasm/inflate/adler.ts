const MODULUS: u64 = 65_521;
/** Few enough bytes that no lane overflows. */
const STRETCH: usize = 4096;
const WEIGHTS = memory.data<u16>([16, 15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1], 16);

function sumOfLanes(lanes: v128): u64 {
  const halves = i64x2.add(i64x2.extend_low_i32x4_u(lanes), i64x2.extend_high_i32x4_u(lanes));
  return i64x2.extract_lane(halves, 0) + i64x2.extract_lane(halves, 1);
}

/** RFC 1950, 8.2, sixteen bytes at a time: a byte adds to the second sum once for each place from it to the end. */
export function adler32(start: usize, end: usize): u32 {
  const firstWeights = v128.load(WEIGHTS);
  const lastWeights = v128.load(WEIGHTS, 16);
  let sum: u64 = 1;
  let sumOfSums: u64 = 0;
  let at = start;
  while (end - at >= 16) {
    const length = min(STRETCH, (end - at) & ~15);
    let sums = i32x4.splat(0);
    let earlierSums = sums;
    let weighted = sums;
    for (const stop = at + length; at < stop; at += 16) {
      const first = v128.load8x8_u(at);
      const last = v128.load8x8_u(at, 8);
      earlierSums = i32x4.add(earlierSums, sums);
      sums = i32x4.add(sums, i32x4.extadd_pairwise_i16x8_s(i16x8.add(first, last)));
      weighted = i32x4.add(
        weighted,
        i32x4.add(i32x4.dot_i16x8_s(first, firstWeights), i32x4.dot_i16x8_s(last, lastWeights)),
      );
    }
    sumOfSums = (sumOfSums + sum * length + 16 * sumOfLanes(earlierSums) + sumOfLanes(weighted)) % MODULUS;
    sum = (sum + sumOfLanes(sums)) % MODULUS;
  }
  for (; at < end; at++) {
    sum += load<u8>(at);
    sumOfSums += sum;
  }
  return u32(((sumOfSums % MODULUS) << 16) | (sum % MODULUS));
}
