import { isDate, SECONDS_A_DAY, toMillisecond, type Calendar } from '../dataset/calendar';
import { counted, InputError } from '../errors';
import type { Work } from '../io/work';
import type { PickOptions } from '../options/options';
import { zoneOf } from '../options/periods';
import { timesOfLocal } from '../options/zone';
import { clockReaderOf } from './clocks';
import { columnOf, findColumn } from './columns';
import type { Stations } from './stations';
import { parseTypedTime, type TypedTime } from './timeText';

/** The time of each row. Many rows share one, so each text is read once. */
export interface StationTimes {
  /** For each row, its place in `times`. */
  readonly indices: Int32Array;
  /** Seconds on the calendar's count; NaN where a row has no usable time. */
  readonly times: Float64Array;
  /** Where the column has only dates: the midnight in UTC of the day that starts at a time. */
  readonly dateOf?: (time: number) => number;
}

function textsOf(stations: Stations, at: string): (row: number) => string {
  const names = findColumn(stations, at) ? [at] : at.split(',').map((name) => name.trim());
  if (names.length > 2)
    throw new InputError(
      `"${at}" names ${names.length} columns of ${stations.name}; join them into one of times, or one of dates and one of times of day.`,
    );
  const [date, clock] = names.map((name) => columnOf(stations, name, 'times'));
  if (!clock) return date.at;
  const clockOf = clockReaderOf(stations, clock);
  return (row) => {
    const own = clockOf(clock.at(row));
    // A date whose time is missing is not midnight.
    return own && `${dateAlone(date.at(row))} ${own}`;
  };
}

function dateAlone(text: string): string {
  const typed = /^\d{5}$/.test(text.trim()) ? parseTypedTime(text) : undefined;
  return typed ? `${typed.year}-${typed.first}-${typed.second}` : text.trim().replace(/[T ]0?0:00(:00)?$/, '');
}

/** The whole column must tell day from month, or the user. */
function orderOf(
  all: (TypedTime | undefined)[],
  texts: string[],
  where: string,
  given: PickOptions['dateOrder'],
): 'dmy' | 'mdy' {
  if (given) return given;
  const find = (test: (typed: TypedTime) => boolean): string | undefined =>
    texts[all.findIndex((own) => own?.order === 'unknown' && test(own))];
  const [dayFirst, monthFirst] = [find(({ first }) => first > 12), find(({ second }) => second > 12)];
  if (dayFirst && monthFirst)
    throw new InputError(
      `${where} has dates with the day first ("${dayFirst}") and with the month first ("${monthFirst}"); write them all as 2024-03-30.`,
    );
  const doubtful = find(({ first, second }) => first !== second);
  if (dayFirst || monthFirst || !doubtful) return dayFirst ? 'dmy' : 'mdy';
  throw new InputError(
    `In ${where}, day and month cannot be told apart, as in "${doubtful}"; say which comes first (dmy or mdy).`,
    { dateOrder: null },
  );
}

/** Times that name no zone are in that of the options, or else UTC. */
export function stationTimes(
  stations: Stations,
  { at = '', dateOrder, timezone }: PickOptions,
  calendar: Calendar,
  work: Work,
): StationTimes {
  const [textAt, where, zone] = [textsOf(stations, at), `the column "${at}" of ${stations.name}`, zoneOf(timezone)];
  const [places, indices] = [new Map<string, number>(), new Int32Array(stations.count)];
  for (let row = 0, last = '\0', place = 0; row < indices.length; row++) {
    const text = textAt(row);
    if (text !== last) places.set(text, (place = places.get(text) ?? places.size));
    [last, indices[row]] = [text, place];
  }
  const texts = [...places.keys()];
  const all = texts.map(parseTypedTime);
  const order = orderOf(all, texts, where, dateOrder);
  const times = Float64Array.from(all, (typed, index) => {
    if (!typed) return NaN;
    const isDayFirst =
      (typed.order === 'unknown' || (typed.order === 'dmy' && dateOrder) ? order : typed.order) === 'dmy';
    const [month, day] = isDayFirst ? [typed.second, typed.first] : [typed.first, typed.second];
    if (!isDate(calendar, typed.year, month, day)) return NaN;
    const local = toMillisecond(calendar.daysTo(typed.year, month, day) * SECONDS_A_DAY + typed.seconds);
    if (!Number.isNaN(typed.offset)) return local - typed.offset;
    const found = timesOfLocal(zone, local);
    if (found.length > 1)
      work.warn(
        `"${texts[index].slice(0, 10)}" in ${where} has an hour that the clocks repeat; its rows need an offset, such as +01:00, and get no value (no_time).`,
      );
    return found.length === 1 ? found[0] : NaN;
  });

  let [unusable, first] = [0, -1];
  for (let row = indices.length - 1; row >= 0; row--)
    if (Number.isNaN(times[indices[row]])) [unusable, first] = [unusable + 1, row];
  const example = `such as "${texts[indices[first]]}" at point ${first}`;
  if (unusable === indices.length)
    throw new InputError(
      `No time in ${where} can be read, ${example}; write them as 2024-03-30 06:30, with a year of four digits.`,
    );
  if (unusable > 0)
    work.warn(
      `${counted(unusable, 'row')} in ${where} ${unusable > 1 ? 'have' : 'has'} no usable time, ${example}; such rows get no values.`,
    );
  if (all.some((typed) => typed?.hasClock)) return { indices, times };
  return { indices, times, dateOf: (time) => time + zone.offsetAt(time) };
}
