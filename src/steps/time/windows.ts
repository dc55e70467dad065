import { valuesAt } from '../../collections';
import { JITTER_SECONDS, SECONDS_A_DAY } from '../../dataset/calendar';
import { hintsAtRunning, impliedProcess, isEmptiedEachStep, isNamedRunning, namedWindow } from '../../dataset/totals';
import { InputError } from '../../errors';
import type { Work } from '../../io/work';
import { anyInTurn, linesInTime } from './lines';
import { withNamedWindows } from './namedWindow';
import { HOUR, type Series } from './series';
import { stepsOf } from './spacing';

/** Of a timeline: whether its sums or means each hold the one before. */
export function isRunning(series: Series): boolean {
  const { quantity, process, start, end, countsFromRun } = series;
  if (process !== 'sum' && process !== 'mean') return false;
  const isAccumulated =
    (countsFromRun && !isEmptiedEachStep(quantity) && !namedWindow(quantity)) || isNamedRunning(quantity);
  if (isAccumulated && start.includes(NaN)) return true;
  return anyInTurn(linesInTime(series), (before, entry) => start[entry] < end[before]);
}

export function refuseRunning(series: Series, what: string): void {
  const { quantity, process } = series;
  if (isRunning(series))
    throw new InputError(
      `${quantity.name} is a running ${process === 'sum' ? 'total' : 'mean'}, whose windows overlap, and so cannot be ${what}; take each step’s own first.`,
      { deaccumulate: true },
    );
}

export function warnOfSeemingTotal({ quantity }: Series, work: Work): void {
  work.warn(
    `${quantity.name} seems to be a running total, but each value was taken as one step’s amount, which makes the result far too large. Its restart is 24h if it is ERA5-Land’s; if it is a forecast’s, take each step’s own first.`,
    { remedy: { deaccumulate: true, restart: 'never' } },
  );
}

function warnOfAssumed(series: Series, step: number, work: Work): void {
  const { quantity, process } = series;
  const opening = `The file does not say what times ${quantity.name} covers, so each value`;
  if (process !== 'sum') {
    if (step < SECONDS_A_DAY) work.warn(`${opening} was taken as the ${process} since the one before, as in ERA5.`);
  } else if (isEmptiedEachStep(quantity)) work.warn(`${opening} was taken as the total since the one before.`);
  else if (hintsAtRunning(quantity)) warnOfSeemingTotal(series, work);
  else if (step >= 28 * SECONDS_A_DAY)
    work.warn(`${opening} was taken as a whole total. ERA5’s monthly means are amounts a day, which do not add up.`);
  else {
    const taken =
      step >= SECONDS_A_DAY
        ? 'counts on the date that it bears'
        : `was taken as the total since the one before${step > HOUR ? ', though ERA5’s cover only one hour' : ', as in ERA5'}`;
    const others = step >= SECONDS_A_DAY ? 'or end at their times, as ERA5-Land’s at 00 UTC' : 'as in ERA5-Land';
    work.warn(`${opening} ${taken}. If they are running totals, ${others}, take each step’s own first.`, {
      remedy: { deaccumulate: true, restart: '24h' },
    });
  }
}

/** Times of shorter steps may be meant to the second. */
const SHORTEST_ROUNDED = 9 * 60;

/** A time some seconds off would put its window across the edge of a period. */
export function onMinute(time: number): number {
  const minute = 60 * Math.round(time / 60);
  return Math.abs(time - minute) < JITTER_SECONDS ? minute : time;
}

/** A window that ends here holds both its own stamp and the minute that was meant. */
export function throughMinute(time: number): number {
  return Math.max(time, onMinute(time));
}

/**
 * A timeline whose windows follow each other. Totals, and ECMWF's means and extremes, whose file states no windows are
 * taken to end at their times if they are less than a day apart. Daily ones are dated at the start of their day or within it.
 */
export function withWindows(series: Series, what: string, edgeOf: (time: number) => number, work: Work): Series {
  const { quantity, valid, process } = series;
  refuseRunning(series, what);
  if (!(process === 'sum' || process === impliedProcess(quantity)) || !series.start.includes(NaN)) return series;
  const named = withNamedWindows(series, edgeOf, work);
  if (named) return named;

  const [start, end, dated] = [series.start.slice(), series.end.slice(), valid.slice()];
  // Alone, 23:59:58 may close its own day. Beside times on the minute it is an early one, in whatever zone.
  const isAnyOnMinute = valid.some((time) => time - 60 * Math.floor(time / 60) < JITTER_SECONDS);
  let shortest = Infinity;
  for (const line of linesInTime(series)) {
    const steps = stepsOf(valuesAt(valid, line));
    for (let i = 0; i < line.length; i++) {
      const stamped = steps[Math.max(0, i - 1)];
      // A day that is some seconds short is still a day.
      const step = Math.abs(stamped - SECONDS_A_DAY) < 2 * JITTER_SECONDS ? SECONDS_A_DAY : stamped;
      if (!Number.isNaN(start[line[i]])) continue;
      if (step < shortest) shortest = step;
      if (step >= SECONDS_A_DAY && isAnyOnMinute) dated[line[i]] = end[line[i]] = throughMinute(valid[line[i]]);
      if (!(step < SECONDS_A_DAY)) continue;
      start[line[i]] = valid[line[i]] - step;
      end[line[i]] = valid[line[i]];
      if (step >= SHORTEST_ROUNDED) for (const edges of [start, end]) edges[line[i]] = edgeOf(edges[line[i]]);
    }
  }
  if (shortest < Infinity) warnOfAssumed(series, shortest, work);
  if (!dated.some((time, entry) => time > valid[entry])) return { ...series, start, end };
  work.warn(
    `Some times of ${quantity.name} are seconds before the minute that others are on, and were moved to it. If 23:59:59 closes its own day there, those values are now a day late; give the file time bounds.`,
  );
  return { ...series, start, end, valid: dated };
}
