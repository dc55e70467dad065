export const SECONDS_A_DAY = 86_400;
/** Loggers and radars stamp their times off by less than this. */
export const JITTER_SECONDS = 30;

/** Counts days from the calendar's own origin. It counts years astronomically, with a year 0, however it writes them. */
export interface Calendar {
  readonly name: string;
  /** Its dates are written without a year 0, so that -1 is the year before 1. */
  readonly skipsYearZero?: boolean;
  daysTo(year: number, month: number, day: number): number;
  dateOf(days: number): [year: number, month: number, day: number];
}

const DAYS_BEFORE_MONTH = [0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334];

function calendarOf(name: string, daysTo: Calendar['daysTo']): Calendar {
  const meanYear = (daysTo(4000, 1, 1) - daysTo(0, 1, 1)) / 4000;
  return {
    name,
    daysTo,
    dateOf(days) {
      let year = Math.floor((days - daysTo(0, 1, 1)) / meanYear) + 1;
      while (daysTo(year, 1, 1) > days) year--;
      let month = 12;
      while (daysTo(year, month, 1) > days) month--;
      return [year, month, days - daysTo(year, month, 1) + 1];
    },
  };
}

/** `leapsBefore` counts the leap days from year 0 to the start of a year. */
function withLeapDays(name: string, leapsBefore: (year: number) => number, shift = 0): Calendar {
  return calendarOf(name, (year, month, day) => {
    return 365 * year + leapsBefore(month > 2 ? year + 1 : year) + DAYS_BEFORE_MONTH[month - 1] + day - 1 + shift;
  });
}

export const GREGORIAN = withLeapDays(
  'proleptic_gregorian',
  (year) => Math.ceil(year / 4) - Math.ceil(year / 100) + Math.ceil(year / 400),
);
// The shift puts both on one count of days: Julian 5 October 1582 is Gregorian 15 October.
const JULIAN = { ...withLeapDays('julian', (year) => Math.ceil(year / 4), -2), skipsYearZero: true };
const REFORM = GREGORIAN.daysTo(1582, 10, 15);

const STANDARD: Calendar = {
  name: 'standard',
  skipsYearZero: true,
  daysTo: (...date) => (GREGORIAN.daysTo(...date) >= REFORM ? GREGORIAN : JULIAN).daysTo(...date),
  dateOf: (days) => (days >= REFORM ? GREGORIAN : JULIAN).dateOf(days),
};
const NO_LEAP = withLeapDays('noleap', () => 0);
const ALL_LEAP = withLeapDays('all_leap', (year) => year);
const DAYS_360 = calendarOf('360_day', (year, month, day) => 360 * year + 30 * (month - 1) + day - 1);

/** For a file that counts from a year 0, as climatologies do, though its calendar has none. */
export function withYearZero(calendar: Calendar): Calendar {
  return calendar.skipsYearZero ? calendarNamed(`${calendar.name} with a year 0`) : calendar;
}

const CALENDARS = new Map(
  [STANDARD, GREGORIAN, JULIAN, NO_LEAP, ALL_LEAP, DAYS_360]
    .flatMap((own) =>
      own.skipsYearZero ? [own, { ...own, name: `${own.name} with a year 0`, skipsYearZero: false }] : own,
    )
    .map((own) => [own.name, own]),
);

/** CF section 4.4, and how else files spell its names: in lower case, with only their letters and digits. */
const SPELLINGS: [RegExp, Calendar][] = [
  [/^(|standard|gregorian|mixed|(standard|mixed|julian)gregorian|gregorian(standard|julian))$/, STANDARD],
  [/^(prol[ea]ptic(gregorian)?|gregorianproleptic|iso(8601)?|utc|tai)$/, GREGORIAN],
  [/^julian$/, JULIAN],
  [/^((gregorian)?non?leap(years?|365)?|365(d|days?)?|commonyear)$/, NO_LEAP],
  [/^(all?leap|366(d|days?)?)$/, ALL_LEAP],
  [/^(360(d|days?)?|d360|thirtydaymonths|uniform30day)$/, DAYS_360],
];

export function findCalendar(name: string): Calendar | undefined {
  const bare = name.toLowerCase().replace(/[^a-z\d]|calendar/g, '');
  return SPELLINGS.find(([pattern]) => pattern.test(bare))?.[1];
}

/** The year that the calendar counts for one as it is written. */
export function countedYear({ skipsYearZero }: Calendar, written: number): number {
  return skipsYearZero && written < 0 ? written + 1 : written;
}

/** By the name that a `Calendar` has, which is how plain data refers to one. */
export function calendarNamed(name: string): Calendar {
  return CALENDARS.get(name) ?? STANDARD;
}

/** Whether two calendars give the same date to every time from `earliest` on. */
export function areAlikeCalendars(name: string, other: string, earliest: number): boolean {
  const areGregorian = [name, other].every((own) => own.startsWith(STANDARD.name) || own === GREGORIAN.name);
  return name === other || (areGregorian && earliest >= REFORM * SECONDS_A_DAY);
}

export function isDate(calendar: Calendar, year: number, month: number, day: number): boolean {
  return month >= 1 && month <= 12 && day >= 1 && calendar.dateOf(calendar.daysTo(year, month, day))[2] === day;
}

/** Times are kept to the millisecond, so that equal numbers and equal texts are the same thing. */
export function toMillisecond(seconds: number): number {
  return Math.round(seconds * 1000) / 1000;
}

const TWO_DIGITS = Array.from({ length: 60 }, (_, number) => String(number).padStart(2, '0'));
/** Consecutive times mostly share their day, and finding its date is the slow part. */
let lastDay = { calendar: GREGORIAN, days: NaN, text: '' };

/** `2024-03-01`. */
export function formatDay(calendar: Calendar, days: number): string {
  if (days === lastDay.days && calendar === lastDay.calendar) return lastDay.text;
  const [counted, month, day] = calendar.dateOf(days);
  const year = calendar.skipsYearZero && counted <= 0 ? counted - 1 : counted;
  const text = `${year < 0 ? '-' : ''}${String(Math.abs(year)).padStart(4, '0')}-${TWO_DIGITS[month]}-${TWO_DIGITS[day]}`;
  lastDay = { calendar, days, text };
  return text;
}

/** Seconds from the calendar's origin as `2024-03-01T00:00:00Z`, with milliseconds only where there are some. */
export function formatTime(calendar: Calendar, seconds: number): string {
  const milliseconds = Math.round(seconds * 1000);
  const days = Math.floor(milliseconds / (SECONDS_A_DAY * 1000));
  const rest = milliseconds - days * SECONDS_A_DAY * 1000;
  const second = Math.floor(rest / 1000);
  const clock = `${TWO_DIGITS[Math.floor(second / 3600)]}:${TWO_DIGITS[Math.floor(second / 60) % 60]}:${TWO_DIGITS[second % 60]}`;
  const fraction = rest % 1000 === 0 ? '' : `.${String(rest % 1000).padStart(3, '0')}`;
  return `${formatDay(calendar, days)}T${clock}${fraction}Z`;
}

/** The inverse of `formatTime`; NaN for other text. */
export function parseTime(calendar: Calendar, text: string): number {
  const parts = /^(-?\d+)-(\d\d)-(\d\d)T(\d\d):(\d\d):([\d.]+)Z$/.exec(text)?.slice(1).map(Number);
  if (!parts) return NaN;
  const [year, month, day, hour, minute, second] = parts;
  return toMillisecond(
    calendar.daysTo(countedYear(calendar, year), month, day) * SECONDS_A_DAY + hour * 3600 + minute * 60 + second,
  );
}

/** The same day and clock time some months later, or that month's last day if it is shorter. */
export function addMonths(calendar: Calendar, seconds: number, months: number): number {
  const days = Math.floor(seconds / SECONDS_A_DAY);
  const [year, month, day] = calendar.dateOf(days);
  const firstOf = (count: number): number =>
    calendar.daysTo(Math.floor(count / 12), count - 12 * Math.floor(count / 12) + 1, 1);
  const target = year * 12 + month - 1 + months;
  return seconds + (Math.min(firstOf(target) + day - 1, firstOf(target + 1) - 1) - days) * SECONDS_A_DAY;
}
