/** One time as people type it. */
import { parseOffset } from '../options/zone';
import { plainText } from './angle';

export interface TypedTime {
  year: number;
  /** As written. Where the year leads or the month is named, they are the month and the day. */
  first: number;
  second: number;
  /** Whether they could be the day and the month. Dots, as in 30.03.2024, mean that order unless the user says otherwise. */
  order: 'mdy' | 'dmy' | 'unknown';
  seconds: number;
  hasClock: boolean;
  /** NaN where it names no zone. */
  offset: number;
}

const MONTHS = ['jan', 'feb', 'mar', 'apr', 'may', 'jun', 'jul', 'aug', 'sep', 'oct', 'nov', 'dec'];
const CLOCK = /^(\d\d?)(?:[:.h](\d\d)(?:[:.](\d\d(?:[.,]\d+)?))?)? ?(?:([ap])\.?m\.?)? ?(.*)$/i;
const RUN_TOGETHER = /^(\d\d?)(\d\d)(\d\d)?(?![\d:])/;
const JOIN = String.raw`(?:[T_]|,? +|$)(.*)$`;
const YEAR_FIRST = new RegExp(String.raw`^(\d{4})[-/.](\d\d?)[-/.](\d\d?)${JOIN}`, 'i');
const PACKED = /^(\d{4})(\d\d)(\d\d)[T_ ]?(.*)$/i;
const YEAR_LAST = new RegExp(String.raw`^(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4})${JOIN}`, 'i');
const DAY_THEN_NAME = new RegExp(String.raw`^(\d\d?)\.?[- ]?([a-z]{3})[a-z]*\.?[- ]?(\d{4})${JOIN}`, 'i');
const NAME_THEN_DAY = new RegExp(String.raw`^([a-z]{3})[a-z]*\.? (\d\d?),? (\d{4})${JOIN}`, 'i');
/** Excel counts days from the last of 1899, less the leap day that it gives 1900. These are 1927 to 2119. */
const SERIAL = /^[1-7]\d{4}(?:[.,]\d+)?$/;
const EXCEL_EPOCH = Date.UTC(1899, 11, 30);

function clockOf(text: string): Pick<TypedTime, 'seconds' | 'offset'> | undefined {
  if (text === '' || /^(Z|UTC|GMT)$/i.test(text)) return { seconds: 0, offset: text ? 0 : NaN };
  // 0630 is not 6 o'clock in a zone "30".
  const parts = CLOCK.exec(text.replace(RUN_TOGETHER, (_, h: string, m: string, s = '00') => `${h}:${m}:${s}`));
  if (!parts) return undefined;
  const [hour, minute, second] = parts.slice(1, 4).map((part) => Number(part?.replace(',', '.') ?? 0));
  const [half, zone] = parts.slice(4);
  const offset = zone ? parseOffset(zone) : NaN;
  const seconds = 3600 * (half ? (hour % 12) + (/p/i.test(half) ? 12 : 0) : hour) + 60 * minute + second;
  const isClock = minute < 60 && second < 61 && seconds <= 86_400 && !(half && hour > 12);
  return isClock && !(zone && Number.isNaN(offset)) ? { seconds, offset } : undefined;
}

/** Undefined for text that is no time. A year of two digits could be of any century, and is none. */
export function parseTypedTime(given: string): TypedTime | undefined {
  const text = /[^ -~]/.test(given) ? plainText(given).replace(/\s/g, ' ').trim() : given.trim();
  if (SERIAL.test(text)) {
    const date = new Date(EXCEL_EPOCH + Math.round(Number(text.replace(',', '.')) * 86_400) * 1000);
    return parseTypedTime(date.toISOString().slice(0, text.length > 5 ? -1 : 10));
  }
  const made = (
    year: string,
    first: number | string,
    second: string,
    order: TypedTime['order'],
    rest: string,
  ): TypedTime | undefined => {
    const clock = clockOf(rest);
    return (
      clock && {
        year: Number(year),
        first: Number(first),
        second: Number(second),
        order,
        hasClock: rest !== '',
        ...clock,
      }
    );
  };
  const monthOf = (name: string): number => MONTHS.indexOf(name.toLowerCase()) + 1;
  let parts = YEAR_FIRST.exec(text) ?? PACKED.exec(text);
  if (parts) return made(parts[1], parts[2], parts[3], 'mdy', parts[4]);
  if ((parts = YEAR_LAST.exec(text)))
    return made(parts[4], parts[1], parts[3], parts[2] === '.' ? 'dmy' : 'unknown', parts[5]);
  if ((parts = DAY_THEN_NAME.exec(text))) return made(parts[3], monthOf(parts[2]), parts[1], 'mdy', parts[4]);
  parts = NAME_THEN_DAY.exec(text);
  return parts ? made(parts[3], monthOf(parts[1]), parts[2], 'mdy', parts[4]) : undefined;
}
