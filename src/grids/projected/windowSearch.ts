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
  /** The cells that can win, their x, y pairs and their distances. */
  private candidates = new Int32Array(0);
  private spots = new Float64Array(0);
  private km = new Float64Array(0);

  constructor(private readonly cells: PlaneCells) {}

  /** False where the neighbours reach too far for the plane to be trusted; what was offered stays valid. */
  search(origin: Origin, spot: PlanePoint, found: Neighbours, point: number): boolean {
    const { cells } = this;
    const { x, y } = spot;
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
      this.makeRoom((right - left + 1) * (top - bottom + 1));
      const { candidates, spots } = this;
      let count = 0;
      for (let j = bottom; j <= top; j++) {
        const dy = ys.values[j] - y;
        for (let i = left; i <= right && dy * dy <= limit; i++) {
          const dx = xs.values[i] - x;
          if (dx * dx + dy * dy > limit) continue;
          spots[2 * count] = xs.values[i];
          spots[2 * count + 1] = ys.values[j];
          candidates[count++] = cells.cell(i, j);
        }
      }
      this.offer(origin, spot, count, found, point);
      return found.reach(point) <= plane.steadyKm(origin);
    }
    return false;
  }

  private makeRoom(count: number): void {
    if (this.candidates.length >= count) return;
    [this.candidates, this.spots, this.km] = [
      new Int32Array(count),
      new Float64Array(2 * count),
      new Float64Array(count),
    ];
  }

  private offer(origin: Origin, spot: PlanePoint, count: number, found: Neighbours, point: number): void {
    const { candidates, spots, km, position } = this;
    const { plane } = this.cells;
    if (!plane.kmNearby?.(origin, spot, spots, count, km)) {
      for (let i = 0; i < count; i++) {
        plane.inverse(spots[2 * i], spots[2 * i + 1], position);
        km[i] = origin.kmTo(position.latitude, position.longitude);
      }
    }
    for (let i = 0; i < count; i++) found.offer(point, candidates[i], km[i]);
  }

  /** The k-th smallest squared distance on the plane to a cell of the window. */
  private kthSquare(x: number, y: number, left: number, right: number, bottom: number, top: number, k: number): number {
    if (this.smallest.length !== k) this.smallest = new Float64Array(k);
    const { smallest } = this;
    const { xs, ys } = this.cells;
    for (let i = 0; i < k; i++) smallest[i] = Infinity;
    for (let j = bottom; j <= top; j++) {
      const dy = ys.values[j] - y;
      for (let i = left; i <= right && dy * dy < smallest[k - 1]; i++) {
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
