import { groupBy } from '../collections';
import type { InputError } from '../errors';
import type { Grid } from '../grids/grid';
import type { Work } from '../io/work';
import type { LabelInfo, Labels } from './labels';
import type { Precision } from './precision';

export type Attributes = Record<string, string | number[]>;

/** How values may be combined: as numbers, as angles in degrees, or not at all. */
export type Nature = 'scalar' | 'direction' | 'category';

/** What a variable is, where a correction or a conversion needs to know. */
export interface Meaning {
  /** Set on both components of a wind. */
  wind?: {
    axis: 'x' | 'y';
    /** The name of the other component. */
    partner: string;
    /** What the derived names end in: `10` for `u10`. */
    suffix: string;
    /** The variables with the grid's turn, anticlockwise from east: its sine and cosine, or its angle in radians. */
    turn?: string[];
  };
  /** Set on any vector component or direction, which on a turned grid may be relative to its axes. */
  hasBearing?: boolean;
  /** Set on a land-sea mask. */
  isLand?: (value: number) => boolean;
  /** The height of the ground in metres, per stored unit. */
  terrainScale?: number;
  isScreenTemperature?: boolean;
  isPrecipitation?: boolean;
  /** A spread, an anomaly or another difference: converting its units scales it without shifting. */
  isDifference?: boolean;
  /** Values that by the producer's custom mean "no data", though the file does not say so. */
  sentinels?: number[];
}

export interface Variable {
  readonly name: string;
  /** The name before a suffix told it from its namesakes. */
  readonly baseName: string;
  readonly longName: string;
  readonly units: string;
  readonly type: string;
  readonly dimensions: readonly string[];
  readonly attributes: Attributes;
  readonly nature: Nature;
  readonly meaning: Meaning;
  /** Why it cannot be picked, where it is not on a grid. */
  readonly refusal?: InputError;
  /** The refusal is of data that a pick of everything would be expected to have, not of bounds, text and the like. */
  readonly isLoss?: boolean;
  /** The length of its windows, where the wide layout does not show it and it is not the step. */
  readonly hiddenWindows?: string;
  fields(): Field[];
}

/** One variable at one time, level and member: a value for each cell of a grid. */
export interface Field {
  readonly variable: Variable;
  /** The name of the file that holds it. */
  readonly file: string;
  /** Everything that says which field this is. */
  readonly labels: Labels;
  /** The labels of its row in the wide layout. */
  readonly wideLabels: Labels;
  /** Its line in the file's inventory, in formats that have one. */
  readonly inventory?: string;
  /** Vector components run along the grid's axes, not east and north. Undefined where the file does not tell. */
  readonly isGridRelative?: boolean;
  readonly reader: FieldReader;
  grid(work: Work): Promise<Grid>;
  /** The same at the cells' centres, for a component that is stored on their faces. */
  unstaggered?(): Field;
}

/** Physical values at some cells, NaN where missing. */
export interface Samples {
  values: Float64Array;
  precision: Precision;
}

export interface FieldReader {
  /** Reads its own fields, all on one grid, at ascending cells. A field that fails does not fail the others. */
  read(fields: Field[], cells: Int32Array, work: Work): Promise<(Samples | InputError)[]>;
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
  readonly cautions: readonly string[];
  readonly positions: readonly Positions[];
  coordinates(work: Work): Promise<CoordinateSummary[]>;
}

/** Reads fields of one grid, each reader's in one go, since a chunk or a thread can serve several. */
export async function readFields(
  fields: Field[],
  cells: Int32Array,
  work: Work,
): Promise<Map<Field, Samples | InputError>> {
  const results = new Map<Field, Samples | InputError>();
  for (const [reader, own] of groupBy(new Set(fields), (field) => field.reader)) {
    (await reader.read(own, cells, work)).forEach((samples, index) => results.set(own[index], samples));
  }
  return results;
}

export async function readField(field: Field, cells: Int32Array, work: Work): Promise<Samples> {
  const [samples] = await field.reader.read([field], cells, work);
  if (samples instanceof Error) throw samples;
  return samples;
}

/** A field's level in words, such as "2 m above ground", where its inventory line gives one. */
export function levelText({ inventory }: Field): string | undefined {
  return inventory?.split(':')[4];
}
