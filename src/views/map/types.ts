import type { Labels } from '../../dataset/labels';
import type { Box } from '../../grids/grid';
import type { Statistic } from '../../options/options';
import type { Status } from '../../pick/status';
import type { FieldChoice, FieldRef, Range, Slider } from '../types';

export interface OtherFile {
  uri: string;
  name: string;
}

/** What the editor's map shows. */
export interface MapQuery {
  ref: FieldRef;
  /** The file whose field is subtracted. */
  other?: OtherFile;
}

export interface Viewport {
  width: number;
  height: number;
  /** The part of the grid's plane to show. Without it, or if it is of another plane, all that matters is shown. */
  box?: Box;
  planeKey?: string;
  range?: Range;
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

/** A pixel of a frame is 0 where there is no value, or a level of the colour range from 1. */
export const LEVELS = 127;
/** Added to a pixel on the boundary between two large cells. */
export const CELL_EDGE = 128;

export interface ColourScale {
  range: Range;
  kind: 'sequential' | 'diverging' | 'cyclic' | 'category';
  units: string;
}

export interface Frame {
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
  title: string;
  labels: Labels;
  sliders: Slider[];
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
  /** What the value stands for, where it is a code. */
  meaning?: string;
  status: Status;
}

export interface UsedCell {
  x: number;
  y: number;
  km: number;
  weight?: number;
  value?: number;
}

/** The stations in a frame, at most one in each few pixels. */
export interface StationLayer {
  points: Int32Array;
  /** On the plane. */
  xs: Float64Array;
  ys: Float64Array;
  values: Float64Array;
  levels: Uint8Array;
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
