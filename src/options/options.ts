/** Every option, from its one declaration. docs/picking.md describes them. A copied command lists them in this order. */
import type { OptionValue, ValuesOf } from './declaration';
import { CELL_OPTIONS } from './declared/cells';
import { FILE_OPTIONS, STATION_OPTIONS } from './declared/files';
import { TABLE_OPTIONS } from './declared/table';
import { TIME_OPTIONS } from './declared/times';
import { VALUE_OPTIONS } from './declared/values';

export { FILE_OPTIONS, STATION_OPTIONS };

/** What to pick and how. The workspace stores these by name, so a name is for ever. */
export const PICK_OPTIONS = { ...CELL_OPTIONS, ...VALUE_OPTIONS, ...TIME_OPTIONS, ...TABLE_OPTIONS };

export const OPTIONS = { ...FILE_OPTIONS, ...STATION_OPTIONS, ...PICK_OPTIONS };

export type StationOptions = ValuesOf<typeof STATION_OPTIONS>;
export type PickOptions = ValuesOf<typeof PICK_OPTIONS>;
export type OptionName = keyof PickOptions;
export type Method = NonNullable<PickOptions['method']>;
export type Statistic = NonNullable<PickOptions['stat']>;
export type UnitSystem = NonNullable<PickOptions['units']>;
export type Format = (typeof FILE_OPTIONS.format.choices)[number];

/** The options that would answer a warning or an error, each with its value, or null where only the user knows it. */
export type Remedy = Partial<Record<keyof typeof OPTIONS, OptionValue | null>> & {
  /** The station file's position columns the other way round, for the interface's button. */
  swapped?: StationOptions;
};

type Defaulted = 'method' | 'units' | 'layout' | 'between';

/** The option's value, or its default. */
export function chosen<Name extends Defaulted>(options: PickOptions, name: Name): NonNullable<PickOptions[Name]> {
  return options[name] ?? (PICK_OPTIONS[name].default as NonNullable<PickOptions[Name]>);
}

export function isSet(options: PickOptions, name: OptionName): boolean {
  const value = options[name];
  return value !== undefined && value !== false && String(value) !== '';
}

export function neighbourCount(options: PickOptions): number {
  const method = chosen(options, 'method');
  return method === 'bilinear' ? 4 : (options.k ?? (method === 'nearest' && !options.stat ? 1 : 4));
}
