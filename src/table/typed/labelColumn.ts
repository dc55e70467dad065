import { distinctCodes, labelOf, type Axis } from '../../dataset/axis';
import { areAlikeCalendars, calendarNamed, GREGORIAN, SECONDS_A_DAY } from '../../dataset/calendar';
import { isMemberAxis } from '../../dataset/members';
import type { Work } from '../../io/work';
import type { PickOptions } from '../../options/options';
import { cellText, type LabelColumn } from '../result';
import { finer, hasClock, precisionOf, readIsoTime, startOfDay, type Precision } from './isoTime';
import { textTyping, type TimeRules, type Typing, type Value } from './typing';

export interface TypedCodes {
  typing: Typing;
  /** Of a code that is not NaN. */
  convert: (code: number) => Value;
}

interface Times {
  /** NaN for a day that the real calendar lacks. */
  convert: (code: number) => number;
  precisionOf: (code: number) => Precision;
  zone: string;
}

/** Each of its days has a namesake in the real calendar. */
const NO_LEAP = 'noleap';
const LARGEST_INTEGER = 2 ** 31 - 1;

function instantsOf(calendarName: string): Times {
  const calendar = calendarNamed(calendarName);
  let day = { days: NaN, start: NaN };
  const convert = (code: number): number => {
    const days = Math.floor(code / SECONDS_A_DAY);
    if (days !== day.days) day = { days, start: startOfDay(...calendar.dateOf(days)) };
    return day.start + Math.round(1000 * (code - days * SECONDS_A_DAY));
  };
  return { convert, precisionOf: (code) => precisionOf(Math.round(1000 * code)), zone: 'UTC' };
}

/** A day, a month or a year is a date of its zone. Hours are instants, where the format has those. */
function periodsOf({ texts = [] }: Axis, { timezone }: PickOptions, { hasLocalPeriods }: TimeRules): Times {
  const periods = texts.map((text) => readIsoTime(String(text)));
  const areInstants = !hasLocalPeriods && periods.some((period) => period && hasClock(period.precision));
  return {
    convert: (code) => (periods[code]?.clock ?? NaN) - (areInstants ? (periods[code]?.offset ?? 0) : 0),
    precisionOf: (code) => periods[code]?.precision ?? 'year',
    zone: areInstants || !timezone ? 'UTC' : timezone,
  };
}

function asText(axis: Axis, codes: Float64Array): TypedCodes {
  const convert = (code: number): string => cellText(labelOf(axis, code));
  // Times are all about as long, and may be a million.
  return { typing: textTyping(Array.from(axis.texts ? codes : codes.subarray(0, 1), convert)), convert };
}

function asTimes(
  { name, axis }: LabelColumn,
  codes: Float64Array,
  options: PickOptions,
  rules: TimeRules,
  work: Work,
): TypedCodes {
  const { calendar: calendarName = '', texts, seconds } = axis;
  const text = asText(axis, codes);
  const inText = (reason: string, more: Pick<Typing, 'zone' | 'calendar'>): TypedCodes => {
    work.warn(`The column ${name} is written as text, since ${reason}.`);
    return { ...text, typing: { ...text.typing, ...more } };
  };
  if (texts && !seconds) return inText('the files count its times in different calendars', {});
  const earliest = (seconds ?? codes)[0] ?? Infinity;
  const isReal = areAlikeCalendars(calendarName, GREGORIAN.name, earliest);
  const calendar = isReal ? undefined : calendarName;
  if (!isReal && calendar !== NO_LEAP) {
    const days = calendarName.startsWith('standard') ? 'Julian dates, from before 1582' : `of the ${calendar} calendar`;
    return inText(`its times are ${days}`, { calendar });
  }
  const times = texts ? periodsOf(axis, options, rules) : instantsOf(calendarName);
  const { convert, zone } = times;
  const values = codes.map(convert);
  if (values.some(Number.isNaN)) return inText('some of its periods have no date in the real calendar', { calendar });
  if (values.some((value) => value < rules.range[0] || value >= rules.range[1]))
    return inText(rules.beyondRange, { zone, calendar });
  const twice = texts && distinctCodes(values).length < values.length;
  if (twice)
    work.warn(
      `The column ${name} has the clock times of ${zone}, and so has an hour twice where the clocks go back; to tell them apart, use UTC or an offset such as +01:00.`,
    );
  const precision = codes.reduce<Precision>(
    (most, code) => finer(most, times.precisionOf(code)),
    texts ? 'year' : 'minute',
  );
  return { typing: { type: 'time', precision, zone, calendar }, convert };
}

export function typedLabelColumn(column: LabelColumn, options: PickOptions, rules: TimeRules, work: Work): TypedCodes {
  const { axis } = column;
  const codes = distinctCodes(axis.codes);
  if (axis.calendar) return asTimes(column, codes, options, rules, work);
  if (axis.texts) return asText(axis, codes);
  // Any other label may have a fraction in the next file, whose column should be of the same type.
  const isWhole =
    isMemberAxis(axis) && codes.every((code) => Number.isInteger(code) && Math.abs(code) <= LARGEST_INTEGER);
  return { typing: { type: isWhole ? 'integer' : 'number' }, convert: (code) => code };
}
