import type { Neighbours } from './neighbours';
import type { Projection } from './projections/projection';
import type { GridRecipe } from './recipe';
import type { Position } from './sphere';

/** Positions in degrees. A point whose latitude is NaN is passed over. */
export interface Points {
  readonly latitudes: Float64Array;
  readonly longitudes: Float64Array;
}

/** The four cells around a point and their bilinear weights. */
export interface Corners {
  cells: number[];
  weights: number[];
}

export interface Box {
  left: number;
  right: number;
  bottom: number;
  top: number;
}

/** Where the cells of a field are. A cell is its index in the order of storage. */
export interface Grid {
  /** Equal only for grids with the same cells in the same order. */
  readonly key: string;
  readonly kind: string;
  readonly size: number;
  /** How many cells have a position, where that is known and may be fewer. */
  readonly placedCells?: number;
  /** The size and spacing, in words. */
  readonly shape: string;
  readonly spacing: string;
  /** The plane in which the grid looks undistorted. */
  readonly plane: Projection;
  /** Whether the plane's axes are the grid's own, so that winds may be stored along them. */
  readonly followsPlane: boolean;
  /** What keeping the grid costs. */
  readonly bytes: number;
  readonly recipe: GridRecipe;

  /** NaN for a cell without coordinates. */
  position(cell: number, out: Position): void;
  /** Equal to a brute-force search, ties included. It may fill and return `room`, which must be empty. */
  nearest(points: Points, k: number, room?: Neighbours): Neighbours;
  /** Present on grids with rows and columns. A point beyond the edge is moved onto it. */
  corners?(latitude: number, longitude: number, nearby: Int32Array): Corners | undefined;
  /** Present on grids with rows and columns. */
  edgeCells?(): number[];
  /** The part of the plane that the cells cover. */
  bounds(): Box;
  /** The cell under each pixel of a box of the plane, top row first, or -1. */
  rasterise(box: Box, width: number, height: number): Int32Array;
}

export function selectPoints({ latitudes, longitudes }: Points, chosen: readonly number[]): Points {
  return {
    latitudes: Float64Array.from(chosen, (point) => latitudes[point]),
    longitudes: Float64Array.from(chosen, (point) => longitudes[point]),
  };
}

export function bilinearWeights(across: number, up: number): number[] {
  return [(1 - across) * (1 - up), across * (1 - up), (1 - across) * up, across * up];
}
