import type { Range } from '../../src/views/types';

/**
 * The unbroken runs of a line, as indices. Of the values in one pixel it keeps the first, the lowest, the highest and
 * the last, which give the same picture as all of them would.
 */
export function runsOf(
  [first, end]: Range,
  pixelAt: (index: number) => number,
  valueAt: (index: number) => number,
  gaps: Uint8Array,
): number[][] {
  const runs: number[][] = [[]];
  let [pixel, opening, lowest, highest, closing] = [NaN, -1, -1, -1, -1];
  const flush = (): void => {
    const run = runs[runs.length - 1];
    for (const index of [opening, Math.min(lowest, highest), Math.max(lowest, highest), closing])
      if (opening >= 0 && index !== run.at(-1)) run.push(index);
    opening = -1;
  };
  for (let index = first; index < end; index++) {
    const value = valueAt(index);
    if (gaps[index]) {
      flush();
      if (runs[runs.length - 1].length > 0) runs.push([]);
    } else if (!Number.isNaN(value)) {
      const own = Math.floor(pixelAt(index));
      if (own !== pixel) flush();
      if (opening < 0) opening = lowest = highest = index;
      if (value < valueAt(lowest)) lowest = index;
      if (value > valueAt(highest)) highest = index;
      pixel = own;
      closing = index;
    }
  }
  flush();
  return runs.filter((run) => run.length > 0);
}
