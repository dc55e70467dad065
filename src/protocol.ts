/** The messages between the extension and its webviews. A webview asks; the extension answers, and tells it of changes. */
import type { Catalogue } from './engine/catalogue';
import type { Description } from './engine/describe';
import type { FieldRef, RowChoice, RowRange } from './engine/engine';
import type { InventoryPage, InventoryQuery } from './engine/inventory';
import type { Progress } from './io/work';
import type { Format, PickOptions, Remedy, StationOptions } from './options/options';
import type { Traits } from './options/traits';
import type { Ordering, Row } from './table/view';
import type { ResultFrame } from './views/map/resultMap';
import type { ResultSummary } from './views/summary';
import type {
  Frame,
  Plot,
  PlotQuery,
  Probe,
  ResultMapQuery,
  Scatter,
  ScatterQuery,
  Spot,
  Viewport,
} from './views/types';

/** A pick as the extension remembers it. Files are URIs. The workspace stores it, so fields may only be added. */
export interface PickSpec {
  grids: string[];
  coordinates?: string[];
  /** A file, or the CSV text of stations that were placed on the map. */
  stations: StationOptions & ({ uri: string } | { text: string });
  options: PickOptions;
}

export interface MapStation {
  name: string;
  latitude: number;
  longitude: number;
}

interface CommonRequests {
  savePng(argument: { name: string; bytes: Uint8Array }): void;
}

export interface EditorRequests extends CommonRequests {
  describe(argument: null): Description[];
  inventory(argument: { dataset: number } & InventoryQuery): InventoryPage;
  frame(argument: { ref: FieldRef; viewport: Viewport }): Frame;
  probe(argument: { ref: FieldRef; spots: Spot[] }): (Probe | null)[];
  /** `variable` is the one on the map, which the prompt starts from. `offered` are stations that it offers first. */
  pick(argument: { stations?: MapStation[]; offered?: MapStation[]; variable?: string; search?: string }): void;
  saveStations(argument: MapStation[]): void;
  chooseCoordinates(argument: null): void;
}

export type EditorEvent = { type: 'fileChanged' } | { type: 'progress'; progress: Progress };

export type PickPhase =
  | { phase: 'running'; progress?: Progress }
  | { phase: 'done' | 'cancelled' }
  | { phase: 'failed'; message: string; remedy?: Remedy }
  | { phase: 'tooLarge'; rowCount: number; bytes: number };

export type ResultsState = PickPhase & {
  spec: PickSpec;
  /** How the files are shown. */
  names: { grids: string; stations: string; coordinates?: string };
  traits: Traits;
  /** An input has changed since the pick began. */
  isStale: boolean;
  format: Format;
  /** The result of these options, or while they run, of those before. `id` changes with it. */
  result?: { id: number; summary: ResultSummary };
};

export interface ResultsRequests extends CommonRequests {
  state(argument: null): ResultsState;
  catalogue(argument: null): Catalogue;
  run(argument: { options: PickOptions; encoding?: string }): void;
  cancel(argument: null): void;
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

export type ResultsEvent = { type: 'state'; state: ResultsState };

type AnyRequest = (argument: never) => unknown;
export type RequestArgument<Request> = Request extends AnyRequest ? Parameters<Request>[0] : never;
export type RequestResult<Request> = Request extends AnyRequest ? ReturnType<Request> : never;

export interface ToExtension {
  id: number;
  method: string;
  argument: unknown;
}

/** Every request gets exactly one reply. */
export type ToWebview<Event> =
  { type: 'reply'; id: number; result?: unknown; error?: string } | { type: 'event'; event: Event };
