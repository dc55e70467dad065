import type { FileRef } from '../io/expand';
import type { PickOptions } from '../pick/options';
import type { StationOptions } from '../stations/stations';

/** Files, folders or glob patterns. */
export interface GridFiles {
  grids: FileRef[];
  /** Those that lend their positions. */
  coordinates?: FileRef[];
}

export interface StationSource extends StationOptions {
  name: string;
  /** The stations are in this file, unless `content` holds them. */
  path?: string;
  content?: string | Uint8Array;
}

/** Everything that one pick needs, as plain data. */
export interface PickRequest extends GridFiles {
  stations: StationSource;
  options: PickOptions;
}
