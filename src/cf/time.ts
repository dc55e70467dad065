import {
  addMonths,
  findCalendar,
  GREGORIAN,
  isDate,
  SECONDS_A_DAY,
  toMillisecond,
  type Calendar,
} from '../dataset/calendar';
import { text, type RawVariable } from './raw/file';

export interface TimeUnits {
  calendar: Calendar;
  /** Seconds on the calendar's count, or NaN where the value has no certain meaning. */
  toSeconds(value: number): number;
}

const UNITS: [RegExp, number | 'month' | 'year'][] = [
  [/^(nanosec(ond)?s?|ns)$/, 1e-9],
  [/^(microsec(ond)?s?|us|µs)$/, 1e-6],
  [/^(millisec(ond)?s?|ms|msecs?)$/, 1e-3],
  [/^(s|secs?|seconds?)$/, 1],
  [/^(mins?|minutes?)$/, 60],
  [/^(h|hrs?|hours?)$/, 3600],
  [/^(d|days?)$/, SECONDS_A_DAY],
  [/^weeks?$/, 7 * SECONDS_A_DAY],
  [/^common_years?$/, 365 * SECONDS_A_DAY],
  [/^(calendar[ _])?mon(th)?s?$/, 'month'],
  [/^(calendar[ _])?(yrs?|years?)$/, 'year'],
];

const DATE = String.raw`(?:(\d{4})(\d\d)(\d\d)|([+-]?\d{1,7})(?:[-/](\d{1,2})(?:[-/](\d{1,2}))?)?)`;
const CLOCK = String.raw`(?:(?:[t_]|\s+)(\d{1,2})(?::?(\d{1,2})(?::?(\d{1,2}(?:\.\d*)?))?)?)?`;
const ZONE = String.raw`\s*(?:z|utc|gmt|ut)?\s*(?:([+-]|(?<=\s))(\d{1,2})(?::?(\d\d))?)?`;
const REFERENCE = new RegExp(`^${DATE}${CLOCK}${ZONE}$`);

/** A date as UDUNITS and real files spell it, in seconds on the calendar's count. */
function parseReference(reference: string, calendar: Calendar): number {
  const parts = REFERENCE.exec(reference.trim().toLowerCase());
  if (!parts) return NaN;
  const [year, month, day] = (parts[1] ? parts.slice(1, 4) : parts.slice(4, 7)).map((part) => Number(part ?? 1));
  const [hour, minute, second, , zoneHours, zoneMinutes] = parts.slice(7).map((part) => Number(part ?? 0));
  if (!isDate(calendar, year, month, day) || hour > 24 || minute > 59 || second >= 61 || zoneHours > 14) return NaN;
  const zone = (parts[10] === '-' ? -1 : 1) * (zoneHours * 3600 + zoneMinutes * 60);
  return calendar.daysTo(year, month, day) * SECONDS_A_DAY + hour * 3600 + minute * 60 + second - zone;
}

/** CDO's absolute time: 20240301.5 is noon on the first of March. */
function absoluteDays(calendar: Calendar): TimeUnits['toSeconds'] {
  return (value) => {
    const date = Math.floor(value);
    const [year, month, day] = [Math.floor(date / 10_000), Math.floor(date / 100) % 100, date % 100];
    return isDate(calendar, year, month, day)
      ? Math.round((calendar.daysTo(year, month, day) + value - date) * SECONDS_A_DAY)
      : NaN;
  };
}

export function parseTimeUnits(units: string, calendarName: string): TimeUnits | undefined {
  const calendar = findCalendar(calendarName);
  if (!calendar) return undefined;
  if (/^days? as %Y%m%d(\.%f)?$/.test(units)) return { calendar, toSeconds: absoluteDays(calendar) };
  const [, unitName = '', reference = ''] =
    /^(.+?)\s+(?:since|after|from|ref|@)\s+(.+)$/.exec(units.trim().toLowerCase()) ?? [];
  const unit = UNITS.find(([pattern]) => pattern.test(unitName))?.[1];
  const origin = parseReference(reference, calendar);
  if (unit === undefined || Number.isNaN(origin)) return undefined;
  if (typeof unit === 'number') return { calendar, toSeconds: (value) => origin + value * unit };

  const months = unit === 'year' ? 12 : 1;
  if (calendar.name === '360_day')
    return { calendar, toSeconds: (value) => origin + value * months * 30 * SECONDS_A_DAY };
  // Elsewhere months differ in length, so only whole ones name a date.
  return {
    calendar,
    toSeconds: (value) =>
      Number.isInteger(value * months) && Math.abs(value) < 1e7 ? addMonths(calendar, origin, value * months) : NaN,
  };
}

export function timeUnitsOf(variable: RawVariable): TimeUnits | undefined {
  return parseTimeUnits(text(variable, 'units'), text(variable, 'calendar'));
}

/** About 300,000 years: beyond it a double no longer counts milliseconds. */
const FARTHEST_SECONDS = 9e12;

const ROUND_STEPS = [3600, 60, 1];

/** To the hour, the minute or the second, where the stored number cannot tell the time from that. */
function roundWithin(seconds: number, doubt: number): number {
  for (const size of ROUND_STEPS) {
    const rounded = Math.round(seconds / size) * size;
    if (Math.abs(seconds - rounded) <= Math.max(Math.min(doubt, size / 4), 0.005)) return rounded;
  }
  return toMillisecond(seconds);
}

/** Seconds on the calendar's count; undefined unless every value is a date or missing. An hour in 32-bit days is not 00:59:59.997. */
export function decodeTimes(
  values: ArrayLike<number>,
  { toSeconds }: TimeUnits,
  isSingle: boolean,
): Float64Array | undefined {
  const times = new Float64Array(values.length);
  const slightlyMore = 1 + (isSingle ? 2 ** -24 : 2 ** -50);
  for (let i = 0; i < values.length; i++) {
    const seconds = toSeconds(values[i]);
    if (!Number.isNaN(values[i]) && !(Math.abs(seconds) < FARTHEST_SECONDS)) return undefined;
    times[i] = roundWithin(seconds, Math.abs(toSeconds(values[i] * slightlyMore) - seconds) || 0);
  }
  return times;
}

/** Dates written as text, such as WRF's `2005-08-28_12:00:00`, on the Gregorian count. Undefined unless all are dates. */
export function decodeTextTimes(texts: string[]): Float64Array | undefined {
  const seconds = Float64Array.from(texts, (date) =>
    /^\d{4}-\d\d-\d\d/.test(date) ? parseReference(date, GREGORIAN) : NaN,
  );
  return seconds.some(Number.isNaN) ? undefined : seconds.map(toMillisecond);
}
