import type { FileDescription } from '../engine/engine';
import type { Found, InventoryPage, InventoryQuery } from '../search/inventory';
import type { PointPlot, PointQuery } from '../engine/pointPlot';
import type { Progress } from '../io/work';
import type { FieldFrame, MapQuery, OtherFile, Probe, Spot, Viewport } from '../views/map/types';
import type {
  Area,
  ImageQuery,
  LineQuery,
  SliceImage,
  SliceLine,
  SliceOutline,
  SliceQuery,
  SliceRef,
  TablePage,
} from '../views/numbers/types';
import type { Site } from '../views/plot/skewT';
import type { CommonRequests, FetchingEvent } from './common';

export type { MapQuery, OtherFile, SliceRef };

export type MapStation = Site;

/** For a variable's numbers. */
export interface SliceRequests {
  sliceOutline(argument: SliceQuery): SliceOutline;
  slicePage(argument: { ref: SliceRef; area: Area }): TablePage;
  sliceImage(argument: ImageQuery): SliceImage;
  sliceLine(argument: LineQuery): SliceLine;
  /** Stops whatever is still being read for the slice that was shown. */
  leaveSlice(argument: null): void;
  copySlice(argument: { ref: SliceRef; area: Area }): void;
  /** `name` says which slice it is, for the name of the file. */
  exportSlice(argument: { ref: SliceRef; name: string }): void;
}

export interface EditorRequests extends CommonRequests, SliceRequests {
  describe(argument: null): FileDescription[];
  inventory(argument: { dataset: number } & InventoryQuery): InventoryPage;
  frame(argument: MapQuery & { viewport: Viewport }): FieldFrame;
  probe(argument: MapQuery & { spots: Spot[] }): (Probe | null)[];
  /** Asks for a file to take the difference from. */
  chooseOtherFile(argument: null): OtherFile | undefined;
  pointPlot(argument: PointQuery): PointPlot;
  /** `variable` is the one on the map, which the prompt starts from. `offered` are stations that it offers first. */
  pick(argument: { stations?: MapStation[]; offered?: MapStation[]; variable?: string } & Partial<Found>): void;
  saveStations(argument: MapStation[]): void;
  chooseCoordinates(argument: null): void;
}

export type EditorEvent = { type: 'fileChanged' } | { type: 'progress'; progress: Progress } | FetchingEvent;
