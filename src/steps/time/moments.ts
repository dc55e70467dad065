import { numbersAt } from '../../collections';
import type { Series } from './series';
import { stepsOf } from './spacing';

/** For each of some times, the entries that its value is from, or -1, and the share of the later one. */
export interface Moments {
  readonly earlier: Int32Array;
  readonly later: Int32Array;
  readonly shares: Float64Array;
}

/** `exact` takes only a field of that very time. */
export type Between = 'linear' | 'nearest' | 'exact';

/** How many of the ascending numbers are below one. */
function countBelow(sorted: Float64Array, number: number): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] < number) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** `line` has the entries of one set of other labels, by time. A window holds its end, and not its start. */
export function momentsOf(
  { valid, start, end }: Series,
  line: Int32Array,
  times: Float64Array,
  between: Between,
): Moments {
  const [earlier, later] = [0, 1].map(() => new Int32Array(times.length).fill(-1));
  const shares = new Float64Array(times.length);
  const hasWindows = line.every((entry) => end[entry] > start[entry]);
  const own = numbersAt(line, (entry) => (hasWindows ? end : valid)[entry]);
  const steps = stepsOf(own);
  times.forEach((time, index) => {
    const next = countBelow(own, time);
    if (next === own.length || Number.isNaN(time)) return;
    const isHeld = own[next] === time || (hasWindows && between !== 'exact' && start[line[next]] < time);
    if (isHeld) earlier[index] = later[index] = line[next];
    if (isHeld || hasWindows || between === 'exact' || next === 0 || own[next] - own[next - 1] > steps[next - 1])
      return;
    const share = (time - own[next - 1]) / (own[next] - own[next - 1]);
    if (between === 'nearest') earlier[index] = later[index] = line[share <= 0.5 ? next - 1 : next];
    else [earlier[index], later[index], shares[index]] = [line[next - 1], line[next], share];
  });
  return { earlier, later, shares };
}
