import type { LabelInfo, Labels } from '../../dataset/labels';
import type { ColourScale } from '../map/types';
import type { FieldChoice, FieldRef, Slider } from '../types';

/** The names of the dimensions that run down and across. Without `columns` the slice is a list. */
export interface Arrangement {
  rows: string;
  columns?: string;
}

export interface SliceQuery extends FieldRef {
  /** It is ignored where the variable lacks these dimensions. */
  arrangement?: Arrangement;
  /** An index along each dimension, in place of `field`. */
  at?: number[];
}

/** None, one or two dimensions of a variable, at one index of each of the others. */
export interface SliceRef {
  dataset: number;
  variable: string;
  /** The field whose grid is meant, where a variable has several. */
  home?: number;
  /** Places among the variable's dimensions. */
  rows?: number;
  columns?: number;
  at: number[];
}

export interface Heading extends LabelInfo {
  /** It has no coordinate to show, and counts from 0. */
  isIndex: boolean;
}

export interface SliceDimension extends Heading {
  size: number;
}

/** A dimension that is stepped through. `indices` has its index at each position of the slider. */
export interface DimensionSlider extends Slider {
  dimension: number;
  indices: Int32Array;
}

export interface SliceOutline {
  ref: SliceRef;
  title: string;
  /** What else says which values these are, such as their valid time. */
  details: string[];
  units: string;
  kind: 'number' | 'date' | 'text';
  dimensions: SliceDimension[];
  sliders: DimensionSlider[];
  /** The places of dimensions that are too long for a slider. */
  typed: number[];
  /** Where the sliders stand. */
  labels: Labels;
  /** The same time, level and member, for the map and for the next variable. */
  field: FieldChoice;
  /** One would expect a map of it, so the reason for having none is of interest. */
  wantsMap: boolean;
  notes: string[];
}

/** Rows and columns of a slice, from the first to the last. */
export interface Area {
  rows: [first: number, last: number];
  columns: [first: number, last: number];
}

export interface TableCell {
  text: string;
  /** With every digit, where `text` has fewer. */
  full?: string;
  isMissing?: boolean;
  /** What the value stands for, where it is a code or a category. */
  meaning?: string;
  isCode?: boolean;
}

export interface TablePage {
  area: Area;
  rowHeadings: string[];
  columnHeadings: string[];
  cells: TableCell[][];
  notes: string[];
}

/** Codes and infinities are counted apart, and are neither the minimum nor the maximum. */
export interface Statistics {
  /** How many values were looked at. Where that is not all of the slice, the rest is of those alone. */
  count: number;
  isOfAll: boolean;
  minimum?: number;
  maximum?: number;
  /** The same two as they are shown. */
  extremes?: [string, string];
  missing: number;
  infinite: number;
  codes: { value: number; meaning: string; count: number }[];
  notes: string[];
}

export interface ImageQuery {
  ref: SliceRef;
  width: number;
  height: number;
  /** Read a large slice to its end for the statistics. */
  isThorough?: boolean;
}

export interface ImageAxis {
  /** A pixel stands for so many indices, and shows the first of them. */
  step: number;
  count: number;
  /** The first index is at the bottom or on the right. */
  isFlipped: boolean;
  ticks: { index: number; text: string }[];
}

export interface SliceImage {
  rows: ImageAxis;
  columns: ImageAxis;
  /** Both dimensions are a map's, so its cells are drawn square. */
  isSquare: boolean;
  /** As a map's, in the table's order. */
  pixels: Uint8Array;
  scale: ColourScale;
  statistics: Statistics;
}

export interface LineQuery {
  ref: SliceRef;
  width: number;
  /** The first and the last index, if not all are wanted. */
  range?: [number, number];
}

export interface SliceLine {
  /** What `places` are: the dimension's coordinate, or its index where that does not run one way. */
  along: Heading;
  /** Ascending. Dates are seconds on their calendar's count, here and in `values`. */
  places: Float64Array;
  indices: Float64Array;
  /** NaN breaks the line. */
  values: Float64Array;
  calendar?: string;
  statistics: Statistics;
}

export const MOST_COPIED_VALUES = 1_000_000;

export function countOf({ rows, columns }: Area): number {
  return (rows[1] - rows[0] + 1) * (columns[1] - columns[0] + 1);
}
