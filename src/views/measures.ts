/** Levels, leads and dates as people type them. */
import { calendarNamed, countedYear, isDate, SECONDS_A_DAY } from '../dataset/calendar';

export type MeasureKind = 'pressure' | 'length' | 'duration' | 'temperature';

export interface Unit {
  kind: MeasureKind;
  /** In hPa, metres, hours or kelvins. */
  size: number;
}

const UNITS: [RegExp, MeasureKind, number][] = [
  [/^(hpa|mb|mbars?|millibars?|hectopascals?)$/, 'pressure', 1],
  [/^(pa|pascals?)$/, 'pressure', 0.01],
  [/^kpa$/, 'pressure', 10],
  [/^(m|met(er|re)s?)$/, 'length', 1],
  [/^(cm|centimet(er|re)s?)$/, 'length', 0.01],
  [/^(km|kilomet(er|re)s?)$/, 'length', 1000],
  [/^(ft|feet)$/, 'length', 0.3048],
  [/^(h|hrs?|hours?)$/, 'duration', 1],
  [/^(mins?|minutes?)$/, 'duration', 1 / 60],
  [/^(s|seconds?)$/, 'duration', 1 / 3600],
  [/^(d|days?)$/, 'duration', 24],
  [/^(k|kelvins?)$/, 'temperature', 1],
];

export function unitOf(text: string): Unit | undefined {
  const found = UNITS.find(([pattern]) => pattern.test(text.trim().toLowerCase()));
  return found && { kind: found[1], size: found[2] };
}

/** No level of the air has more hPa, so a larger bare number is pascals. */
export const MOST_HECTOPASCALS = 1100;

/** Equal but for the rounding of a 32-bit coordinate, or of a change of units. */
export function isSameMeasure(a: number, b: number): boolean {
  return Math.abs(a - b) <= 2e-7 * Math.abs(b);
}

/** Year, month, day, hour, minute and second, as far as they were typed. */
export type DateParts = number[];

const MONTHS = 'january february march april may june july august september october november december'.split(' ');
const CLOCK = String.raw`(?:[t _,]+(\d\d?)(?::?(\d\d)(?::(\d\d(?:\.\d+)?))?)?)? ?(?:z|utc)?`;
const IN_FIGURES = new RegExp(String.raw`^(-?\d{4,5})(?:[-/](\d\d?)(?:[-/](\d\d?)${CLOCK})?)?$`);
const RUN_TOGETHER = /^(\d{4})(\d\d)(?:(\d\d)(?:[t _]?(\d\d)(\d\d)?)?)?z?$/;
const IN_WORDS = new RegExp(String.raw`^(?:(\d\d?) )?([a-z]{3,}) (?:(\d\d?),? )?(\d{4})${CLOCK}$`);

/** `2024-05-01 12`, `2024050112` or `1 May 2024 12:00`. A day and a month in figures before the year could be either way round. */
export function readDate(typed: string): DateParts | undefined {
  const text = typed.trim().toLowerCase().replace(/\s+/g, ' ');
  let parts: (string | undefined)[] | undefined = (IN_FIGURES.exec(text) ?? RUN_TOGETHER.exec(text))?.slice(1);
  const [, dayBefore, name, dayAfter, year, ...clock] = IN_WORDS.exec(text) ?? [];
  const month = name ? MONTHS.findIndex((own) => own.startsWith(name)) + 1 : 0;
  if (month > 0) parts = [year, String(month), dayBefore ?? dayAfter, ...clock];
  const end = parts?.indexOf(undefined) ?? -1;
  return parts?.slice(0, end < 0 ? undefined : end).map(Number);
}

/** The seconds of the year, day or minute that was typed. Undefined where the calendar has no such date. */
export function spanOfDate(calendarName: string, parts: DateParts): [first: number, end: number] | undefined {
  const calendar = calendarNamed(calendarName);
  const [written, month = 1, day = 1, hour = 0, minute = 0, second = 0] = parts;
  const year = countedYear(calendar, written);
  if (!isDate(calendar, year, month, day) || hour > 24 || minute > 59 || second >= 60) return undefined;
  const first = calendar.daysTo(year, month, day) * SECONDS_A_DAY + hour * 3600 + minute * 60 + second;
  if (parts.length > 2) return [first, first + [SECONDS_A_DAY, 3600, 60, 1][parts.length - 3]];
  const isToNewYear = parts.length === 1 || month === 12;
  return [first, (isToNewYear ? calendar.daysTo(year + 1, 1, 1) : calendar.daysTo(year, month + 1, 1)) * SECONDS_A_DAY];
}
