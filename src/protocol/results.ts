import type { Catalogue } from '../search/catalogue';
import type { Need } from '../io/traffic';
import type { Progress } from '../io/work';
import type { Format, PickOptions, Remedy, StationOptions } from '../options/options';
import type { Traits } from '../options/traits';
import type { Ordering, Row } from '../table/view';
import type { ResultFrame } from '../views/map/resultMap';
import type { ResultMapQuery, Viewport } from '../views/map/types';
import type { RowChoice, RowRange } from '../views/result/heldResult';
import type { ResultSummary } from '../views/result/summary';
import type { Plot, PlotQuery, Scatter, ScatterQuery } from '../views/plot/types';
import type { CommonRequests, FetchingEvent } from './common';

/** A pick as the extension remembers it. Files, addresses and forecasts are URIs. The workspace stores it, so fields may only be added. */
export interface PickSpec {
  grids: string[];
  coordinates?: string[];
  /** A file, or the CSV text of stations that were placed on the map. */
  stations: StationOptions & ({ uri: string } | { text: string });
  options: PickOptions;
}

export type PickPhase =
  | { phase: 'running'; progress?: Progress }
  | { phase: 'done' | 'cancelled' }
  | { phase: 'failed'; message: string; remedy?: Remedy }
  | { phase: 'asking'; message: string; button: string }
  | { phase: 'tooLarge'; rowCount: number; bytes: number };

export type ResultsState = PickPhase & {
  spec: PickSpec;
  /** How the files are shown. */
  names: { grids: string; stations: string; coordinates?: string };
  traits: Traits;
  /** An input has changed since the pick began. */
  isStale: boolean;
  format: Format;
  /** What a remote pick has to fetch, once that is known. */
  need?: Need;
  /** The result of these options, or while they run, of those before. `id` changes with it. */
  result?: { id: number; summary: ResultSummary };
};

export interface ResultsRequests extends CommonRequests {
  state(argument: null): ResultsState;
  catalogue(argument: null): Catalogue;
  run(argument: { options: PickOptions; encoding?: string }): void;
  /** Reads the stations' positions from these columns, or with none from those that the headings name. */
  usePositionColumns(argument: Pick<StationOptions, 'latitudeColumn' | 'longitudeColumn'>): void;
  cancel(argument: null): void;
  /** Answers the phase `asking`. */
  proceed(argument: null): void;
  change(argument: 'variables' | 'stations' | 'columns' | 'grids' | 'otherGrids' | 'coordinates' | 'timezone'): void;
  arrange(argument: Ordering): number;
  page(argument: RowRange): Row[];
  copy(argument: RowChoice): void;
  findRow(argument: { point: number; block: number }): number;
  frame(argument: { query: ResultMapQuery; viewport: Viewport }): ResultFrame;
  plot(argument: PlotQuery): Plot;
  scatter(argument: ScatterQuery): Scatter;
  export(argument: Format): void;
  copyCommandLine(argument: Format): void;
}

export type ResultsEvent = { type: 'state'; state: ResultsState } | FetchingEvent;
