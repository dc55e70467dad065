import type { Axis } from '../dataset/axis';
import type { Labels } from '../dataset/labels';

/** A label that the user can step through. */
export interface Slider extends Axis {
  /** Its codes are distinct and ascending. This says whether some fields lack the label. */
  hasNone: boolean;
}

/** Labels that can be stepped through, and those of the field shown. */
export interface Stepped {
  labels: Labels;
  sliders: Slider[];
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
