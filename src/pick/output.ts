import type { Field, Meaning, Nature } from '../dataset/dataset';
import type { Placement } from './placement';

/** What a column of the result holds. */
export interface Quantity {
  readonly name: string;
  readonly longName: string;
  readonly units: string;
  readonly nature: Nature;
  readonly meaning: Meaning;
}

/** One quantity at one set of labels: a field as it is stored, or something made from several. */
export interface Output {
  readonly quantity: Quantity;
  /** The field whose labels, file and grid it has. */
  readonly field: Field;
  /** Further fields that it needs, on the same cells. */
  others?(placement: Placement): Field[] | Promise<Field[]>;
  /** The rows' values, from the values of `field` and of `others` at the placement's cells. By default, those of `field`. */
  compute?(inputs: Float64Array[], placement: Placement): Float64Array;
  /** Applied to the rounded value, so that 280.716 K becomes 7.566 °C and no more digits. */
  readonly convert?: (value: number) => number;
}

export function storedOutput(field: Field): Output {
  return { quantity: field.variable, field };
}
