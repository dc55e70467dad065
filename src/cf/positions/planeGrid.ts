import { contentKey } from '../../grids/contentKey';
import type { Grid } from '../../grids/grid';
import { knownGrid } from '../../grids/gridCache';
import type { StorageOrder } from '../../grids/lattice';
import type { CellSize } from '../../grids/loneCell';
import { ProjectedGrid } from '../../grids/projected/projectedGrid';
import type { Cylindrical, Projection } from '../../grids/projections/projection';
import { RectilinearGrid } from '../../grids/rowGrid';
import { checkLimit, LIMITS } from '../../limits';

/** Columns and rows on a plane, in its own units. */
export interface PlaneAxes {
  plane: Projection | Cylindrical;
  xs: Float64Array;
  ys: Float64Array;
  order?: StorageOrder;
  loneStep?: CellSize;
}

export function checkShape(columns: number, rows: number): void {
  checkLimit(Math.max(columns, rows), LIMITS.cellsAlongAxis, 'cells along an axis');
  checkLimit(columns * rows, LIMITS.cellsInGrid, 'cells');
}

/** The files of a series all have the same axes, so `check` runs only for the first. */
export function gridOnPlane({ plane, xs, ys, order = {}, loneStep }: PlaneAxes, check?: () => void): Grid {
  const lone = xs.length === 1 || ys.length === 1 ? loneStep : undefined;
  const key = contentKey(JSON.stringify([plane.recipe, order.byColumn === true, lone]), xs, ys);
  const known = knownGrid(key);
  if (known) return known;
  check?.();
  const definition = { key, xs, ys, order, loneStep: lone };
  return 'parallelAt' in plane
    ? new RectilinearGrid({ ...definition, kind: plane.name, plane })
    : new ProjectedGrid({ ...definition, plane });
}
