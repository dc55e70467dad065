/** A column of times of day. A bare number has several readings, so the whole column decides. */
import { InputError } from '../errors';
import type { Stations } from './stations';
import type { TextColumn } from './textColumn';

const WHOLE = /^\d{1,6}$/;
const DECIMAL = /^\d\d?[.,]\d+$/;
const WITH_MINUTES = /^\d\d?[.,][0-5]\d$/;

/** A workbook dates a bare time on the day before its first, and 24:00 on the next. */
export function withoutDate(clock: string): string {
  return clock === '1899-12-31' ? '24:00' : clock.replace(/^(1899-12-30|1904-01-01)T?/, '') || '00:00';
}

function ofFraction(text: string): string {
  const seconds = Math.round(Number(text.replace(',', '.')) * 86_400);
  return seconds === 86_400 ? '24:00' : new Date(seconds * 1000).toISOString().slice(11, 19);
}

/** Gives each cell as a clock that can follow a date, or nothing for an empty one. */
export function clockReaderOf(stations: Stations, column: TextColumn): (text: string) => string {
  const texts = new Set<string>();
  for (let row = 0; row < stations.count; row++) texts.add(column.at(row));
  const all = [...texts].map((text) => text.trim());
  const [wholes, decimals] = [WHOLE, DECIMAL].map((form) => all.filter((text) => form.test(text)));
  const digits = wholes.reduce((most, { length }) => Math.max(most, length), 0);
  const areFractions =
    decimals.length > 0 &&
    [...wholes.filter(({ length }) => length <= 2), ...decimals].every((text) => Number(text.replace(',', '.')) <= 1);
  const stray = areFractions ? undefined : decimals.find((text) => !WITH_MINUTES.test(text));
  if (stray)
    throw new InputError(
      `In the column "${column.name}" of ${stations.name}, "${stray}" may be decimal hours, or hours and minutes; write the times as 06:30.`,
    );
  const clockOf = (text: string): string => {
    if (text === '') return '';
    if (areFractions && (/^[01]$/.test(text) || DECIMAL.test(text))) return ofFraction(text);
    // A spreadsheet drops the zeros of 0010.
    if (WHOLE.test(text) && digits > 2) return text.padStart(digits > 4 ? 6 : 4, '0');
    return DECIMAL.test(text) ? text.replace(/[.,]/, ':') : withoutDate(text);
  };
  const clocks = new Map([...texts].map((text) => [text, clockOf(text.trim())]));
  return (text) => clocks.get(text) ?? '';
}
