import type { Chunks, ValueType } from '../../cf/raw/file';
import type { Attributes } from '../../dataset/dataset';
import type { Work } from '../../io/work';

export interface Values {
  chunks(): Chunks;
  strings(work: Work): Promise<string[]>;
}

/** An HDF5 dataset, before netCDF's model is laid over it. */
export interface StoredDataset {
  path: string;
  type: ValueType;
  shape: number[];
  /** An enumeration's values, by name. */
  members?: Record<string, number>;
  /** Those of types that no convention uses are left out. */
  attributes: Attributes;
  floatAttributes: string[];
  /** The path of the dimension scale that is attached to each axis, where `needsScales` says so. */
  scales: (string | undefined)[];
  values: Values;
}

export interface StoredGroup {
  /** Empty for the root. */
  path: string;
  attributes: Attributes;
}

/** What a file holds, depth first. An object with several links is listed under each. */
export interface Contents {
  groups: StoredGroup[];
  datasets: StoredDataset[];
}

export const DEEPEST_GROUP = 32;
/** Groups that link to each other twice double the paths at each level. */
export const MOST_PATHS = 250_000;

export function isScale(attributes: Attributes): boolean {
  return attributes.CLASS === 'DIMENSION_SCALE';
}

/** netCDF-C's own list of dimension numbers is preferred: it is under a checksum, and the references are not. */
export function needsScales(attributes: Attributes): boolean {
  return !isScale(attributes) && !attributes._Netcdf4Coordinates;
}
