/** Wanted cells as readers take them, ascending and without repeats, and where each original entry is among them. */
export interface CellSet {
  cells: Int32Array;
  /** -1 where the entry was -1. */
  slots: Int32Array;
}

export function countBits(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/** Ranks the cells through a bitmap of the grid, which is linear where a sort of millions would not be. */
export function toCellSet(wanted: Int32Array, gridSize: number): CellSet {
  const marks = new Int32Array(Math.ceil(gridSize / 32));
  for (let i = 0; i < wanted.length; i++) if (wanted[i] >= 0) marks[wanted[i] >> 5] |= 1 << wanted[i];
  const before = new Int32Array(marks.length);
  let count = 0;
  for (let word = 0; word < marks.length; word++) {
    if (marks[word] === 0) continue;
    before[word] = count;
    count += countBits(marks[word]);
  }
  const cells = new Int32Array(count);
  for (let word = 0, at = 0; at < count; word++)
    for (let bits = marks[word]; bits !== 0; bits &= bits - 1) cells[at++] = 32 * word + 31 - Math.clz32(bits & -bits);
  const slots = new Int32Array(wanted.length);
  for (let i = 0; i < wanted.length; i++) {
    const cell = wanted[i];
    slots[i] = cell < 0 ? -1 : before[cell >> 5] + countBits(marks[cell >> 5] & ~(-1 << cell));
  }
  return { cells, slots };
}
