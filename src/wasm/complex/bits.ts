// Big-endian bit fields of the data section, which lies at the start of the heap and is followed by spare bytes.

/** The second page: all that the module keeps fits in the first, and a constant address is free to add. */
export const HEAP: usize = 65_536;

/** Up to 32 bits. The shift comes in two steps because one of 64 would do nothing. */
export function bitsAt(position: u32, width: u32): u32 {
  const bytes = v128.load64_zero(HEAP + (position >> 3));
  const word = i64x2.extract_lane(i8x16.shuffle(bytes, bytes, 7, 6, 5, 4, 3, 2, 1, 0, 8, 9, 10, 11, 12, 13, 14, 15), 0);
  return u32(((u64(word) << (position & 7)) >> 1) >> (63 - width));
}

/** At any bit of a byte, a field of this width ends within the next byte. */
export const WIDEST_IN_LANES: u32 = 9;

/**
 * For each width and first bit, how eight fields get to the tops of eight 16-bit lanes: the two bytes of each lane, and
 * then the factors that shift them left. The next eight start `width` bytes on at the same bit, so the layout holds.
 */
const LAYOUTS = memory.data((WIDEST_IN_LANES + 1) * 8 * 32, 16);

export function layoutOf(position: u32, width: u32): usize {
  return LAYOUTS + 32 * (8 * width + (position & 7));
}

for (let width: u32 = 1; width <= WIDEST_IN_LANES; width++) {
  for (let first: u32 = 0; first < 8; first++) {
    for (let lane: u32 = 0; lane < 8; lane++) {
      const position = first + lane * width;
      const entry = layoutOf(first, width) + 2 * lane;
      store<u8>(entry, (position >> 3) + 1);
      store<u8>(entry, position >> 3, 1);
      store<u16>(entry, u32(1) << (position & 7), 16);
    }
  }
}

/** Fields without bits come out as zeros, by their factors. */
export function eightAt(byte: u32, layout: usize, width: u32): v128 {
  const pairs = i8x16.swizzle(v128.load(HEAP + byte), v128.load(layout));
  return i16x8.shr_u(i16x8.mul(pairs, v128.load(layout, 16)), 16 - width);
}
