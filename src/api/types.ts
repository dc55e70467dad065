/** What a program gives and gets, through the library and through the extension's API alike. */
import type { PickOptions, StationOptions } from '../options/options';

/** In degrees. */
export interface Position {
  latitude: number;
  longitude: number;
}

/** Files of an archive, in the words of the command line's flags. */
export interface ForecastRequest {
  /** Such as `hrrr`, `gfs` or `ifs`. */
  model: string;
  product?: string;
  /** In UTC, as `2024-03-01T06`, `FROM..TO` or `latest` (the default). */
  run?: string | Date | readonly (string | Date)[];
  /** In hours, as `6`, `FROM..TO`, `FROM..TO..STEP` or `all`. */
  lead?: string | number | readonly (string | number)[];
  member?: string | number | readonly (string | number)[];
}

/** The command line's options, by the names that they are declared under. */
export type Options = PickOptions & StationOptions;

export interface Table {
  columns: { name: string; units: string }[];
  /** An empty cell is null, and a time is ISO 8601 text. */
  rows: (string | number | null)[][];
  warnings: string[];
  /** Whose data it is, where an archive says. Some licences ask that this be shown. */
  credits: string[];
  /** False where the result lacks something that was asked for; the warnings say what. */
  isComplete: boolean;
}
