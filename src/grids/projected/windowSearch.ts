import type { Neighbours } from '../neighbours';
import type { PlanePoint } from '../projections/projection';
import { Position, type Origin } from '../sphere';
import type { PlaneCells } from './planeCells';

/**
 * How much farther on the plane a cell can be and still be nearer on the sphere, squared: half a percent of scale
 * either way, and 0.7% between the ellipsoid's two directions.
 */
const SLACK = 1.02 ** 2;
const WIDEST_RADIUS = 256;

/** The fast search, for a conformal plane at small distances: rank on the plane, and measure only the few that can win. */
export class WindowSearch {
  private readonly position = new Position();
  private smallest = new Float64Array(1);

  constructor(private readonly cells: PlaneCells) {}

  /** False where the neighbours reach too far for the plane to be trusted; what was offered stays valid. */
  search(origin: Origin, { x, y }: PlanePoint, found: Neighbours, point: number): boolean {
    const { cells, position } = this;
    const { xs, ys, plane } = cells;
    if (!plane.steadyKm || !Number.isFinite(x + y)) return false;
    const column = xs.below(x);
    const row = ys.below(y);
    for (
      let radius = found.k === 1 ? 1 : Math.ceil(Math.sqrt(found.k) * 0.6 + 0.5);
      radius <= WIDEST_RADIUS;
      radius *= 2
    ) {
      const left = Math.max(0, column - radius + 1);
      const right = Math.min(xs.length - 1, column + radius);
      const bottom = Math.max(0, row - radius + 1);
      const top = Math.min(ys.length - 1, row + radius);
      const limit = SLACK * this.kthSquare(x, y, left, right, bottom, top, found.k);
      // The first line of cells beyond each side, at its nearest: a point outside the grid is far from all of them.
      const offX = Math.max(0, xs.values[0] - x, x - xs.values[xs.length - 1]);
      const offY = Math.max(0, ys.values[0] - y, y - ys.values[ys.length - 1]);
      const toSide = Math.min(
        left > 0 ? x - xs.values[left - 1] : Infinity,
        right < xs.length - 1 ? xs.values[right + 1] - x : Infinity,
      );
      const toEnd = Math.min(
        bottom > 0 ? y - ys.values[bottom - 1] : Infinity,
        top < ys.length - 1 ? ys.values[top + 1] - y : Infinity,
      );
      if (limit >= Math.min(toSide * toSide + offY * offY, toEnd * toEnd + offX * offX)) {
        if (Math.max(offX / xs.step, offY / ys.step) > 4) return false;
        continue;
      }
      for (let j = bottom; j <= top; j++) {
        const dy = ys.values[j] - y;
        for (let i = left; i <= right; i++) {
          const dx = xs.values[i] - x;
          if (dx * dx + dy * dy > limit || !cells.locate(i, j, position)) continue;
          found.offer(point, cells.cell(i, j), origin.kmTo(position.latitude, position.longitude));
        }
      }
      return found.reach(point) <= plane.steadyKm(origin.latitude, origin.longitude);
    }
    return false;
  }

  /** The k-th smallest squared distance on the plane to a cell of the window. */
  private kthSquare(x: number, y: number, left: number, right: number, bottom: number, top: number, k: number): number {
    if (this.smallest.length !== k) this.smallest = new Float64Array(k);
    const { smallest } = this;
    const { xs, ys } = this.cells;
    for (let i = 0; i < k; i++) smallest[i] = Infinity;
    for (let j = bottom; j <= top; j++) {
      const dy = ys.values[j] - y;
      for (let i = left; i <= right; i++) {
        const dx = xs.values[i] - x;
        const square = dx * dx + dy * dy;
        let place = k - 1;
        if (square >= smallest[place]) continue;
        for (; place > 0 && smallest[place - 1] > square; place--) smallest[place] = smallest[place - 1];
        smallest[place] = square;
      }
    }
    return smallest[k - 1];
  }
}
