import { findZone, type Zone } from './zone';
import { UsageError } from '../errors';

export interface Period {
  count: number;
  unit: 'h' | 'd' | 'mo' | 'y';
}

export const AGGREGATES = ['mean', 'min', 'max', 'sum'] as const;
export type Aggregate = (typeof AGGREGATES)[number];

/** Hours must divide a day, and months a year, so that periods start at the same clock time or month each time. */
export function periodOf(every: string): Period {
  const [, digits, name = ''] = /^(\d*) ?(h|hours?|d|days?|mo|months?|y|years?)$/i.exec(every.trim()) ?? [];
  const unit = (/^mo/i.test(name) ? 'mo' : name.slice(0, 1).toLowerCase()) as Period['unit'];
  const count = Number(digits || 1);
  const whole = { h: 24, d: count, mo: 12, y: count }[unit];
  if (whole % count === 0 && count <= 10_000) return { count, unit };
  throw new UsageError(
    `"${every}" is not a period; write hours that divide a day, days, months that divide a year, or years, as in 3h, 1d, 1mo or 1y.`,
  );
}

/** Infinity for totals that never restart. */
export function restartHours(restart: string): number {
  if (/^never$/i.test(restart)) return Infinity;
  const hours = /^(daily|1d)$/i.test(restart) ? 24 : Number(/^(\d+) ?h$/i.exec(restart)?.[1]);
  if (24 % hours === 0) return hours;
  throw new UsageError(
    `"${restart}" does not say when totals restart; write never, or hours that divide a day, as in 6h or 24h.`,
  );
}

/** `max`, or `t2m:max` for one variable. */
export function splitAggregate(text: string): { name?: string; aggregate: Aggregate } {
  const [, name, word] = /^(?:(.+):)?(\w*)$/.exec(text) ?? [];
  const aggregate = AGGREGATES.find((own) => own === word);
  if (!aggregate) throw new UsageError(`"${text}" is not a valid aggregate; use mean, min, max or sum.`);
  return { name, aggregate };
}

export function zoneOf(name: string | undefined): Zone {
  const zone = findZone(name);
  if (zone) return zone;
  throw new UsageError(
    `"${name}" is not a time zone; write a name such as Europe/Berlin, or an offset such as +01:00.`,
  );
}
