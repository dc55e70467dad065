/** A total whose long name has its window, as in "over the last 3 hours". */
import { valuesAt } from '../../collections';
import { JITTER_SECONDS, SECONDS_A_DAY } from '../../dataset/calendar';
import { namedWindow } from '../../dataset/totals';
import { InputError } from '../../errors';
import type { Work } from '../../io/work';
import { linesInTime } from './lines';
import { HOUR, type Series } from './series';
import { LONGER, stepsOf } from './spacing';

/** The share by which steps may steadily differ from the window. */
const DRIFT = 0.05;
/** The most whole seconds that one early and one late time can add to the steps between them, or take from them. */
const MOST_EXCESS = 2 * JITTER_SECONDS - 1;

const lengthText = (seconds: number): string =>
  seconds % HOUR === 0 ? `${seconds / HOUR}h` : seconds % 60 === 0 ? `${seconds / 60}min` : `${Math.round(seconds)}s`;

/** The first step at which the steps in a row have been off by more than jitter explains. */
function strayStep(series: Series, excessOf: (step: number) => number): number | undefined {
  for (const line of linesInTime(series)) {
    const steps = stepsOf(valuesAt(series.valid, line));
    for (let i = 1, excess = 0; i < line.length; i++) {
      if (!Number.isNaN(series.start[line[i]])) continue;
      excess = Math.max(0, excess + excessOf(steps[i - 1]));
      if (excess > MOST_EXCESS) return steps[i - 1];
    }
  }
  return undefined;
}

/** Whether that window is the one of all steps. A name outlives resampling, so it can confirm a window but never set one. */
function isConfirmed(series: Series, window: number, work: Work): boolean {
  const { quantity } = series;
  const fault = (step: number): string =>
    `By its long name ${quantity.name} covers ${lengthText(window)}, but it has steps of ${lengthText(step)}`;
  const short = strayStep(series, (step) => (1 - DRIFT) * window - step);
  if (short !== undefined)
    throw new InputError(
      `${fault(short)}, so its windows overlap; select its times as FROM..TO..${lengthText(window)}.`,
    );
  const long = strayStep(series, (step) => step - (1 + DRIFT) * window);
  if (long === undefined) return true;
  work.warn(
    `${fault(long)}. Each value was taken for a whole step, which is too little unless the file was summed to them.`,
  );
  return false;
}

/** Undefined unless the steps confirm a window of less than a day. */
export function withNamedWindows(series: Series, edgeOf: (time: number) => number, work: Work): Series | undefined {
  const window = series.process === 'sum' ? namedWindow(series.quantity) : undefined;
  if (!window || !isConfirmed(series, window, work) || window >= SECONDS_A_DAY) return undefined;
  const [start, end] = [series.start.slice(), series.end.slice()];
  for (const line of linesInTime(series)) {
    if (line.length < 2) continue;
    let before = -Infinity;
    for (const entry of line) {
      if (Number.isNaN(start[entry])) {
        end[entry] = window % 60 === 0 ? edgeOf(series.valid[entry]) : series.valid[entry];
        start[entry] = end[entry] - before <= LONGER * window ? before : end[entry] - window;
      }
      before = end[entry];
    }
  }
  return { ...series, start, end };
}
