import { addMonths, GREGORIAN, isDate, SECONDS_A_DAY } from '../dataset/calendar';
import { DamagedError, UnsupportedError } from '../errors';

/** Code table 4.4, and table 4 of edition 1, which differs only at 13 and above. */
const MONTHS: Record<number, number | undefined> = { 3: 1, 4: 12, 5: 120, 6: 360, 7: 1200 };
const SHARED = { 0: 60, 1: 3600, 2: SECONDS_A_DAY, 10: 10_800, 11: 21_600, 12: 43_200, 254: 1 };
const SECONDS: Record<1 | 2, Record<number, number | undefined>> = {
  1: { ...SHARED, 13: 900, 14: 1800 },
  2: { ...SHARED, 13: 1 },
};

export function secondsOfUnit(edition: 1 | 2, unit: number): number | undefined {
  return SECONDS[edition][unit];
}

export function addUnits(edition: 1 | 2, time: number, count: number, unit: number): number {
  if (count === 0) return time;
  const [seconds, months] = [SECONDS[edition][unit], MONTHS[unit]];
  if (seconds) return time + count * seconds;
  if (months && Math.abs(count * months) < 1e6) return addMonths(GREGORIAN, time, count * months);
  throw new UnsupportedError(`a step of ${count} in the time unit ${unit}`);
}

/** When one field is, in seconds on the Gregorian count; NaN for what it lacks. A scan fills one of these for each field in turn. */
export class Times {
  run = NaN;
  valid = NaN;
  /** The length of the statistic's window, which ends at the valid time. */
  window = NaN;
}

/** Consecutive messages mostly share their day. */
let lastDay = { year: NaN, month: NaN, day: NaN, days: NaN };

/** NaN where these are no date. */
export function timeOf(year: number, month: number, day: number, hour: number, minute: number, second: number): number {
  if (year !== lastDay.year || month !== lastDay.month || day !== lastDay.day)
    lastDay = {
      year,
      month,
      day,
      days: isDate(GREGORIAN, year, month, day) ? GREGORIAN.daysTo(year, month, day) : NaN,
    };
  return hour > 24 || minute > 59 || second > 60
    ? NaN
    : lastDay.days * SECONDS_A_DAY + hour * 3600 + minute * 60 + second;
}

export function referenceTime(...parts: Parameters<typeof timeOf>): number {
  const time = timeOf(...parts);
  if (Number.isNaN(time)) throw new DamagedError(`its reference time reads ${parts.join('-')}`);
  return time;
}
