/** A time here is milliseconds since 1970, in UTC. */
import { parseOffset } from '../options/zone';

export const MINUTE = 60_000;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

const DATE = String.raw`(\d{4})(?:[-/](\d\d?)[-/](\d\d?)(?!\d)|(\d\d)(\d\d))`;
const CLOCK = String.raw`(?:[T _/]? *(\d\d|(?<=[T _/])\d(?!\d))(?::?(\d\d)(?::?(\d\d)(?:\.0+)?)?)?)?`;
const TIME = new RegExp(`^${DATE}${CLOCK} *(Z|UTC|[+-]\\d\\d(?::?\\d\\d)?)?$`, 'i');

/** `2024-03-01T06`, `2024-03-01 06:00`, `2024030106` and the like, with or without a zone. */
export function parseTime(text: string): { time: number; isDay: boolean } | undefined {
  const match = TIME.exec(text.trim());
  if (!match) return undefined;
  const [hour, minute = '0', second = '0', zone]: (string | undefined)[] = match.slice(6);
  // In 2024-03-01-06 the last part is as likely an hour as a zone.
  if (hour === undefined && /\d/.test(zone ?? '')) return undefined;
  const [year, month, day] = [match[1], match[2] ?? match[4], match[3] ?? match[5]].map(Number);
  const date = new Date(Date.UTC(year, month - 1, day, Number(hour ?? 0), Number(minute), Number(second)));
  const isReal = date.getUTCFullYear() === year && date.getUTCMonth() === month - 1 && date.getUTCDate() === day;
  const time = date.getTime() - 1000 * parseOffset(zone ?? 'Z');
  if (!isReal || Number(minute) > 59 || Number(second) > 59 || Number.isNaN(time)) return undefined;
  return { time, isDay: hour === undefined };
}

/** `2024-03-01T06`, with the minutes where it has any. `parseTime` reads it back. */
export function timeText(time: number): string {
  return new Date(time).toISOString().slice(0, time % HOUR === 0 ? 13 : time % MINUTE === 0 ? 16 : 19);
}

export function hourOf(time: number): number {
  return new Date(time).getUTCHours();
}
