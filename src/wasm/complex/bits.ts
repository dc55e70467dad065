// Big-endian bit fields of the data section, which lies at the start of the heap and is followed by spare bytes.

/** The second page: all that the module keeps fits in the first, and a constant address is cheap to add. */
export const HEAP: usize = 65_536;

/** Up to 32 bits. The shift comes in two steps because one of 64 would do nothing. */
export function bitsAt(position: u32, width: u32): u32 {
  const bytes = v128.load64_zero(position >> 3, HEAP);
  const word = i64x2.extract_lane(i8x16.shuffle(bytes, bytes, 7, 6, 5, 4, 3, 2, 1, 0, 8, 9, 10, 11, 12, 13, 14, 15), 0);
  return u32(((u64(word) << (position & 7)) >> 1) >> (63 - width));
}

/** At any bit of a byte, fields of these widths end within a lane of 16 and of 32 bits. */
export const WIDEST_OF_EIGHT: u32 = 9;
export const WIDEST_OF_FOUR: u32 = 25;

/**
 * For each width and first bit, how consecutive fields get to the tops of the lanes: 16 bytes that say where each byte
 * of a lane comes from, and then the factors that shift the lanes left. Fields without bits have factors of zero.
 */
const EIGHT_LAYOUTS = memory.data((WIDEST_OF_EIGHT + 1) * 8 * 32, 16);
const FOUR_LAYOUTS = memory.data((WIDEST_OF_FOUR + 1) * 8 * 32, 16);

function layoutOf(position: u32, width: u32): usize {
  return 32 * (8 * width + (position & 7));
}

function fillLayouts(layouts: usize, widest: u32, laneBytes: u32): void {
  for (let width: u32 = 1; width <= widest; width++) {
    for (let first: u32 = 0; first < 8; first++) {
      for (let lane: u32 = 0; lane < 16 / laneBytes; lane++) {
        const position = first + lane * width;
        const entry = layouts + layoutOf(first, width) + lane * laneBytes;
        for (let byte: u32 = 0; byte < laneBytes; byte++)
          store<u8>(entry + laneBytes - 1 - byte, (position >> 3) + byte);
        store<u8>(entry, u32(1) << (position & 7), 16);
      }
    }
  }
}

fillLayouts(EIGHT_LAYOUTS, WIDEST_OF_EIGHT, 2);
fillLayouts(FOUR_LAYOUTS, WIDEST_OF_FOUR, 4);

/** Eight fields, `skippedBytes` after `position`. Eight fields take `width` bytes, so the next have the same layout. */
export function eightAt(position: u32, skippedBytes: u32, width: u32): v128 {
  const layout = inline.always(layoutOf(position, width));
  const lanes = i8x16.swizzle(v128.load((position >> 3) + skippedBytes, HEAP), v128.load(layout, EIGHT_LAYOUTS));
  return i16x8.shr_u(i16x8.mul(lanes, v128.load(layout, EIGHT_LAYOUTS + 16)), 16 - width);
}

export function fourAt(position: u32, width: u32): v128 {
  const layout = inline.always(layoutOf(position, width));
  const lanes = i8x16.swizzle(v128.load(position >> 3, HEAP), v128.load(layout, FOUR_LAYOUTS));
  return i32x4.shr_u(i32x4.mul(lanes, v128.load(layout, FOUR_LAYOUTS + 16)), 32 - width);
}
