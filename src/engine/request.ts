import type { FileRef } from '../io/expand';
import type { PickOptions } from '../options/options';
import type { StationSource } from '../stations/load';

/** Files, folders or glob patterns. */
export interface GridFiles {
  grids: FileRef[];
  /** Those that lend their positions. */
  coordinates?: FileRef[];
}

/** Everything that one pick needs, as plain data. */
export interface PickRequest extends GridFiles {
  stations: StationSource;
  options: PickOptions;
}
