import type { Axis } from '../dataset/axis';
import type { Label, LabelInfo, Labels } from '../dataset/labels';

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

export interface FieldRef {
  /** An archive can hold several datasets. */
  dataset: number;
  variable: string;
  field: FieldChoice;
}

export type Range = [low: number, high: number];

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
