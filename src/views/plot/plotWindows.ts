/** The stretch of time that each value is of, which decides between bars and a line. */
import { codeAt, placeAmong } from '../../dataset/axis';
import { SECONDS_A_DAY } from '../../dataset/calendar';
import type { Variable } from '../../dataset/dataset';
import type { Windows } from '../../dataset/timing';
import { isNamedRunning, isTotal, Trend } from '../../dataset/totals';
import type { Work } from '../../io/work';
import type { Course } from './course';
import type { Picked } from '../result/picked';
import type { Mark, Spans } from './types';
import { windowAt, windowsOf } from '../windows';
import { withDigits } from '../words';

export interface Shape {
  mark: Mark;
  spans?: Spans;
  /** For the title, such as "sum over 3 h". */
  words?: string;
}

const HOUR = 3600;
/** A bar whose window is unknown stands over its time and touches no other. This is its half, as a share of the step. */
const STEM = 0.3;

function describeLengths(shortest: number, longest: number): string {
  const inDays = shortest > SECONDS_A_DAY && shortest % SECONDS_A_DAY === 0 && longest % SECONDS_A_DAY === 0;
  const [from, to] = [shortest, longest].map((seconds) => withDigits(seconds / (inDays ? SECONDS_A_DAY : HOUR), 3));
  return `${from === to ? from : `${from} to ${to}`} ${inDays ? 'days' : 'h'}`;
}

function seemsRunning(places: Float64Array, lines: readonly { values: Float64Array }[]): boolean {
  const trend = new Trend();
  for (const { values } of lines) trend.add(places, values);
  return trend.seemsRunning;
}

function stemsAt(places: Float64Array): Spans {
  const halves = places.map(
    (place, i) =>
      STEM * Math.min(place - (places[i - 1] ?? -Infinity), (places[i + 1] ?? Infinity) - place, 31 * SECONDS_A_DAY),
  );
  return { starts: places.map((place, i) => place - halves[i]), ends: places.map((place, i) => place + halves[i]) };
}

export class PlotWindows {
  private constructor(
    private readonly picked: Picked,
    private readonly course: Course,
    private readonly stated: Map<Variable, Windows | undefined>,
  ) {}

  static async of(picked: Picked, course: Course, items: Int32Array, work: Work): Promise<PlotWindows> {
    const stated = new Map<Variable, Windows | undefined>();
    for (const item of items) {
      const { variable } = picked.pieceOf(item).array;
      if (!stated.has(variable)) stated.set(variable, await windowsOf(variable, work));
    }
    return new PlotWindows(picked, course, stated);
  }

  /** `items` are those of one line, and `lines` its values at each station. */
  shapeOf(items: Int32Array, places: Float64Array, lines: readonly { values: Float64Array }[]): Shape {
    const { picked, course } = this;
    const { quantity, variable, observed } = picked.pieceOf(items[0]).array;
    const { process } = variable.timing;
    const isDated = course.info.calendar !== undefined && !course.isOfRows;
    const mayBeBars = isDated && !observed && quantity.scale === 'absolute';
    if (course.edges) {
      const { edges } = course;
      const ends = places.map((place) => edges[placeAmong(edges, place) + 1]);
      const isSum = mayBeBars && quantity.longName.includes(', sum of the period');
      return isSum ? { mark: 'bars', spans: { starts: places, ends } } : { mark: 'line' };
    }

    const isAmount = process === 'sum' || (process === 'instant' && isTotal(quantity));
    const { spans, shortest, longest, doOverlap } = this.measure(items, isDated ? places : undefined);
    if (longest === 0) {
      if (!isAmount || !mayBeBars) return { mark: 'line' };
      if (isNamedRunning(quantity) || seemsRunning(places, lines))
        return { mark: 'line', words: 'seemingly a running total' };
      return { mark: 'bars', spans: stemsAt(places), words: 'over windows that the file does not state' };
    }
    const what = isAmount ? 'sum' : process === 'other' || process === 'instant' ? '' : process;
    const lengths = describeLengths(shortest, longest);
    const over = picked.options.deaccumulate ? `in steps of ${lengths}` : `${what} over ${lengths}`.trim();
    if (doOverlap) {
      const running = `running ${isAmount ? 'total' : what || 'value'}`;
      return { mark: 'line', words: `${running} over ${lengths}` };
    }
    const isRain = isAmount || (process === 'mean' && quantity.meaning.isPrecipitation);
    return mayBeBars && isRain ? { mark: 'bars', spans, words: over } : { mark: 'line', words: over };
  }

  /** In seconds. A window of no time, such as a run's first total has, is none. */
  private measure(
    items: Int32Array,
    places?: Float64Array,
  ): { spans: Spans; shortest: number; longest: number; doOverlap: boolean } {
    const { picked, course } = this;
    const [starts, ends] = [0, 1].map(() => new Float64Array(places?.length ?? 0).fill(NaN));
    let [shortest, longest] = [Infinity, 0];
    for (const item of items) {
      const windows = this.stated.get(picked.pieceOf(item).array.variable);
      const field = picked.fieldOf(item);
      const length = windows ? Math.round(HOUR * codeAt(windows, field)) : NaN;
      if (!windows || !(length > 0)) continue;
      [shortest, longest] = [Math.min(shortest, length), Math.max(longest, length)];
      if (!places) continue;
      const index = placeAmong(places, course.places[item]);
      const { start, end } = windowAt(windows, field, places[index]);
      starts[index] = start;
      ends[index] = end;
    }
    let [reached, doOverlap] = [-Infinity, false];
    for (let i = 0; i < starts.length; i++) {
      doOverlap ||= starts[i] < reached - 1;
      reached = Number.isNaN(ends[i]) ? reached : ends[i];
    }
    return { spans: { starts, ends }, shortest, longest, doOverlap };
  }
}
