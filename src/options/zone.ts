import { memo } from '../collections';

/** Times are seconds on a calendar's count. A local time is the same count of what the zone's clocks show. */
export interface Zone {
  /** Its rules follow real dates, so it suits no model's calendar. */
  readonly isNamed: boolean;
  /** How far its clocks are ahead of UTC. */
  offsetAt(time: number): number;
}

const SECONDS_A_DAY = 86_400;
/** 1970 on the Gregorian count, which starts with the year 0. */
const EPOCH = 719_528 * SECONDS_A_DAY;
/** No zone changes its clocks and changes them back within this. */
const STRETCH = 6 * SECONDS_A_DAY;
const OFFSET = /^(?:UTC|GMT|Z)? ?(?:([+−-])(\d\d?)(?::?(\d\d))?(?::(\d\d))?)?$/i;

/** `+05:30`, `UTC-3` or `Z`; NaN for other text. */
export function parseOffset(text: string): number {
  const [all, sign, hours = 0, minutes = 0, seconds = 0] = OFFSET.exec(text) ?? [];
  const size = 3600 * Number(hours) + 60 * Number(minutes) + Number(seconds);
  return !all || size > 16 * 3600 ? NaN : sign === '+' ? size : 0 - size;
}

function namedZone(format: Intl.DateTimeFormat): Zone {
  const ask = (time: number): number => parseOffset(format.format((time - EPOCH) * 1000).replace(/.*GMT/, 'GMT'));
  // Asking is slow, so it is done at the ends of stretches, and within one only where they differ.
  const ends = new Map<number, number>();
  const atEnd = (index: number): number => memo(ends, index, () => ask(index * STRETCH));
  const offsetAt = (time: number): number => {
    const index = Math.floor(time / STRETCH);
    return atEnd(index) === atEnd(index + 1) ? atEnd(index) : ask(time);
  };
  return { isNamed: true, offsetAt };
}

/** Undefined for a name that is no zone's. */
export function findZone(name = 'UTC'): Zone | undefined {
  const offset = parseOffset(name.trim());
  if (!Number.isNaN(offset)) return { isNamed: false, offsetAt: () => offset };
  try {
    return namedZone(new Intl.DateTimeFormat('en-US', { timeZone: name.trim(), timeZoneName: 'longOffset' }));
  } catch {
    return undefined;
  }
}

/** Every time at which the clocks show a local time: none where they skip it, and two where they go back over it. */
export function timesOfLocal({ offsetAt }: Zone, local: number): number[] {
  const [before, after] = [offsetAt(local - SECONDS_A_DAY), offsetAt(local + SECONDS_A_DAY)];
  if (before === after) return [local - before];
  return [before, after].filter((offset) => offsetAt(local - offset) === offset).map((offset) => local - offset);
}

/** The first time at which the clocks show a local time, or have passed it. */
export function startOfLocal(zone: Zone, local: number): number {
  return timesOfLocal(zone, local)[0] ?? local - zone.offsetAt(local - SECONDS_A_DAY);
}
