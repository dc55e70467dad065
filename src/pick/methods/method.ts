import type { Grid, Points } from '../../grids/grid';
import type { Neighbours } from '../../grids/neighbours';

/** Fills `out` with the weights of a station's cells. */
export type Weigher = (point: number, out: Float64Array) => void;

/** The cells that each station uses, nearest first, and their weights before any missing value is known. */
export interface Stencil {
  neighbours: Neighbours;
  /** Absent where all count alike. */
  weigh?: Weigher;
}

export interface Method {
  /** Whether a station's cells become one value. */
  combines: boolean;
  /** Whether one missing cell makes that value missing. */
  needsEveryCell?: boolean;
  /** Throws where the method does not suit the grid. */
  check?(grid: Grid, file: string): void;
  stencil(grid: Grid, points: Points, nearest: Neighbours): Stencil;
}

/** A station this close to a cell is on it: a millimetre. */
export const ON_CELL_KM = 1e-6;
