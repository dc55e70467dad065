import type { PickOptions } from '../pick/options';

/** The flag of each option, and the form of its value. The command line reads this table, and "Copy as Command Line" writes from it. */
export const OPTION_FLAGS: Record<
  keyof PickOptions,
  [flag: string, form: 'text' | 'number' | 'switch' | 'texts' | 'numbers' | 'repeated']
> = {
  variables: ['var', 'texts'],
  search: ['search', 'text'],
  select: ['sel', 'repeated'],
  method: ['method', 'text'],
  k: ['k', 'number'],
  maxDistance: ['max-distance', 'number'],
  stat: ['stat', 'text'],
  neighbors: ['neighbors', 'switch'],
  missing: ['missing', 'numbers'],
  wind: ['wind', 'switch'],
  surface: ['surface', 'text'],
  elevation: ['elevation', 'text'],
  units: ['units', 'text'],
  layout: ['layout', 'text'],
};

export const STATION_FLAGS = {
  latitudeColumn: 'lat-column',
  longitudeColumn: 'lon-column',
  encoding: 'encoding',
} as const;
