import { InputError } from '../../errors';
import { Neighbours } from '../../grids/neighbours';
import { Origin, Position } from '../../grids/sphere';
import { ON_CELL_KM, type Method } from './method';

/** Less than this is rounding noise, and must not let a missing cell on the far side spoil a station on a grid line. */
const NEGLIGIBLE = 1e-9;

/** Linear along each of the grid's own axes. Like `cdo remapbil`, it gives nothing where a corner is missing. */
export const bilinear: Method = {
  combines: true,
  needsEveryCell: true,
  check(grid, file) {
    if (!grid.corners)
      throw new InputError(
        `Bilinear needs rows and columns, and the ${grid.kind} grid of ${file} has none; use the weighted method.`,
      );
  },
  stencil(grid, { latitudes, longitudes }, nearest) {
    const neighbours = new Neighbours(nearest.count, 4);
    const weights = new Float64Array(4 * nearest.count);
    const [origin, position] = [new Origin(), new Position()];
    neighbours.outside.set(nearest.outside);
    for (let point = 0; point < nearest.count; point++) {
      const nearby = nearest.cellsOf(point);
      if (nearby[0] < 0) continue;
      origin.moveTo(latitudes[point], longitudes[point]);
      // Beyond the edge there is nothing to interpolate between, so the nearest cell stands in.
      const isAlone = nearest.outside[point] === 1 || nearest.km[point * nearest.k] <= ON_CELL_KM;
      const corners = (isAlone ? undefined : grid.corners?.(origin.latitude, origin.longitude, nearby)) ?? {
        cells: [nearby[0]],
        weights: [1],
      };
      for (const cell of corners.cells) {
        grid.position(cell, position);
        neighbours.offer(point, cell, origin.kmTo(position.latitude, position.longitude));
      }
      const own = neighbours.cellsOf(point);
      corners.cells.forEach((cell, corner) => {
        if (corners.weights[corner] > NEGLIGIBLE && own.includes(cell))
          weights[4 * point + own.indexOf(cell)] += corners.weights[corner];
      });
    }
    return { neighbours, weigh: (point, out) => out.set(weights.subarray(4 * point, 4 * point + 4)) };
  },
};
