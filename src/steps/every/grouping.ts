import { numbersAt } from '../../collections';
import { SECONDS_A_DAY } from '../../dataset/calendar';
import type { Work } from '../../io/work';
import { RecipeBuilder, type Recipe } from '../../pick/derivedVariable';
import { anyInTurn, linesInTime } from '../time/lines';
import type { Series } from '../time/series';
import { LONGER, stepsOf } from '../time/spacing';
import type { Periods } from './periods';

/** Such values are mostly of a whole day, whose date a zone would move. */
function warnOfDates(series: Series, edges: Float64Array, work: Work): void {
  const { quantity, start, valid } = series;
  if (valid.length < 2 || !start.includes(NaN) || edges.every((edge) => edge % SECONDS_A_DAY === 0)) return;
  if (anyInTurn(linesInTime(series), (before, entry) => valid[entry] - valid[before] < SECONDS_A_DAY)) return;
  work.warn(
    `${quantity.name} has at most one value a day and no windows, so each counts at its very time, which may move it to another date; for daily values, leave out the time zone and use periods of whole days.`,
  );
}

/** The fields of each period, for each set of other labels. */
export interface Grouped {
  recipe: Recipe;
  periods: number[];
  isCovered: boolean[];
  /** Whether the step between instants changes within some period. */
  isUneven: boolean;
}

/** A month may be three days longer than the one before. */
const longestLike = (step: number): number => (step >= 28 * SECONDS_A_DAY ? step + 3 * SECONDS_A_DAY : step);

/** Whether times without windows leave no room for another, at either end of a period or between them. */
function fills(
  times: Float64Array,
  steps: Float64Array,
  first: number,
  next: number,
  from: number,
  to: number,
): boolean {
  if (
    next === first ||
    steps[first] > LONGER * (to - from) ||
    !(times[first] - from < steps[Math.max(0, first - 1)]) ||
    !(to - times[next - 1] <= longestLike(steps[next - 1]))
  )
    return false;
  for (let i = first; i < next - 1; i++) if (times[i + 1] - times[i] > steps[i]) return false;
  return true;
}

function lengthOf({ start, end }: Series, entries: Int32Array): number {
  let seconds = 0;
  for (let i = 0; i < entries.length; i++) seconds += end[entries[i]] - start[entries[i]];
  return seconds;
}

export function grouped(series: Series, { edges }: Periods, work: Work): Grouped {
  warnOfDates(series, edges, work);
  const { quantity, valid, start, end } = series;
  const [builder, periods, isCovered] = [new RecipeBuilder(), [] as number[], [] as boolean[]];
  const hasWindow = (entry: number): boolean => end[entry] > start[entry];
  let isUneven = false;
  for (const line of linesInTime(series)) {
    const times = numbersAt(line, (entry) => (hasWindow(entry) ? start[entry] : valid[entry]));
    let steps: Float64Array | undefined;
    let period = edges.findIndex((edge) => edge > times[0]) - 1;
    for (let first = 0, next = 0; first < line.length; first = next, period++) {
      const [from, to] = [edges[period], edges[period + 1]];
      while (next < line.length && times[next] < to) next++;
      const all = line.subarray(first, next);
      const held = next > first && end[line[next - 1]] > to ? all.filter((entry) => !(end[entry] > to)) : all;
      // The first period is seldom whole anyway, and a first total is often of the day before.
      if (held.length < all.length && (first > 0 || next === line.length))
        work.warn(
          `Some windows of ${quantity.name} reach from one period into the next. They count in neither, and those periods are partial; choose periods, or an offset for the time zone, that hold them whole.`,
        );
      builder.add(held, line[Math.min(first, line.length - 1)]);
      periods.push(period);
      const seconds = lengthOf(series, held);
      isCovered.push(
        seconds > 0
          ? seconds >= to - from
          : held === all && fills(times, (steps ??= stepsOf(times)), first, next, from, to),
      );
      if (steps && next > first + 1)
        isUneven ||= steps[next - 2] > LONGER * steps[first] || steps[first] > LONGER * steps[next - 2];
    }
  }
  return { recipe: builder.finish(), periods, isCovered, isUneven };
}
