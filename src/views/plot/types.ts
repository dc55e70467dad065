import type { Code } from '../../dataset/codes';
import type { Label, LabelInfo, Labels } from '../../dataset/labels';
import type { Nature } from '../../dataset/quantity';
import type { FieldChoice, Slider } from '../types';

export type PlotKind = 'series' | 'sounding';

export interface PlotQuery {
  kind: PlotKind;
  points: number[] | 'all';
  /** The value of each other label; null draws all its values. */
  labels: Record<string, Label | null>;
  /** The one value column to draw, or all. */
  column?: number;
  /** A line for each member, in place of their mean and range. */
  eachMember?: boolean;
  /** Plain panels, in place of a skew-T. */
  isPlain?: boolean;
}

export type Mark = 'line' | 'points' | 'steps' | 'bars';

/** The stretch of time that the value at each place is of. */
export interface Spans {
  starts: Float64Array;
  ends: Float64Array;
}

export interface Band {
  name: string;
  low: Float64Array;
  high: Float64Array;
}

export interface PlotLine {
  name: string;
  /** At each of the plot's places; NaN where there is none. */
  values: Float64Array;
  /** 1 where the value is missing, which breaks the line. It passes over a place that only other lines have. */
  gaps: Uint8Array;
  /** 1 where the value is of a period that is not covered, or of only some members. */
  partial: Uint8Array;
  mark: Mark;
  /** Set for bars. */
  spans?: Spans;
  /** The widest first. */
  bands: Band[];
  /** Lines of one variable share the first, and lines of one station the second. */
  variable: number;
  station: number;
}

export interface Panel {
  title: string;
  units: string;
  nature: Nature;
  /** The names of the values that its lines have, where they are categories. */
  categories: Code[];
  lines: PlotLine[];
}

/** The air at one level, in hPa, °C, knots and metres above the sea. NaN is unknown. */
export interface AirLevel {
  /** In hPa, or the model's own number; NaN at the ground. */
  level: number;
  pressure: number;
  temperature: number;
  dewpoint: number;
  east: number;
  north: number;
  altitude: number;
}

export interface Sounding {
  name: string;
  isSouthern: boolean;
  /** In hPa; NaN where it is unknown. */
  ground: number;
  /** From the ground up. */
  levels: AirLevel[];
}

export interface PackedSounding extends Pick<Sounding, 'name' | 'isSouthern'> {
  numbers: Float64Array;
}

export interface SkewT {
  title: string;
  soundings: PackedSounding[];
}

export interface Plot {
  along: LabelInfo;
  /** Ascending. Dates are seconds on their calendar's count. */
  places: Float64Array;
  /** One for each station that is drawn. */
  points: number[];
  /** Set where the places are periods. */
  placeNames?: string[];
  /** It takes the place of the panels of temperature, dew point and wind. */
  skewT?: SkewT;
  /** Whether the result has air temperature on levels, whether or not that is drawn as a skew-T. */
  hasAir: boolean;
  panels: Panel[];
  sliders: Slider[];
  labels: PlotQuery['labels'];
  /** The time and the member that all values share, in words. */
  shared: string;
  /** What is left out, or might be misread. */
  notes: string[];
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
