/** The step of a range, as in `0..12..3` or `2024-05-01..2024-05-09..3h`. */
import { distinctCodes, median, type Axis } from '../dataset/axis';
import { JITTER_SECONDS } from '../dataset/calendar';
import { inBaseUnits } from '../dataset/units';
import { UsageError } from '../errors';

/** The share by which a level may be off that was typed with five digits, or added up in 32 bits. */
const ROUNDING = 2e-5;

/** A range with a step, along one axis. */
export interface Steps {
  readonly start: number;
  /** For each step that has one, its code. */
  readonly met: ReadonlySet<number>;
  /** The codes that seem meant for the other steps, but are too far off. */
  readonly missed: readonly number[];
  /** Whether the range holds any code, on its steps or not. */
  readonly isReached: boolean;
}

/** In the axis's codes, or NaN. */
function sizeOf(step: string, { texts, calendar, units }: Axis): number {
  const [, count, unit] = /^(\d*\.?\d+) ?(s|min|h|d)?$/.exec(step) ?? [];
  if (calendar && !texts) return Number(count) * (inBaseUnits(unit ?? '', 's') ?? NaN);
  return !texts && (!unit || unit === units) ? Number(count) : NaN;
}

function usualSpacing(sorted: Float64Array): number {
  return sorted.length > 1 ? median(sorted.slice(1).map((code, i) => code - sorted[i])) : Infinity;
}

/** `range` is the whole of what the user wrote. */
export function stepsAlong(
  axis: Axis,
  range: string,
  step: string,
  start: number,
  isWithin: (code: number) => boolean,
): Steps {
  const size = sizeOf(step, axis);
  if (!(size > 0)) {
    const remedy = axis.texts ? 'list its values' : `end it as in ..${axis.calendar ? '3h, ..1d or ..30min' : '3'}`;
    throw new UsageError(`"${range}" has no step that suits ${axis.name}; ${remedy}.`);
  }
  const codes = distinctCodes(axis.codes);
  const nearest = new Map<number, number>();
  for (const code of codes) {
    const target = start + size * Math.round((code - start) / size);
    if (Math.abs(code - target) < Math.abs((nearest.get(target) ?? Infinity) - target)) nearest.set(target, code);
  }

  const reach = usualSpacing(codes) / 2;
  const [met, missed] = [new Set<number>(), [] as number[]];
  for (const [target, code] of nearest) {
    if (!isWithin(axis.calendar ? target : code)) continue;
    const off = Math.abs(code - target);
    // The last time of a file must not pass for the first of the next.
    const isAmid = target > codes[0] && target < codes[codes.length - 1];
    const isOn = axis.calendar
      ? off < JITTER_SECONDS && (isAmid || off <= reach)
      : off < Math.min(reach, ROUNDING * (Math.abs(code) + size / 100));
    if (isOn) met.add(code);
    else if (off <= reach) missed.push(code);
  }
  return { start, met, missed, isReached: codes.some(isWithin) };
}
