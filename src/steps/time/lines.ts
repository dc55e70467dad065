/** A series' entries in the order of time, apart for each level and member. */
import { keep, memo } from '../../collections';
import { isConstant, isSameCode } from '../../dataset/axis';
import { orderOf } from '../../dataset/join';
import type { Series } from './series';

/** The entries with a valid time, in a line for each set of other labels and `keys`, and within it in the order of `within`. */
export function linesOf(series: Series, keys: Float64Array[], within: Float64Array[]): Int32Array[] {
  const { valid, others } = series;
  const ofLine = [...others.map(({ codes }) => codes), ...keys].filter((codes) => !isConstant(codes));
  const all = [...ofLine, ...within].map((codes) => ({ codes }));
  const dated = keep(orderOf(all, valid.length), (entry) => !Number.isNaN(valid[entry]));
  if (ofLine.length === 0) return dated.length > 0 ? [dated] : [];
  const lines: Int32Array[] = [];
  for (let first = 0, i = 1; i <= dated.length; i++) {
    let isSame = i < dated.length;
    for (let key = 0; isSame && key < ofLine.length; key++)
      isSame = isSameCode(ofLine[key][dated[i]], ofLine[key][dated[first]]);
    if (isSame) continue;
    lines.push(dated.subarray(first, i));
    first = i;
  }
  return lines;
}

const timelines = new WeakMap<Float64Array, Int32Array[]>();

/** A line by valid time for each set of other labels. Most steps ask for it several times. */
export function linesInTime(series: Series): Int32Array[] {
  return memo(timelines, series.valid, () => linesOf(series, [], [series.valid]));
}

/** Whether the test holds for any entry of the lines and the one before it. */
export function anyInTurn(lines: Int32Array[], test: (before: number, entry: number) => boolean): boolean {
  for (const line of lines) for (let i = 1; i < line.length; i++) if (test(line[i - 1], line[i])) return true;
  return false;
}
