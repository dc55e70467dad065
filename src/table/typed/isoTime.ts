import { GREGORIAN, isDate, SECONDS_A_DAY } from '../../dataset/calendar';
import { parseOffset } from '../../options/zone';

export const MILLISECONDS_A_DAY = 1000 * SECONDS_A_DAY;

/** The finest part of a time that is worth showing. */
export const PRECISIONS = ['year', 'month', 'day', 'minute', 'second', 'millisecond'] as const;
export type Precision = (typeof PRECISIONS)[number];

export interface IsoTime {
  /** What the clock shows, in milliseconds since 1970. */
  clock: number;
  /** How many milliseconds it is ahead of UTC, where the text says. */
  offset?: number;
  precision: Precision;
}

const ISO = /^(\d{4})(?:-(\d\d)(?:-(\d\d)(?:[T ](\d\d):([0-5]\d)(?::([0-5]\d(?:\.\d{1,3})?))?(Z|[+-]\d\d:\d\d)?)?)?)?$/;
const DAYS_TO_1970 = GREGORIAN.daysTo(1970, 1, 1);

/** The start of the Gregorian day of that name, in milliseconds since 1970. */
export function startOfDay(year: number, month: number, day: number): number {
  return (GREGORIAN.daysTo(year, month, day) - DAYS_TO_1970) * MILLISECONDS_A_DAY;
}

export function precisionOf(milliseconds: number): Precision {
  return milliseconds % 60_000 === 0 ? 'minute' : milliseconds % 1000 === 0 ? 'second' : 'millisecond';
}

export function finer(first: Precision, second: Precision): Precision {
  return PRECISIONS.indexOf(first) > PRECISIONS.indexOf(second) ? first : second;
}

export function hasClock(precision: Precision): boolean {
  return finer(precision, 'day') !== 'day';
}

/** From `2024` to `2024-03-30T06:00:00+01:00`. Undefined for other text, and for a day that the real calendar lacks. */
export function readIsoTime(text: string): IsoTime | undefined {
  const [, year, month, day, hour, minute, second, zone]: (string | undefined)[] = ISO.exec(text) ?? [];
  const date = [Number(year), Number(month ?? 1), Number(day ?? 1)] as const;
  if (!year || !isDate(GREGORIAN, ...date) || Number(hour) > 23) return undefined;
  const start = startOfDay(...date);
  if (!hour) return { clock: start, precision: day ? 'day' : month ? 'month' : 'year' };
  const clock = start + Math.round(1000 * (3600 * Number(hour) + 60 * Number(minute) + Number(second ?? 0)));
  const offset = zone ? 1000 * parseOffset(zone) : undefined;
  return Number.isNaN(offset) ? undefined : { clock, offset, precision: precisionOf(clock) };
}
