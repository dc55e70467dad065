import type { Attributes } from '../../dataset/dataset';
import type { Advice, InputError } from '../../errors';
import type { Survey } from '../../io/traffic';
import type { Work } from '../../io/work';
import type { Chunk } from './chunk';

export type NumberType =
  'byte' | 'ubyte' | 'short' | 'ushort' | 'int' | 'uint' | 'int64' | 'uint64' | 'float' | 'double';
export type ValueType = NumberType | 'char' | 'string' | 'other';

/** A variable's values as equal boxes, the unit in which every layout is read. */
export interface Chunks {
  readonly shape: readonly number[];
  /** The box that starts at these indices. One at an edge has the strides of a full one. It lasts until the next read. */
  read(origin: number[], work: Work): Chunk | Promise<Chunk>;
  /** How many reads may usefully be under way at once. */
  readonly parallel: number;
  /** Set where reading a box may make a request. */
  readonly remote?: RemoteChunks;
  /** The values at some offsets of each of these boxes, where threads can share their reading and it pays. */
  sample?(origins: Origins, offsetsAt: (index: number) => number[], work: Work): Promise<Sampled[] | undefined>;
}

/** Undefined for a box that is still to be read. */
export type Sampled = number[] | undefined;

/** The origins of some boxes, in the order in which they are read. There may be millions. */
export interface Origins {
  readonly count: number;
  at(index: number): number[];
}

export interface RemoteChunks {
  /** Adds what reading these would fetch. It fetches no more than indexes, and a sample where sizes are not known. */
  survey(origins: Origins, survey: Survey, work: Work): Promise<void>;
  /**
   * The same boxes, for reading just these and in their order, so that neighbours are fetched together and ahead. All
   * of a pick's variables are planned before the first is read. It reads for real, even if the work is a survey.
   */
  planned(origins: Origins, work: Work): PlannedChunks;
}

export interface PlannedChunks extends Pick<Chunks, 'read'> {
  /** Says that no more will be read, though some may be left. */
  close?(): void;
}

/** A variable as stored, before any convention is applied. */
export interface RawVariable {
  /** With its groups, as `forecast/t2m`. */
  readonly name: string;
  readonly type: ValueType;
  readonly dimensions: readonly string[];
  readonly shape: readonly number[];
  readonly attributes: Attributes;
  /** The names of those attributes that are stored as floating-point numbers. */
  readonly floatAttributes: readonly string[];
  /** Why its values cannot be read, as a reader's fault that is not yet located. */
  readonly refusal?: InputError;
  /** What a reader of its values must know, as in a `Variable`. */
  readonly cautions?: readonly string[];
  /** Set where netCDF's default fill for its type is a value like any other. */
  readonly lacksDefaultFill?: boolean;
  /** In place of the usual limit. */
  readonly mostFields?: number;
  /** For numbers. */
  chunks(): Chunks;
  /** Throws if its values run past the end of the file. A format that compresses cannot tell. */
  checkIsWhole?(): void;
  /** For text: a string for each index, or for each row of characters. */
  strings(work: Work): string[] | Promise<string[]>;
}

/** What NetCDF files and Zarr stores have in common. */
export interface RawFile {
  readonly name: string;
  readonly format: string;
  readonly dimensions: readonly { name: string; size: number }[];
  readonly variables: readonly RawVariable[];
  readonly attributes: Attributes;
  readonly problems: readonly string[];
  readonly cautions?: readonly Advice[];
  /** Set where a label goes by its name without its groups, so that the groups' variables share rows. */
  readonly sharesLabels?: boolean;
}

export const BYTES_OF: Record<NumberType | 'char', number> = {
  char: 1,
  byte: 1,
  ubyte: 1,
  short: 2,
  ushort: 2,
  int: 4,
  uint: 4,
  int64: 8,
  uint64: 8,
  float: 4,
  double: 8,
};

export function isNumeric(type: ValueType): type is NumberType {
  return type !== 'char' && type in BYTES_OF;
}

export function text({ attributes }: { attributes: Attributes }, name: string): string {
  const value = attributes[name];
  return typeof value === 'string' ? value.trim() : '';
}

/** Numbers that a writer stored as text count too. */
export function numbers({ attributes }: { attributes: Attributes }, name: string): number[] {
  const value = attributes[name] ?? [];
  return typeof value === 'string'
    ? value
        .split(/[\s,]+/)
        .map(parseFloat)
        .filter((number) => !Number.isNaN(number))
    : value;
}

/** A path without its groups. */
export function leafOf(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1);
}

export function leafName({ name }: { name: string }): string {
  return leafOf(name);
}

/** What stands before the leaf, with its slash. */
export function groupOf({ name }: { name: string }): string {
  return name.slice(0, name.lastIndexOf('/') + 1);
}

/** Fixed-width rows of characters, each ending at its first NUL. */
export function splitRows(bytes: Uint8Array, width: number): string[] {
  const all = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  return Array.from({ length: width && all.length / width }, (_, row) =>
    all
      .toString('utf8', row * width, (row + 1) * width)
      .split('\0')[0]
      .trimEnd(),
  );
}
