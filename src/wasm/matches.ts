/** What LZ4 and zstd share. Both stop at damage with a trap, and may touch 32 bytes past their input and output. */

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

export function copyMatch(target: usize, distance: usize, length: usize): void {
  if (distance >= 16) return inline.always(copyAhead(target, target - distance, length));
  if (distance == 1) {
    const repeated = v128.load8_splat(target - 1);
    for (let done: usize = 0; done < length; done += 16) v128.store(target + done, repeated);
    return;
  }
  const first = min<usize>(length, 16);
  for (let done: usize = 0; done < first; done++) store<u8>(target + done, load<u8>(target + done - distance));
  // The pattern also repeats at a multiple of its distance that is a whole vector back.
  if (length > 16) copyAhead(target + 16, target + 16 - ((15 + distance) / distance) * distance, length - 16);
}
