import type { Forecast } from '../archives/forecast';
import type { NetworkSettings } from '../remote/settings';
import { isAddress } from '../io/address';
import type { FileRef } from '../io/expand';
import type { PickOptions } from '../options/options';
import type { StationSource } from '../stations/load';

/** Files, folders, glob patterns or addresses. */
export interface GridFiles {
  grids: FileRef[];
  /** Those that lend their positions. */
  coordinates?: FileRef[];
  /** Its files come after `grids`. */
  forecast?: Forecast;
  /** A front gives these only where its user named an address or a model. Without them both are refused. */
  network?: NetworkSettings;
}

/** Everything that one pick needs, as plain data. */
export interface PickRequest extends GridFiles {
  stations: StationSource;
  options: PickOptions;
}

export function isRemote({ grids, coordinates = [], forecast }: GridFiles): boolean {
  return forecast !== undefined || [...grids, ...coordinates].some(({ path }) => isAddress(path));
}
