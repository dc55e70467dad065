import { UsageError } from '../errors';

/** The allowed values of each option that has a fixed set. The first of `layout`, `method` and `units` is its default. */
export const CHOICES = {
  layout: ['wide', 'long'],
  method: ['nearest', 'weighted', 'bilinear'],
  stat: ['mean', 'std', 'min', 'max'],
  surface: ['land', 'sea', 'valid'],
  units: ['stored', 'metric', 'us'],
} as const;

type Choice<Name extends keyof typeof CHOICES> = (typeof CHOICES)[Name][number];
export type Method = Choice<'method'>;
export type Statistic = Choice<'stat'>;
export type UnitSystem = Choice<'units'>;

/** What to pick and how. docs/picking.md describes each. */
export interface PickOptions {
  layout?: Choice<'layout'>;
  method?: Method;
  k?: number;
  /** In kilometres; 0 is no limit. */
  maxDistance?: number;
  variables?: string[];
  /** A regular expression for lines of the inventory. */
  search?: string;
  /** Each is `NAME=VALUE`, `NAME=A,B` or `NAME=FROM..TO`. */
  select?: string[];
  stat?: Statistic;
  neighbors?: boolean;
  missing?: number[];
  wind?: boolean;
  surface?: Choice<'surface'>;
  /** The station column that holds elevations. */
  elevation?: string;
  units?: UnitSystem;
}

export function neighbourCount({ k, method = 'nearest', stat }: PickOptions): number {
  return method === 'bilinear' ? 4 : (k ?? (method === 'nearest' && !stat ? 1 : 4));
}

export function checkChoice(name: string, value: string | undefined, allowed: readonly string[]): void {
  if (value !== undefined && !allowed.includes(value))
    throw new UsageError(
      `"${value}" is not a valid ${name}; use ${allowed.join(', ').replace(/, (?=[^,]*$)/, ' or ')}.`,
    );
}

export function searchPattern(search: string): RegExp {
  try {
    return new RegExp(search);
  } catch {
    throw new UsageError(
      `The search "${search}" is not a regular expression; check its brackets, or put \\ before special characters.`,
    );
  }
}

export function checkOptions(options: PickOptions): void {
  for (const name of Object.keys(CHOICES) as (keyof typeof CHOICES)[]) checkChoice(name, options[name], CHOICES[name]);
  const { k, maxDistance, method, stat, surface, missing, search } = options;
  if (k !== undefined && !(Number.isInteger(k) && k >= 1))
    throw new UsageError('k is the number of neighbours; give a whole number of 1 or more.');
  if (maxDistance !== undefined && !(maxDistance >= 0))
    throw new UsageError('The maximum distance is in kilometres; give a positive number, or 0 for no limit.');
  if (missing?.some((value) => !Number.isFinite(value)))
    throw new UsageError('Missing values are numbers; list them with commas, as in -999,-99.');
  if (method === 'bilinear' && (stat || surface || (k !== undefined && k !== 4))) {
    throw new UsageError(
      `Bilinear always uses the four cells around a station; leave out ${stat ? 'the statistic' : surface ? 'the surface' : 'k'}, or use the weighted method.`,
    );
  }
  if (search) searchPattern(search);
}
