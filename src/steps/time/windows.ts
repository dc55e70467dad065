import { valuesAt } from '../../collections';
import { SECONDS_A_DAY } from '../../dataset/calendar';
import { hintsAtRunning, impliedProcess, isEmptiedEachStep, isNamedRunning, namedWindow } from '../../dataset/totals';
import { InputError } from '../../errors';
import type { Work } from '../../io/work';
import { anyInTurn, linesInTime } from './lines';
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

/** The share by which steps may differ from a window on average. */
const DRIFT = 0.05;

/** Loggers and radars stamp their times some seconds off, which makes one step longer and the next shorter. */
const jitterOf = (window: number): number => Math.max(DRIFT * window, Math.min(59, 0.6 * window));

/** Of the steps of a timeline, in seconds. */
interface Spacing {
  shortest: number;
  longest: number;
  mean: number;
}

const lengthText = (seconds: number): string =>
  seconds % HOUR === 0 ? `${seconds / HOUR}h` : seconds % 60 === 0 ? `${seconds / 60}min` : `${Math.round(seconds)}s`;

/** Whether the window in its name is that of all steps. A name outlives resampling, so it can confirm a window but never set one. */
function isConfirmed({ quantity, process }: Series, { shortest, longest, mean }: Spacing, work: Work): boolean {
  const window = process === 'sum' ? namedWindow(quantity) : undefined;
  if (!window) return false;
  const fault = (step: number): string =>
    `By its long name ${quantity.name} covers ${lengthText(window)}, but it has steps of ${lengthText(step)}`;
  if (shortest < window - jitterOf(window) || mean < (1 - DRIFT) * window)
    throw new InputError(
      `${fault(shortest)}, so its windows overlap; select its times as FROM..TO..${lengthText(window)}.`,
    );
  if (longest <= window + jitterOf(window) && mean <= (1 + DRIFT) * window) return longest < SECONDS_A_DAY;
  work.warn(
    `${fault(longest)}. Each value was taken for a whole step, which is too little unless the file was summed to them.`,
  );
  return false;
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

/**
 * A timeline whose windows follow each other. Totals, and ECMWF's means and extremes, whose file states no windows are
 * taken to end at their times if they are less than a day apart. Daily ones are dated at the start of their day or within it.
 */
export function withWindows(series: Series, what: string, work: Work): Series {
  const { quantity, valid, process } = series;
  refuseRunning(series, what);
  if (!(process === 'sum' || process === impliedProcess(quantity)) || !series.start.includes(NaN)) return series;

  const [start, end] = [series.start.slice(), series.end.slice()];
  let [shortest, longest, sum, count] = [Infinity, 0, 0, 0];
  for (const line of linesInTime(series)) {
    const steps = stepsOf(valuesAt(valid, line));
    for (let i = 0; i < line.length; i++) {
      const step = steps[Math.max(0, i - 1)];
      if (!Number.isNaN(start[line[i]])) continue;
      if (step < shortest) shortest = step;
      if (step > longest) longest = step;
      // A line's first entry repeats the step of its second.
      if (i > 0) {
        sum += step;
        count++;
      }
      if (!(step < SECONDS_A_DAY)) continue;
      start[line[i]] = valid[line[i]] - step;
      end[line[i]] = valid[line[i]];
    }
  }
  const spacing = { shortest, longest, mean: sum / count || shortest };
  if (shortest < Infinity && !isConfirmed(series, spacing, work)) warnOfAssumed(series, shortest, work);
  return { ...series, start, end };
}
