import { inParts } from '../collections';
import { selectPoints, type Grid, type Points } from '../grids/grid';
import { ListedSearch } from '../grids/listed/listedSearch';
import { Neighbours } from '../grids/neighbours';
import { partToSend, sharedArray } from '../io/shared';
import type { Work } from '../io/work';

/** Cells found between two chances to cancel. */
const CELLS_AT_A_TIME = 65_536;
const CELLS_A_MILLISECOND = 7000;
/** How many more cells than it needs a station looks at, before the allowed cells are searched as a list of their own. */
const WIDER_LOOKS = [1, 16];

/** Some points, and the lists that their neighbours go to. */
interface SearchTask extends Points, Pick<Neighbours, 'k' | 'cells' | 'km' | 'outside'> {}

export function searchPart(grid: Grid, task: SearchTask): void {
  const room = new Neighbours(task.latitudes.length, task.k, task).empty();
  const found = grid.nearest(task, task.k, room);
  if (found === room) return;
  room.cells.set(found.cells);
  room.km.set(found.km);
  room.outside.set(found.outside);
}

export async function findNearest(grid: Grid, points: Points, k: number, work: Work): Promise<Neighbours> {
  const count = points.latitudes.length;
  // Each search of a list goes through all its cells, so it is better done in few parts.
  const cellsAtATime = Math.max(CELLS_AT_A_TIME, 'listed' in grid.recipe ? grid.size / 4 : 0);
  const step = Math.max(1, Math.floor(cellsAtATime / k / Math.max(1, k / 16)));
  if (count <= step) return grid.nearest(points, k);
  const [cells, km, outside] = [
    sharedArray(Int32Array, count * k),
    sharedArray(Float64Array, count * k),
    sharedArray(Uint8Array, count),
  ];
  const tasks = inParts(count, step, (start, end) => ({
    recipe: grid.recipe,
    latitudes: partToSend(points.latitudes, start, end),
    longitudes: partToSend(points.longitudes, start, end),
    k,
    cells: cells.subarray(start * k, end * k),
    km: km.subarray(start * k, end * k),
    outside: outside.subarray(start, end),
  }));
  const report = (fraction: number): Promise<void> => work.pause({ message: 'Finding the stations’ cells', fraction });
  await work.share('search', tasks, (count * k) / CELLS_A_MILLISECOND, (task) => searchPart(grid, task), report);
  return new Neighbours(count, k, { cells, km, outside });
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
