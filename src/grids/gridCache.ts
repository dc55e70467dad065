import { ByteCache } from '../io/byteCache';
import type { Grid } from './grid';

const grids = new ByteCache<Grid>(256 * 2 ** 20);

export function knownGrid(key: string | undefined): Grid | undefined {
  return key === undefined ? undefined : grids.get(key);
}

/** One object for equal grids, so that files share its index and the cells found on it. */
export function shareGrid(grid: Grid): Grid {
  return grids.get(grid.key) ?? grids.set(grid.key, grid, grid.bytes);
}

export function forgetGrids(): void {
  grids.clear();
}
