import type { Axis } from '../../dataset/axis';
import {
  addMonths,
  countedYear,
  findCalendar,
  GREGORIAN,
  isDate,
  SECONDS_A_DAY,
  toMillisecond,
  withYearZero,
  type Calendar,
} from '../../dataset/calendar';
import { text, type RawVariable } from '../raw/file';
import { afterUtcSeconds } from './leapSeconds';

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

const MONTHS = ['jan', 'feb', 'mar', 'apr', 'may', 'jun', 'jul', 'aug', 'sep', 'oct', 'nov', 'dec'];
/** Climatologies count from a year 0. So do those who start Julian days in -4712, and not in -4713. */
const ASTRONOMICAL = /^(0+(?!\d)|-4712-0?1-0?1(?!\d))/;

/** Ferret and GrADS write `15-JAN-1901`. */
function inDigits(date: string): string {
  return date.replace(
    /^(\d\d?)[- ]([a-z]{3})[a-z]*[- ](\d{4})/,
    (_, day: string, month: string, year: string) => `${year}-${MONTHS.indexOf(month) + 1}-${day}`,
  );
}

/** A date as UDUNITS and real files spell it, in seconds on the calendar's count. */
function parseReference(reference: string, calendar: Calendar): number {
  const parts = REFERENCE.exec(inDigits(reference.trim().toLowerCase()));
  if (!parts) return NaN;
  const [written, month, day] = (parts[1] ? parts.slice(1, 4) : parts.slice(4, 7)).map((part) => Number(part ?? 1));
  const year = countedYear(calendar, written);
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
  const named = findCalendar(calendarName);
  if (!named) return undefined;
  if (/^days? as %Y%m%d(\.%f)?$/.test(units)) return { calendar: withYearZero(named), toSeconds: absoluteDays(named) };
  const [, unitName = '', reference = ''] =
    /^(.+?)\s+(?:since|after|from|ref|@)\s+(.+)$/.exec(units.trim().toLowerCase()) ?? [];
  const unit = UNITS.find(([pattern]) => pattern.test(unitName))?.[1];
  const calendar = ASTRONOMICAL.test(inDigits(reference)) ? withYearZero(named) : named;
  const origin = parseReference(reference, calendar);
  if (unit === undefined || Number.isNaN(origin)) return undefined;
  if (typeof unit === 'number' && /^utc$/i.test(calendarName))
    return { calendar, toSeconds: (value) => afterUtcSeconds(origin, value * unit) };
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

function calendarNameOf(variable: RawVariable): string {
  return ['calendar', 'calendar_type', 'Calendar', 'CALENDAR'].map((name) => text(variable, name)).find(Boolean) ?? '';
}

export function timeUnitsOf(variable: RawVariable): TimeUnits | undefined {
  // A calendar that its attributes define has months that no name here stands for.
  if ('month_lengths' in variable.attributes && !calendarNameOf(variable)) return undefined;
  const [units, origin] = [text(variable, 'units'), text(variable, 'time_origin')];
  return parseTimeUnits(origin && !units.includes(' ') ? `${units} since ${origin}` : units, calendarNameOf(variable));
}

/** What a reader should know of the axis that a coordinate gave. */
export function timeCautionsOf(coordinate: RawVariable, { name, calendar }: Axis): string[] {
  const [units, calendarName] = [text(coordinate, 'units'), calendarNameOf(coordinate)];
  if (calendar)
    return /^tai$/i.test(calendarName)
      ? [`the ${name} is atomic time, which since 2017 is 37 seconds ahead of UTC`]
      : [];
  if (!/ since /i.test(units)) return [];
  const cause = findCalendar(calendarName)
    ? `not all its values are certain dates in "${units}"`
    : `Gridpick does not know the calendar "${calendarName}"`;
  return [`the ${name} stays a number, as ${cause}`];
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
