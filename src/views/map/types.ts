import type { Code } from '../../dataset/codes';
import type { Box } from '../../grids/grid';
import type { Statistic, UnitSystem } from '../../options/options';
import type { Status } from '../../pick/status';
import type { FieldChoice, FieldRef, Range, Stepped } from '../types';

export interface OtherFile {
  isRemote?: boolean;
  uri: string;
  name: string;
}

/** What the editor's map shows. */
export interface MapQuery {
  ref: FieldRef;
  units?: UnitSystem;
  /** Subtracts the field before, or that at a `time` of its own, which is in the `other` file if there is one. */
  minus?: { isPrevious?: boolean; time?: FieldChoice };
  other?: OtherFile;
  /** Of the map's own variable, unless it names another. Without an interval, one is chosen for the view. */
  contours?: { variable?: string; field?: FieldChoice; interval?: number };
  wind?: 'arrows' | 'barbs';
}

export interface Viewport {
  width: number;
  height: number;
  /** The part of the grid's plane to show. Without it, or if it is of another plane, all that matters is shown. */
  box?: Box;
  planeKey?: string;
  kind?: ScaleKind;
  range?: Range;
  /** A scale to keep, so that a colour means the same from one time to the next. */
  held?: ColourScale;
  /** The `linesKey` of the lines that the view already has. */
  linesKey?: string;
}

/** Pixel coordinates as x, y pairs; a NaN ends a line. */
export interface MapLines {
  coasts: Float32Array;
  borders: Float32Array;
  states: Float32Array;
  graticule: Float32Array;
  ticks: { x: number; y: number; text: string; side: 'left' | 'bottom' }[];
}

/** A pixel of a frame is 0 off the grid, a level of the colours from 1, or one of the two after them. */
export const LEVELS = 125;
/** There is nothing: no rain, no echo. */
export const CLEAR = 126;
export const MISSING = 127;
/** Added to a pixel on the boundary between two large cells. */
export const CELL_EDGE = 128;

export type ScaleKind = 'sequential' | 'diverging' | 'cyclic' | 'logarithmic' | 'rain' | 'radar' | 'category';

export interface Category {
  value: number;
  name?: string;
  isClear: boolean;
}

export interface ColourScale {
  range: Range;
  kind: ScaleKind;
  units: string;
  /** Of rain and radar. Each starts a level, and what is below the first is clear. */
  edges?: number[];
  /** Ascending, and a level each. */
  categories?: Category[];
  /** Some values are drawn clear, so missing ones must look different. */
  hasClear?: boolean;
}

export interface Ends {
  minimum?: number;
  maximum?: number;
}

/** What the colours may hide. Codes are neither missing nor among the extremes. */
export interface Extremes extends Ends {
  of: 'cells' | 'sample' | 'stations';
  count: number;
  missing: number;
  codes: (Code & { count: number })[];
  /** An extreme that looks like an undeclared "no data". */
  suspect?: number;
}

/** Places on the plane, at most one in each few pixels, with the levels of their colours. */
export interface Dots {
  xs: Float64Array;
  ys: Float64Array;
  levels: Uint8Array;
}

/** In the viewport's pixels. */
export interface Contours {
  interval: number;
  /** The cells are too small, or too irregular, to be followed one by one. */
  isSmoothed: boolean;
  /** As in `MapLines`. */
  lines: Float32Array;
  /** `angle` is in radians, clockwise. */
  marks: { x: number; y: number; angle: number; value: number }[];
}

/** In the viewport's pixels, with the wind to the right and up the screen in knots. */
export interface WindMark {
  x: number;
  y: number;
  right: number;
  up: number;
  isSouthern: boolean;
}

export interface Frame extends Stepped {
  planeKey: string;
  box: Box;
  /** Set where the plane repeats in x. */
  period?: number;
  /** The whole grid, and the size of a cell, on the plane. */
  bounds: Box;
  cellSize: number;
  /** The size of `pixels`, which on a very large screen is less than the viewport's. */
  width: number;
  height: number;
  pixels: Uint8Array;
  scale: ColourScale;
  linesKey: string;
  lines?: MapLines;
  /** The quantity with its level and window, and the time that it is for. */
  title: string;
  when: string;
  extremes?: Extremes;
  /** In place of pixels, where the positions are those of gauges. */
  gauges?: Dots;
}

export interface FieldFrame extends Frame {
  /** The times of the field that is subtracted. */
  minus?: Stepped;
  contours?: Contours & Stepped & { title: string; units: string };
  /** `perKnot` is in the `units`. */
  wind?: { title: string; marks: WindMark[]; units: string; perKnot: number };
  /** Why something that was asked for is not drawn, and what its reading leaves in doubt. */
  notes: string[];
  /** What holds for all the variable's fields. */
  cautions: string[];
  /** What this field allows. */
  offers: {
    units: [system: UnitSystem, units: string][];
    contours: { name: string; longName: string }[];
    hasWind: boolean;
    hasDifference: boolean;
  };
}

/** A point of the plane or of the Earth. */
export type Spot = { x: number; y: number } | { latitude: number; longitude: number };

/** What a nearest-cell pick at a spot gives. Numbers that it lacks are absent. */
export interface Probe {
  latitude: number;
  longitude: number;
  x?: number;
  y?: number;
  value?: number;
  units: string;
  /** What the value stands for, where it is a code or a category. */
  meaning?: string;
  /** Where the wind comes from, on a map of its speed. */
  direction?: number;
  /** Set where the value is not the variable's own. */
  is?: 'difference' | 'speed';
  status: Status;
}

export interface UsedCell {
  x: number;
  y: number;
  km: number;
  weight?: number;
  value?: number;
}

export interface StationLayer extends Dots {
  points: Int32Array;
  values: Float64Array;
  /** What those of the values stand for that are codes or categories. */
  meanings: Code[];
  /** Indices into `STATUSES`. */
  statuses: Uint8Array;
  /** Set where the stations have a scale of their own, not the field's. */
  scale?: ColourScale;
  /** Empty where there are very many stations. */
  names: string[];
  selected: { point: number; name: string; x: number; y: number; value?: number; cells: UsedCell[] }[];
}

export interface ResultMapQuery {
  column: number;
  field: FieldChoice;
  colourBy: 'value' | Statistic;
  selected: number[];
}
