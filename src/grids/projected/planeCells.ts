import { Axis } from '../axis';
import { Lattice, type StorageOrder } from '../lattice';
import type { CellSize } from '../loneCell';
import type { Projection } from '../projections/projection';
import type { Position } from '../sphere';

/** The cells of a projected grid by their places on its sorted axes, which is how the searches walk. */
export class PlaneCells {
  readonly xs: Axis;
  readonly ys: Axis;
  readonly lattice: Lattice;

  constructor(
    readonly plane: Projection,
    xs: ArrayLike<number>,
    ys: ArrayLike<number>,
    order?: StorageOrder,
    loneStep?: CellSize,
  ) {
    this.xs = Axis.linear(xs, loneStep?.x);
    this.ys = Axis.linear(ys, loneStep?.y);
    this.lattice = new Lattice(xs.length, ys.length, order);
  }

  cell(i: number, j: number): number {
    return this.lattice.cell(this.xs.stored[i], this.ys.stored[j]);
  }

  /** False for a place beyond the axes or without coordinates. */
  locate(i: number, j: number, out: Position): boolean {
    if (i < 0 || j < 0 || i >= this.xs.length || j >= this.ys.length) return false;
    this.plane.inverse(this.xs.values[i], this.ys.values[j], out);
    return !Number.isNaN(out.latitude);
  }
}
