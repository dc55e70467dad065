import type { Axis } from '../dataset/axis';
import type { Label, LabelInfo, Labels } from '../dataset/labels';
import type { Box } from '../grids/grid';
import type { Statistic } from '../options/options';
import type { Status } from '../pick/status';

/** A label that the user can step through. */
export interface Slider extends Axis {
  /** Its codes are distinct and ascending. This says whether some fields lack the label. */
  hasNone: boolean;
}

/** Which field of a variable is wanted. Where no field has all these labels, the one named in `changed` wins. */
export interface FieldChoice {
  labels?: Labels;
  changed?: string;
  /** Its place among the variable's fields, in place of labels. */
  index?: number;
}

export type Range = [low: number, high: number];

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

export type PlotKind = 'series' | 'sounding';

export interface PlotQuery {
  kind: PlotKind;
  points: number[];
  /** The value of each other label; null draws a line for each of its values. */
  labels: Record<string, Label | null>;
  /** The one value column to draw, or all. */
  column?: number;
}

export interface PlotLine {
  name: string;
  /** At each of the plot's places; NaN where there is none. */
  values: Float64Array;
  /** 1 where the value is missing, which breaks the line. It passes over a place that only other lines have. */
  gaps: Uint8Array;
  /** 1 where the value is of a period that is not covered. */
  partial: Uint8Array;
  /** Lines of one variable share the first, and lines of one station the second. */
  variable: number;
  station: number;
  /** Drawn as points, not as a line. */
  isObserved: boolean;
}

export interface Plot {
  along: LabelInfo;
  /** Ascending. Dates are seconds on their calendar's count. */
  places: Float64Array;
  /** One for each station that is drawn. */
  points: number[];
  /** Set where the places are periods. */
  placeNames?: string[];
  panels: { units: string; title: string; lines: PlotLine[] }[];
  sliders: Slider[];
  labels: PlotQuery['labels'];
  /** Set where not everything is drawn. */
  note?: string;
}

export interface ScatterQuery {
  /** A column of errors. */
  column: number;
  field: FieldChoice;
  selected: number[];
}

export interface Scatter {
  title: string;
  units: string;
  /** Of all pairs. Where there are very many, those below are a sample. */
  count: number;
  all: { observed: Float32Array; model: Float32Array };
  /** Those of the selected stations. */
  selected: Scatter['all'];
  labels: Labels;
  sliders: Slider[];
}
