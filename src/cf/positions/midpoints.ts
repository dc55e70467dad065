/** Cells that have no positions of their own, but lie amid others that do: UGRID's faces and edges, and ROMS's u, v and psi points. */
import type { Grid } from '../../grids/grid';
import type { Lattice } from '../../grids/lattice';
import { ListedGrid } from '../../grids/listed/listedGrid';
import { DEGREES, Position, RADIANS } from '../../grids/sphere';
import type { Work } from '../../io/work';
import type { RawVariable } from '../raw/file';
import { UnplacedError } from './unplaced';

export interface Midpoints {
  /** The variable's dimensions that its cells span. */
  dimensions: string[];
  /** The variable as it would be on the points that have positions. */
  atCorners: RawVariable;
  gridAmid(corners: Grid, work: Work): Grid | Promise<Grid>;
}

export function meansOf(
  corners: Grid,
  count: number,
  cornersOf: (cell: number) => Iterable<number>,
  lattice?: Lattice,
): Grid {
  const [latitudes, longitudes, position] = [new Float64Array(count), new Float64Array(count), new Position()];
  for (let cell = 0; cell < count; cell++) {
    let [x, y, z] = [0, 0, 0];
    for (const corner of cornersOf(cell)) {
      // A face with fewer nodes than the most has its row filled up.
      if (!(corner >= 0)) continue;
      corners.position(corner, position);
      const [latitude, longitude] = [position.latitude * RADIANS, position.longitude * RADIANS];
      x += Math.cos(latitude) * Math.cos(longitude);
      y += Math.cos(latitude) * Math.sin(longitude);
      z += Math.sin(latitude);
    }
    latitudes[cell] = x || y || z ? Math.atan2(z, Math.hypot(x, y)) * DEGREES : NaN;
    longitudes[cell] = Math.atan2(y, x) * DEGREES;
  }
  const grid = new ListedGrid({ latitudes, longitudes, lattice });
  if (grid.placedCells === 0) throw new UnplacedError('none of its cells has corners with positions');
  return grid;
}
