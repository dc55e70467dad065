import type { Field, Meaning, Nature } from '../dataset/dataset';
import type { Grid } from '../grids/grid';
import type { Placement } from './placement';

/** Some cells of a grid, ascending. */
export interface Cells {
  readonly grid: Grid;
  readonly cells: Int32Array;
}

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
  compute?(inputs: Float64Array[], placement: Placement, fields: Field[]): Float64Array;
  /** The same quantity at each cell, for a map. `fields` are those that the inputs came from. */
  atCells?(inputs: Float64Array[], at: Cells, fields: Field[]): Float64Array;
  /** `convert` for a cell's own value, which is shifted even where the rows hold a spread. */
  readonly convertCell?: (value: number) => number;
  /** Applied to the rounded value, so that 280.716 K becomes 7.566 °C and no more digits. */
  readonly convert?: (value: number) => number;
}

export function storedOutput(field: Field): Output {
  return { quantity: field.variable, field };
}
