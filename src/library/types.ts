import type { ForecastRequest, Options, Position, Table } from '../api/types';
import type { Format } from '../options/options';

/** A path, or a `file:` URL. A grid may also be a folder, a glob pattern, or an `http(s):`, `s3:` or `gs:` address. */
export type Source = string | URL;

/** Which files to read, and how to reach remote ones. */
export interface FilesRequest {
  grids?: Source | readonly Source[];
  /** Files of an archive, beside or in place of `grids`. */
  forecast?: ForecastRequest & {
    /** The only root to use for the archive. */
    mirror?: string | URL;
    /** Models to add to the catalogue of archives, or changes to its own, by name. */
    catalogue?: object;
  };
  /** Files with the cells' positions, for grids that lack them. */
  coordinates?: Source | readonly Source[];
  /** The folder that keeps what is fetched. By default it is the command line's. */
  cache?: Source;
  /** The most that the cache holds. */
  cacheMegabytes?: number;
  /** Use only the cache, and make no request. */
  offline?: boolean;
  /** A pick whose values need more is rejected. Headers and retries may add a quarter, and 8 MB. By default there is no limit. */
  maxFetchMegabytes?: number;
}

/** What to pick from files that are open. */
export interface StationsRequest extends Options {
  /** A CSV, GeoJSON or .xlsx file, or positions. `at`, `elevation` and `observed` can name other properties of those. */
  stations: Source | readonly (Position | (Position & Record<string, unknown>))[];
}

export interface PickRequest extends FilesRequest, StationsRequest {}

export interface CallOptions {
  /** The call then rejects with the signal's reason. */
  signal?: AbortSignal;
  /** `fraction` runs from 0 to 1 within each stage that `message` names. */
  onProgress?: (progress: { message: string; fraction: number }) => void;
}

export interface FileOptions extends CallOptions {
  /** By default the file's name decides, and otherwise it is CSV. */
  format?: Format;
  /** Units in the headings of CSV and GeoJSON, as in `t2m (°C)`. */
  headingUnits?: boolean;
}

/** A table whose rows went to a file. */
export type Written = Omit<Table, 'rows'>;

export type Attributes = Record<string, string | number[]>;

export interface VariableInfo {
  name: string;
  longName: string;
  units: string;
  type: string;
  dimensions: readonly string[];
  attributes: Attributes;
  /** How many maps it has: its times, levels and members together. */
  fields: number;
  /** Its index in the file's `grids`. */
  grid?: number;
  /** Why it cannot be picked. */
  refusal?: string;
}

export interface CoordinateInfo {
  name: string;
  type: string;
  units: string;
  dimensions: readonly string[];
  count: number;
  range: string;
  /** The first values, as text. */
  values: string[];
  attributes: Attributes;
}

/** What `gridpick info` shows of a NetCDF file or a Zarr store, or of all the GRIB files together. */
export interface FileInfo {
  name: string;
  format: string;
  dimensions: readonly { name: string; size: number }[];
  coordinates: CoordinateInfo[];
  variables: VariableInfo[];
  attributes: Attributes;
  grids: { kind: string; shape: string; cells: number; spacing: string; extent: string }[];
}

/** Files whose headers have been read, for as many picks as you like. They hold no descriptor or thread between calls. */
export interface OpenGrids extends Pick<Table, 'warnings' | 'credits' | 'isComplete'> {
  files: FileInfo[];
  /** Those that can be picked, each as the first file with it has it. */
  variables: VariableInfo[];
  pick(request: StationsRequest, options?: CallOptions | AbortSignal): Promise<Table>;
  stream(request: StationsRequest, options?: CallOptions | AbortSignal): AsyncGenerator<Table, void, undefined>;
  pickToFile(request: StationsRequest, path: Source, options?: FileOptions | AbortSignal): Promise<Written>;
  /** Removes the unpacked copies of compressed files, which otherwise stay until the program exits. */
  close(): void;
}
