// What the decompressors share. A copy goes by whole vectors, so it may touch 16 bytes past its source and its target.

/** LZ4 and zstd stop at damage with a trap. */
export function demand(holds: bool): void {
  if (!holds) unreachable();
}

/** Sixteen bytes at a time, and at least once. */
export function copyAhead(target: usize, source: usize, length: usize): void {
  const end = target + length;
  do {
    v128.store(target, v128.load(source));
    target += 16;
    source += 16;
  } while (target < end);
}

/** For each distance below 16: which byte of its pattern each of a vector's is, and the pattern's longest whole run there. */
const PATTERNS = memory.data(16 * 16, 16);
const RUNS = memory.data(16);
for (let distance: u32 = 1; distance < 16; distance++) {
  for (let place: u32 = 0; place < 16; place++) store<u8>(PATTERNS + 16 * distance + place, place % distance);
  store<u8>(RUNS + distance, 16 - (16 % distance));
}

export function copyMatch(target: usize, distance: usize, length: usize): void {
  if (distance >= 16) return inline.always(copyAhead(target, target - distance, length));
  const pattern = v128.swizzle(v128.load(target - distance), v128.load(distance << 4, PATTERNS));
  const run = usize(load<u8>(distance, RUNS));
  const end = target + length;
  do {
    v128.store(target, pattern);
    target += run;
  } while (target < end);
}
