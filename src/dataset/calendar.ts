export const SECONDS_A_DAY = 86_400;

/** Counts days from the calendar's own origin. Years are astronomical: there is a year 0. */
export interface Calendar {
  readonly name: string;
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
const JULIAN = withLeapDays('julian', (year) => Math.ceil(year / 4), -2);
const REFORM = GREGORIAN.daysTo(1582, 10, 15);

const STANDARD: Calendar = {
  name: 'standard',
  daysTo: (...date) => (GREGORIAN.daysTo(...date) >= REFORM ? GREGORIAN : JULIAN).daysTo(...date),
  dateOf: (days) => (days >= REFORM ? GREGORIAN : JULIAN).dateOf(days),
};
const NO_LEAP = withLeapDays('noleap', () => 0);
const ALL_LEAP = withLeapDays('all_leap', (year) => year);
const DAYS_360 = calendarOf('360_day', (year, month, day) => 360 * year + 30 * (month - 1) + day - 1);

/** CF section 4.4. */
const CALENDARS = new Map<string, Calendar>([
  ['standard', STANDARD],
  ['gregorian', STANDARD],
  ['proleptic_gregorian', GREGORIAN],
  ['julian', JULIAN],
  ['noleap', NO_LEAP],
  ['no_leap', NO_LEAP],
  ['365_day', NO_LEAP],
  ['365', NO_LEAP],
  ['all_leap', ALL_LEAP],
  ['366_day', ALL_LEAP],
  ['360_day', DAYS_360],
  ['360', DAYS_360],
]);

export function findCalendar(name: string): Calendar | undefined {
  return CALENDARS.get(
    name
      .trim()
      .toLowerCase()
      .replace(/_days$/, '_day') || 'standard',
  );
}

export function isDate(calendar: Calendar, year: number, month: number, day: number): boolean {
  return month >= 1 && month <= 12 && day >= 1 && calendar.dateOf(calendar.daysTo(year, month, day))[2] === day;
}

/** Seconds from the calendar's origin as `2024-03-01T00:00:00Z`, with milliseconds only where there are some. */
export function formatTime(calendar: Calendar, seconds: number): string {
  const milliseconds = Math.round(seconds * 1000);
  const days = Math.floor(milliseconds / (SECONDS_A_DAY * 1000));
  const [year, month, day] = calendar.dateOf(days);
  const clock = new Date(milliseconds - days * SECONDS_A_DAY * 1000).toISOString().slice(10).replace('.000', '');
  const pad = (value: number, width: number): string => String(value).padStart(width, '0');
  return `${year < 0 ? '-' : ''}${pad(Math.abs(year), 4)}-${pad(month, 2)}-${pad(day, 2)}${clock}`;
}

/** The inverse of `formatTime`; NaN for other text. */
export function parseTime(calendar: Calendar, text: string): number {
  const parts = /^(-?\d+)-(\d\d)-(\d\d)T(\d\d):(\d\d):([\d.]+)Z$/.exec(text)?.slice(1).map(Number);
  return parts
    ? calendar.daysTo(parts[0], parts[1], parts[2]) * SECONDS_A_DAY + parts[3] * 3600 + parts[4] * 60 + parts[5]
    : NaN;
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
