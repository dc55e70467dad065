import { numbersAt } from '../../collections';
import { firstFrom } from '../../dataset/axis';
import { JITTER_SECONDS, SECONDS_A_DAY } from '../../dataset/calendar';
import type { StationTimes } from '../../stations/times';
import { anyInTurn } from '../time/lines';
import type { Series } from '../time/series';
import { stepsOf } from '../time/spacing';

/** For each of some times, the entries that its value is from, or -1, and the share of the later one. */
export interface Moments {
  readonly earlier: Int32Array;
  readonly later: Int32Array;
  readonly shares: Float64Array;
}

/** A number takes only a field that is within so many seconds. */
export type Between = 'linear' | 'nearest' | number;

/** Whether each of a line's fields stands for a day or more, so that a bare date can name one. */
export function isDaily({ valid, start, end }: Series, line: Int32Array): boolean {
  // A local day may have 23 hours.
  const isLong = (seconds: number): boolean => seconds > 0.9 * SECONDS_A_DAY;
  if (line.every((entry) => end[entry] > start[entry])) return line.every((entry) => isLong(end[entry] - start[entry]));
  return line.length > 1 && !anyInTurn([line], (before, entry) => !isLong(valid[entry] - valid[before]));
}

const startOfDay = (time: number): number => SECONDS_A_DAY * Math.floor(time / SECONDS_A_DAY);

/** Whether a line is of totals for which no window is stated or could be assumed. */
export function lacksWindows({ process, start }: Series, line: Int32Array): boolean {
  return process === 'sum' && line.length > 1 && line.every((entry) => Number.isNaN(start[entry]));
}

/** Daily totals at midnight UTC each hold their date. At another hour they may be of a local day, or end there. */
export function holdsWholeDates(series: Series, line: Int32Array): boolean {
  const { valid } = series;
  return (
    lacksWindows(series, line) &&
    line.every((entry) => valid[entry] - startOfDay(valid[entry]) < JITTER_SECONDS) &&
    anyInTurn([line], (before, entry) => startOfDay(valid[entry]) - startOfDay(valid[before]) === SECONDS_A_DAY)
  );
}

/** The time that finds each date's own field: its noon within windows, or else that of the field that bears the date. */
function timesOfDates(own: Float64Array, hasWindows: boolean, dates: Float64Array): Float64Array {
  return dates.map((date) => {
    const next = own[firstFrom(own, date)];
    return !hasWindows && next < date + SECONDS_A_DAY ? next : date + SECONDS_A_DAY / 2;
  });
}

/** `line` has the entries of one set of other labels, by time. A window holds its end, and not its start. */
export function momentsOf(
  series: Series,
  line: Int32Array,
  { times, dateOf }: Pick<StationTimes, 'times' | 'dateOf'>,
  between: Between,
): Moments {
  const { valid, start, end } = series;
  const [earlier, later] = [0, 1].map(() => new Int32Array(times.length).fill(-1));
  const shares = new Float64Array(times.length);
  const hasWindows = line.every((entry) => end[entry] > start[entry]);
  const own = numbersAt(line, (entry) => (hasWindows ? end : valid)[entry]);
  const steps = stepsOf(own);
  const isByDate = typeof between !== 'number' && holdsWholeDates(series, line);
  const dayOf = dateOf ?? (isByDate ? startOfDay : undefined);
  const wanted = dayOf && isDaily(series, line) ? timesOfDates(own, hasWindows, times.map(dayOf)) : times;
  wanted.forEach((time, index) => {
    const next = firstFrom(own, time);
    if (typeof between === 'number') {
      const near = time - own[next - 1] <= between ? next - 1 : next;
      const isOfDate = wanted !== times && hasWindows && start[line[near]] < time && time <= own[near];
      if (Math.abs(own[near] - time) <= between || isOfDate) earlier[index] = later[index] = line[near];
      return;
    }
    if (next === own.length || Number.isNaN(time)) return;
    const isHeld = own[next] === time || (hasWindows && start[line[next]] < time);
    if (isHeld) earlier[index] = later[index] = line[next];
    if (isHeld || hasWindows || next === 0 || own[next] - own[next - 1] > steps[next - 1]) return;
    const share = (time - own[next - 1]) / (own[next] - own[next - 1]);
    if (between === 'nearest') earlier[index] = later[index] = line[share <= 0.5 ? next - 1 : next];
    else [earlier[index], later[index], shares[index]] = [line[next - 1], line[next], share];
  });
  return { earlier, later, shares };
}
