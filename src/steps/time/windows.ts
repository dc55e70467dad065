import { valuesAt } from '../../collections';
import { SECONDS_A_DAY } from '../../dataset/calendar';
import { InputError } from '../../errors';
import type { Work } from '../../io/work';
import { linesInTime, type Series } from './series';
import { stepsOf } from './spacing';
import { doWindowsOverlap } from './timeline';
import { isTotal } from './totals';

function runningTotal({ quantity }: Series, fault: string, what: string): InputError {
  return new InputError(`${quantity.name} ${fault}, and so cannot be ${what}; take each step’s own first.`, {
    deaccumulate: true,
  });
}

/**
 * A timeline whose windows follow each other. Totals less than a day apart whose file states no windows, as ERA5's in
 * NetCDF, are taken to end at their times. Daily ones are dated at the start of their day or within it.
 */
export function withWindows(series: Series, what: string, work: Work): Series {
  const { quantity, valid, run, process } = series;
  if (doWindowsOverlap(series)) throw runningTotal(series, 'has windows that overlap', what);
  const isUnstated = (entry: number): boolean => Number.isNaN(series.start[entry]);
  if (!(process === 'sum' || isTotal(quantity)) || !series.start.includes(NaN)) return series;
  if (
    /^accumulated/i.test(quantity.longName) ||
    (process === 'instant' && valid.some((time, entry) => time > run[entry]))
  )
    throw runningTotal(series, 'is a running total', what);

  const [start, end] = [series.start.slice(), series.end.slice()];
  let isAssumed = false;
  for (const line of linesInTime(series)) {
    const steps = stepsOf(valuesAt(valid, line));
    line.forEach((entry, i) => {
      const step = steps[Math.max(0, i - 1)];
      if (!isUnstated(entry) || !(step < SECONDS_A_DAY)) return;
      [start[entry], end[entry], isAssumed] = [valid[entry] - step, valid[entry], true];
    });
  }
  if (isAssumed)
    work.warn(
      `The file does not say what times ${quantity.name} covers, so each value was taken as the total since the one before, as in ERA5. If they are running totals, as in ERA5-Land, take each step’s own first.`,
      { remedy: { deaccumulate: true, restart: '24h' } },
    );
  return { ...series, process: 'sum', start, end };
}
