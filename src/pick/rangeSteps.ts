/** The step of a range, as in `0..12..3` or `2024-05-01..2024-05-09..3h`. */
import { distinctCodes, median, type Axis } from '../dataset/axis';
import { inBaseUnits } from '../dataset/units';
import { UsageError } from '../errors';

/** Loggers and radars stamp their times some seconds off. */
const JITTER_SECONDS = 30;
/** The precision of a coordinate that was stored in 32 bits. */
const ROUNDING = 1e-6;

export interface Steps {
  readonly start: number;
  readonly size: number;
  /** The step that is nearest to a code. */
  nearest(code: number): number;
  isOnStep(code: number): boolean;
}

/** In the axis's codes, or NaN. */
function sizeOf(step: string, { texts, calendar, units }: Axis): number {
  const [, count, unit] = /^(\d*\.?\d+) ?(s|min|h|d)?$/.exec(step) ?? [];
  if (calendar && !texts) return Number(count) * (inBaseUnits(unit ?? '', 's') ?? NaN);
  return !texts && (!unit || unit === units) ? Number(count) : NaN;
}

function usualSpacing({ codes }: Axis): number {
  const sorted = distinctCodes(codes);
  return sorted.length > 1 ? median(sorted.slice(1).map((code, i) => code - sorted[i])) : Infinity;
}

/** `range` is the whole of what the user wrote. */
export function stepsAlong(axis: Axis, range: string, step: string, start: number): Steps {
  const size = sizeOf(step, axis);
  if (!(size > 0)) {
    const remedy = axis.texts ? 'list its values' : `end it as in ..${axis.calendar ? '3h, ..1d or ..30min' : '3'}`;
    throw new UsageError(`"${range}" has no step that suits ${axis.name}; ${remedy}.`);
  }
  // A step's neighbours along the axis must not pass for it.
  const farthest = Math.min(size, usualSpacing(axis)) / 2;
  const nearest = (code: number): number => start + size * Math.round((code - start) / size);
  const slackAt = (code: number): number =>
    Math.min(farthest, axis.calendar ? JITTER_SECONDS : ROUNDING * Math.max(Math.abs(code), size));
  return { start, size, nearest, isOnStep: (code) => Math.abs(code - nearest(code)) < slackAt(code) };
}

/** Of ascending codes, the nearest to each step that they reach but do not meet. `isWanted` says which steps count. */
export function nearMisses(steps: Steps, codes: Float64Array, isWanted: (step: number) => boolean): number[] {
  const closest = new Map<number, number>();
  for (const code of codes) {
    const step = steps.nearest(code);
    if (Math.abs(code - step) < Math.abs((closest.get(step) ?? Infinity) - step)) closest.set(step, code);
  }
  const margin = steps.size / 50;
  const isReached = (step: number): boolean => step > codes[0] - margin && step < codes[codes.length - 1] + margin;
  return [...closest].flatMap(([step, code]) =>
    isWanted(step) && isReached(step) && !steps.isOnStep(code) ? code : [],
  );
}
