import { selectPoints, type Grid, type Points } from '../grids/grid';
import { ListedSearch } from '../grids/listed/listedSearch';
import { Neighbours } from '../grids/neighbours';
import type { Work } from '../io/work';

/** Cells found between two chances to cancel. */
const CELLS_AT_A_TIME = 400_000;
/** How many more cells than it needs a station looks at, before the allowed cells are searched as a list of their own. */
const WIDER_LOOKS = [1, 16];

export async function findNearest(
  grid: Grid,
  { latitudes, longitudes }: Points,
  k: number,
  work: Work,
): Promise<Neighbours> {
  const count = latitudes.length;
  const step = Math.max(1, Math.floor(CELLS_AT_A_TIME / k / Math.max(1, k / 16)));
  if (count <= step) return grid.nearest({ latitudes, longitudes }, k);
  const found = new Neighbours(count, k);
  for (let start = 0; start < count; start += step) {
    await work.pause({ message: 'Finding the stations’ cells', fraction: start / count });
    const room = new Neighbours(Math.min(step, count - start), k, found, start);
    const part = grid.nearest(
      { latitudes: latitudes.subarray(start, start + step), longitudes: longitudes.subarray(start, start + step) },
      k,
      room,
    );
    if (part === room) continue;
    room.cells.set(part.cells);
    room.km.set(part.km);
    room.outside.set(part.outside);
  }
  return found;
}

/** The nearest of the cells for which `allowed` holds 1. */
export async function findNearestAmong(
  grid: Grid,
  points: Points,
  k: number,
  allowed: Uint8Array,
  work: Work,
): Promise<Neighbours> {
  const found = new Neighbours(points.latitudes.length, k);
  let waiting = [...points.latitudes.keys()].filter((point) => !Number.isNaN(points.latitudes[point]));
  const take = (near: Neighbours, cellOf: (found: number) => number): void => {
    waiting.forEach((point, index) => {
      for (let i = index * near.k; i < (index + 1) * near.k; i++) {
        if (near.cells[i] >= 0 && allowed[cellOf(near.cells[i])]) found.offer(point, cellOf(near.cells[i]), near.km[i]);
      }
    });
  };
  for (const factor of WIDER_LOOKS) {
    const near = await findNearest(grid, selectPoints(points, waiting), Math.min(grid.size, k * factor), work);
    waiting.forEach((point, index) => (found.outside[point] = near.outside[index]));
    take(near, (cell) => cell);
    waiting = waiting.filter((point) => found.reach(point) === Infinity);
  }
  if (waiting.length === 0) return found;

  const cells = new Int32Array(allowed.reduce((sum, flag) => sum + flag, 0));
  for (let cell = 0, count = 0; cell < allowed.length; cell++) if (allowed[cell]) cells[count++] = cell;
  take(ListedSearch.ofCells(grid, cells).nearest(selectPoints(points, waiting), k), (index) => cells[index]);
  return found;
}
