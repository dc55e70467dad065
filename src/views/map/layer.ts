import type { Quantity } from '../../dataset/quantity';
import type { Grid } from '../../grids/grid';
import type { Cells } from '../../pick/pickedArray';

/** What a map shows: a value for any cells of a grid, with its codes. */
export interface Layer {
  readonly grid: Grid;
  readonly quantity: Quantity;
  read(at: Cells): Promise<Float64Array>;
}
