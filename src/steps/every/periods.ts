import type { Axis } from '../../dataset/axis';
import { addMonths, calendarNamed, formatTime, SECONDS_A_DAY, type Calendar } from '../../dataset/calendar';
import { counted, InputError } from '../../errors';
import type { Period } from '../../options/periods';
import { startOfLocal, type Zone } from '../../options/zone';
import { HOUR } from '../time/series';

const MOST_PERIODS = 5_000_000;

/** Consecutive periods. */
export interface Periods {
  /** When each starts, and then when the last ends. */
  readonly edges: Float64Array;
  /** Their label, which lacks only its codes. */
  readonly label: Omit<Axis, 'codes'>;
}

/** In local time, the start of the period that holds a time, and the start of the one after a start. */
function stepperOf({ count, unit }: Period, calendar: Calendar): Record<'first' | 'next', (local: number) => number> {
  if (unit === 'h' || unit === 'd') {
    const [size, grain] = unit === 'h' ? [count * HOUR, count * HOUR] : [count * SECONDS_A_DAY, SECONDS_A_DAY];
    return { first: (local) => Math.floor(local / grain) * grain, next: (local) => local + size };
  }
  const months = unit === 'y' ? 12 * count : count;
  return {
    first(local) {
      const [year, month] = calendar.dateOf(Math.floor(local / SECONDS_A_DAY));
      return calendar.daysTo(year, month - ((month - 1) % Math.min(months, 12)), 1) * SECONDS_A_DAY;
    },
    next: (local) => addMonths(calendar, local, months),
  };
}

/** `2024`, `2024-03`, `2024-03-30`, or a time with its offset, as the zone's clocks show it. */
function nameOf({ unit }: Period, calendar: Calendar, time: number, offset: number): string {
  const text = formatTime(calendar, time + offset);
  if (unit !== 'h') return text.slice(0, text.indexOf('T') - { d: 0, mo: 3, y: 6 }[unit]);
  const clock = formatTime(calendar, Math.abs(offset)).replace(/.*T/, '').slice(0, 5);
  return offset === 0 ? text : `${text.slice(0, -1)}${offset < 0 ? '-' : '+'}${clock}`;
}

/** The periods that hold all times from `first` to `last`. */
export function periodsOver(period: Period, zone: Zone, calendarName: string, first: number, last: number): Periods {
  const calendar = calendarNamed(calendarName);
  if (zone.isNamed && !/^(standard|proleptic)/.test(calendar.name))
    throw new InputError(
      `A named time zone has no meaning in the ${calendar.name} calendar; give an offset such as +01:00.`,
      { timezone: null },
    );
  const stepper = stepperOf(period, calendar);
  let local = stepper.first(first + zone.offsetAt(first));
  const edges = [startOfLocal(zone, local)];
  // The hour that the clocks repeat is two periods.
  const isHourly = period.unit === 'h' && period.count === 1;
  while (edges[edges.length - 1] <= last) {
    const edge = isHourly ? edges[edges.length - 1] + HOUR : startOfLocal(zone, (local = stepper.next(local)));
    if (edge > edges[edges.length - 1]) edges.push(edge);
    if (edges.length > MOST_PERIODS)
      throw new InputError(
        `The times span more than ${counted(MOST_PERIODS, 'period')}; choose longer periods, or fewer times.`,
      );
  }
  const starts = Float64Array.from(edges);
  const texts = edges.slice(0, -1).map((edge) => nameOf(period, calendar, edge, zone.offsetAt(edge)));
  const seconds = starts.map((edge) => edge + (period.unit === 'h' ? 0 : zone.offsetAt(edge)));
  return {
    edges: starts,
    label: { name: 'period', units: '', role: 'time', calendar: calendar.name, texts, seconds, stride: 1 },
  };
}
