import { groupPlaces, sequence } from '../collections';
import type { Advice, InputError } from '../errors';
import type { Grid } from '../grids/grid';
import type { Work } from '../io/work';
import type { PlainArray } from './array';
import type { Axis } from './axis';
import type { LabelInfo } from './labels';
import type { Quantity } from './quantity';
import { whole, type Samples } from './samples';
import type { Timing } from './timing';

export type Attributes = Record<string, string | number[]>;

/**
 * An array over labelled axes and the cells of a grid. A field is the variable at one time, level and member, and is
 * only ever a number: its index, from 0 to `count`.
 */
export interface Variable extends Quantity {
  /** Other names that it answers to where no variable has them: first, its own without any suffix or group. */
  readonly aliases: readonly string[];
  /** The name of a variable that is the same quantity in other units or codes, and so is picked with it. */
  readonly sameAs?: string;
  /** For one of a dataset's `profiles`: the names of the variables that it joins. */
  readonly parts?: readonly string[];
  /** What a reader of its values must know, each as the rest of a sentence that starts with its name. */
  readonly cautions: readonly string[];
  /** The name of its dataset. */
  readonly dataset: string;
  readonly type: string;
  readonly dimensions: readonly string[];
  readonly attributes: Attributes;
  /** Why it cannot be picked, where it is not on a grid. */
  readonly refusal?: InputError;
  /** The refusal is of data that a pick of everything would be expected to have, not of bounds, text and the like. */
  readonly isLoss?: boolean;

  readonly count: number;
  /** Everything that says which field is which. Variables with the same labels may share this very list. */
  readonly axes: readonly Axis[];
  /** The labels of a field's row in the wide layout. */
  readonly wideAxes: readonly Axis[];
  readonly timing: Timing;
  readonly reader: Reader;

  /** A number that is equal only for fields in one file and on one grid. */
  homeOf(field: number): number;
  /** Set where that is one number for all, as it mostly is. */
  readonly hasOneHome: boolean;
  fileOf(field: number): string;
  grid(field: number, work: Work): Promise<Grid>;
  /** Whether vector components run along the grid's axes, not east and north. Undefined where the file does not tell. */
  isGridRelative(field: number): boolean | undefined;
  /** In formats with an inventory: the field's line in it, and its level in words, such as "2 m above ground". */
  lineOf?(field: number): string;
  levelOf?(field: number): string;
  /** Its line in the words of a remote file's index, which a search matches too. */
  listedAs?(field: number, line: string): string | undefined;
  /** The same at the cells' centres, for a component that is stored on their faces. */
  unstaggered?(): Variable;
  /** The whole of a total that is stored as a count of full buckets and a rest. Undefined for any other. */
  withBuckets?(): Variable | undefined;
}

export interface Field {
  readonly variable: Variable;
  readonly field: number;
}

/** Some fields of a variable. */
export interface Selection {
  readonly variable: Variable;
  readonly fields: Int32Array;
}

export interface Reader {
  /** Reads its own variables at ascending cells of one grid, all in one go, since a read or a thread can serve many. */
  read(selections: readonly Selection[], cells: Int32Array, work: Work): Promise<Samples[]>;
}

/** A file's fields in its own order. The text is made only when asked for. */
export interface Inventory {
  readonly count: number;
  at(index: number): Field;
}

export interface CoordinateSummary {
  name: string;
  type: string;
  units: string;
  dimensions: string[];
  count: number;
  range: string;
  /** The first values; `count` says how many there are. */
  values: string[];
  attributes: Attributes;
}

/** Cell positions that one file can lend to another. */
export interface Positions {
  readonly dimensions: readonly string[];
  readonly shape: readonly number[];
  /** The names of the latitude and longitude variables. */
  readonly names?: readonly string[];
  /** The identifier of an ICON grid, in hexadecimal digits. */
  readonly uuid?: string;
  grid(work: Work): Promise<Grid>;
}

/** Whether two identifiers of ICON grids are known to differ. One of all zeros is no identifier. */
export function areOtherGrids(uuid: string | undefined, other: string | undefined): boolean {
  return [uuid, other].every((id) => /[^0]/.test(id ?? '')) && uuid !== other;
}

/** What every format becomes. */
export interface Dataset {
  readonly name: string;
  readonly format: string;
  readonly dimensions: readonly { name: string; size: number }[];
  readonly variables: readonly Variable[];
  readonly attributes: Attributes;
  /** The labels its fields can have, in the order of their columns. */
  readonly labels: readonly LabelInfo[];
  /** Parts of the file that are lost. */
  readonly problems: readonly string[];
  /** What a reader of the values should know, though nothing is lost. */
  readonly cautions: readonly Advice[];
  readonly inventory?: Inventory;
  readonly positions: readonly Positions[];
  /** Variables that have a quantity's levels together with those that have names of their own, as `u` with `u10`. */
  readonly profiles?: readonly Variable[];
  coordinates(work: Work): Promise<CoordinateSummary[]>;
  /** A variable or a coordinate as plain values. One whose fields are on several grids is given on that of `field`. */
  array(name: string, work: Work, field?: number): Promise<PlainArray>;
}

export async function readField({ variable, field }: Field, cells: Int32Array, work: Work): Promise<Samples> {
  const [samples] = await variable.reader.read([{ variable, fields: Int32Array.of(field) }], cells, work);
  return whole(samples);
}

/** The places in the selection of the fields of each file and grid. */
export function placesByHome({ variable, fields }: Selection): Int32Array[] {
  if (variable.hasOneHome) return fields.length > 0 ? [sequence(fields.length)] : [];
  return [...groupPlaces(fields.length, (place) => variable.homeOf(fields[place])).values()];
}

/** One field for each file and grid of the selection. */
export function oneOfEachHome(selection: Selection): Field[] {
  return placesByHome(selection).map(([place]) => ({ variable: selection.variable, field: selection.fields[place] }));
}
