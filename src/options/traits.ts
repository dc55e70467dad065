/** What a pick's files allow and call for. The engine finds it, and the form and the suggestions follow it. */
import type { Aggregate } from './periods';

export interface QuantityTraits {
  name: string;
  /** Those that suit it over a period, the usual one first. None for what has no time. */
  aggregates: Aggregate[];
}

export interface RunningTotal {
  name: string;
  kind: 'rain' | 'total' | 'mean';
  isHourly: boolean;
  /** Its file states no windows, but is of a model whose totals count from the start of the run. */
  neverRestarts: boolean;
}

/** Of the chosen fields. */
export interface FileTraits {
  /** With those that the options for wind, height and humidity make. */
  quantities: QuantityTraits[];
  hasDates: boolean;
  hasSeveralTimes: boolean;
  /** Several runs or versions, which a timeline would join. */
  hasRuns: boolean;
  /** Some quantity has two fields for one time, so that a timeline leaves one out. */
  hasRepeatedTimes: boolean;
  /** Quantities of one valid time are of different runs, as ERA5's rain and its analyses. */
  hasSplitRows: boolean;
  hasTotals: boolean;
  hasTotalsWithoutWindows: boolean;
  runningTotal?: RunningTotal;
  memberCount: number;
  /** How many levels the quantities have, where they all have the same. */
  sharedLevels: number;
  hasWinds: boolean;
  vertical: Record<'height' | 'pressure' | 'aboveGround' | 'derive', boolean>;
}

export interface StationTraits {
  columns: string[];
  numberColumns: string[];
  /** As the option `at` names them, the likeliest first. */
  timeColumns: string[];
  /** Those of them with dates such as 03/04/2024. */
  unorderedColumns: string[];
}

/** A part is absent until its files have been read. */
export interface Traits {
  files?: FileTraits;
  stations?: StationTraits;
}
