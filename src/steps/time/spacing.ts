import { median } from '../../dataset/axis';

/** Months differ by less than this, and a lost step by more. */
export const LONGER = 1.5;

/**
 * For each of some ascending times, the step that the series has from there to the next. It is less than the distance to
 * the next where times are missing. A forecast's change to longer steps is no gap: it keeps to them, or ends.
 */
export function stepsOf(times: Float64Array): Float64Array {
  const apart = times.slice(1);
  for (let i = 0; i < apart.length; i++) apart[i] -= times[i];
  const usual = median(apart);
  const steps = new Float64Array(times.length).fill(NaN);
  for (let i = 0; i < apart.length; i++) {
    const before = i > 0 ? steps[i - 1] : usual;
    const isKept = apart[i + 1] === apart[i] && (apart[i + 2] ?? apart[i]) === apart[i];
    steps[i] = apart[i] <= LONGER * Math.max(before, usual) || isKept ? apart[i] : before;
  }
  steps[times.length - 1] = steps[times.length - 2] ?? NaN;
  return steps;
}
