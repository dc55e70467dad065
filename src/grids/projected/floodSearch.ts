import type { Neighbours } from '../neighbours';
import type { PlanePoint } from '../projections/projection';
import { Origin, Position } from '../sphere';
import type { PlaneCells } from './planeCells';
import { AROUND, findRim, type RimStretch } from './rim';

interface Visit {
  i: number;
  j: number;
  km: number;
  latitude: number;
  longitude: number;
  /** About the size of the cell. */
  stepKm: number;
}

/**
 * The search that is right on any projection. The great circle from a point to one of its neighbours either stays on
 * the grid or enters it at the rim. So spreading from the point's own cell and from the rim, through every cell
 * within a step of the current reach, meets them all.
 */
export class FloodSearch {
  private rim?: RimStretch[];
  private readonly position = new Position();
  private readonly from = new Origin();

  constructor(private readonly cells: PlaneCells) {}

  search(origin: Origin, { x, y }: PlanePoint, found: Neighbours, point: number): void {
    const { cells, position, from } = this;
    const { xs, ys } = cells;
    const seen = new Set<number>();
    const queue: Visit[] = [];
    const visit = (i: number, j: number, { latitude, longitude }: Position, stepKm: number): void => {
      const cell = cells.cell(i, j);
      if (seen.has(cell)) return;
      seen.add(cell);
      const km = origin.kmTo(latitude, longitude);
      found.offer(point, cell, km);
      queue.push({ i, j, km, latitude, longitude, stepKm });
    };
    /** Returns whether it met the rim. */
    const spread = (): boolean => {
      let metRim = false;
      for (const { i, j, km, latitude, longitude, stepKm } of queue) {
        if (km - stepKm > found.reach(point)) continue;
        from.moveTo(latitude, longitude);
        const firstNew = queue.length;
        let longest = 0;
        for (const [di, dj] of AROUND) {
          if (cells.locate(i + di, j + dj, position)) {
            longest = Math.max(longest, from.kmTo(position.latitude, position.longitude));
            visit(i + di, j + dj, position, 0);
          } else metRim = true;
        }
        for (let next = firstNew; next < queue.length; next++) queue[next].stepKm = longest;
      }
      queue.length = 0;
      return metRim;
    };

    if (xs.covers(x) && ys.covers(y) && cells.locate(xs.closest(x), ys.closest(y), position)) {
      visit(xs.closest(x), ys.closest(y), position, Infinity);
      if (!spread()) return;
    }
    this.rim ??= findRim(cells);
    const nearestFirst = this.rim
      .map((stretch) => ({
        stretch,
        km: origin.kmTo(stretch.centre.latitude, stretch.centre.longitude) - stretch.radiusKm,
      }))
      .sort((a, b) => a.km - b.km);
    for (const { stretch, km } of nearestFirst) {
      if (km - stretch.stepKm > found.reach(point)) continue;
      for (const cell of stretch.cells) visit(cell.i, cell.j, cell, stretch.stepKm);
    }
    queue.sort((a, b) => a.km - b.km);
    spread();
  }
}
