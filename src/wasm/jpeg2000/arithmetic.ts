// The MQ decoder of ITU-T T.800, annex C.

/** Table C.2, a state a place: the probability of the less likely symbol, and the next state after each outcome. */
// prettier-ignore
const PROBABILITY = memory.data<u16>([
  0x5601, 0x3401, 0x1801, 0x0ac1, 0x0521, 0x0221, 0x5601, 0x5401, 0x4801, 0x3801, 0x3001, 0x2401, 0x1c01, 0x1601,
  0x5601, 0x5401, 0x5101, 0x4801, 0x3801, 0x3401, 0x3001, 0x2801, 0x2401, 0x2201, 0x1c01, 0x1801, 0x1601, 0x1401,
  0x1201, 0x1101, 0x0ac1, 0x09c1, 0x08a1, 0x0521, 0x0441, 0x02a1, 0x0221, 0x0141, 0x0111, 0x0085, 0x0049, 0x0025,
  0x0015, 0x0009, 0x0005, 0x0001, 0x5601,
]);
const AFTER_LIKELY = memory.data<u8>([
  1, 2, 3, 4, 5, 38, 7, 8, 9, 10, 11, 12, 13, 29, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30, 31,
  32, 33, 34, 35, 36, 37, 38, 39, 40, 41, 42, 43, 44, 45, 45, 46,
]);
const AFTER_UNLIKELY = memory.data<u8>([
  1, 6, 9, 12, 29, 33, 6, 14, 14, 14, 17, 18, 20, 21, 14, 14, 15, 16, 17, 18, 19, 19, 20, 21, 22, 23, 24, 25, 26, 27,
  28, 29, 30, 31, 32, 33, 34, 35, 36, 37, 38, 39, 40, 41, 42, 43, 46,
]);
const STATE_COUNT = 47;
const CONTEXT_COUNT = 19;

/**
 * An entry for each state and likely symbol. Its top 16 bits are the probability, its lowest is the symbol, and bytes 1
 * and 2 are the numbers of the entries that follow a likely and an unlikely symbol. A context holds a whole entry.
 */
const ENTRIES = memory.data(2 * STATE_COUNT * 8, 8);
const CONTEXTS = memory.data(CONTEXT_COUNT * 8, 8);

for (let entry = 0; entry < 2 * STATE_COUNT; entry++) {
  const state = entry >> 1;
  const likely = entry & 1;
  const flips = i32(state == 0 || state == 6 || state == 14);
  const afterLikely = 2 * i32(load<u8>(AFTER_LIKELY + state)) + likely;
  const afterUnlikely = 2 * i32(load<u8>(AFTER_UNLIKELY + state)) + (likely ^ flips);
  const probability = u64(load<u16>(PROBABILITY + 2 * state));
  store<u64>(ENTRIES + 8 * entry, (probability << 48) | u64((afterUnlikely << 16) | (afterLikely << 8) | likely));
}

/** The registers A and C, with the bits that are compared at the top and `spareBits` of the stream below them. */
let interval: u64 = 0;
let code: u64 = 0;
let spareBits: u64 = 0;
/** The address of the last byte taken. */
let taken: usize = 0;

export function setContext(context: i32, state: i32): void {
  store<u64>(CONTEXTS + 8 * context, load<u64>(ENTRIES + 16 * state));
}

/** Figure C.19. Writes up to six bytes after the data, which stop the decoder as a marker does. */
export function startDecoder(data: usize, length: i32): void {
  memory.fill(data + length, 0xff, 6);
  for (let context = 0; context < CONTEXT_COUNT; context++) setContext(context, 0);
  taken = data;
  code = u64(load<u8>(data)) << 48;
  spareBits = 0;
  shiftWithInput(7);
  interval = u64(1) << 63;
}

/** Figures C.17 and C.18, but four bytes at a time where none of them follows 0xFF. */
function shiftWithInput(count: u64): void {
  do {
    code <<= spareBits;
    count -= spareBits;
    const four = load<u32>(taken);
    const hasFullByte = (~four - 0x01010101) & four & 0x80808080;
    const next = u64(load<u8>(taken, 1));
    if (!hasFullByte) {
      code += u64(bswap<u32>(load<u32>(taken, 1))) << 16;
      spareBits = 32;
      taken += 4;
    } else if ((four & 0xff) == 0xff && next > 0x8f) {
      code += u64(0xff) << 40;
      spareBits = 8;
    } else {
      spareBits = (four & 0xff) == 0xff ? 7 : 8;
      code += next << (48 - spareBits);
      taken++;
    }
  } while (count > spareBits);
  code <<= count;
  spareBits -= count;
}

/** Figures C.14 to C.16. The outcome cannot be predicted, so it is computed without a branch. */
export function decode(context: u32): u32 {
  const entry = load<u64>(8 * context, CONTEXTS);
  const probability = entry & (u64(0xffff) << 48);
  const rest = interval - probability;
  const before = code;
  const isUnlikely = u32(before < probability) ^ u32(rest < probability);
  const chosen = select<u64>(probability, rest, before < probability);
  const after = select<u64>(before, before - probability, before < probability);
  const shift = clz(chosen);
  const afterLikely = load<u64>(8 * u32(load<u8>(8 * context, CONTEXTS + 1)), ENTRIES);
  const afterUnlikely = load<u64>(8 * u32(load<u8>(8 * context, CONTEXTS + 2)), ENTRIES);
  const successor = select<u64>(afterUnlikely, afterLikely, isUnlikely);
  store<u64>(8 * context, select<u64>(successor, entry, shift != 0), CONTEXTS);
  interval = chosen << shift;
  if (shift <= spareBits) {
    code = after << shift;
    spareBits -= shift;
  } else {
    code = after;
    shiftWithInput(shift);
  }
  return (u32(entry) & 1) ^ isUnlikely;
}
