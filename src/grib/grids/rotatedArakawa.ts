import { evenlySpaced } from '../../grids/axis';
import { PlanePoint } from '../../grids/projections/projection';
import { rotatedPole } from '../../grids/projections/rotatedPole';
import { RectilinearGrid } from '../../grids/rowGrid';
import { defineRaster, degrees2, raster2, type GridReader } from './definition';

/** NCEP's template 3.32769 gives its centre and two corners as true positions. Its increments have no fixed unit. */
export const rotatedArakawa2: GridReader = (section) => {
  const raster = raster2(section, 72);
  const [first, centre, last] = [47, 56, 73].map((octet) => [degrees2(section, octet), degrees2(section, octet + 4)]);
  return defineRaster(raster, section.unsigned(55), { raster, first, centre, last }, (key) => {
    const plane = rotatedPole(centre[0], centre[1]);
    const [start, end] = [new PlanePoint(), new PlanePoint()];
    plane.forward(first[0], first[1], start);
    plane.forward(last[0], last[1], end);
    const axis = (from: number, to: number, count: number): Float64Array =>
      evenlySpaced(from, (to - from) / Math.max(1, count - 1), count);
    const [xs, ys] = [axis(start.x, end.x, raster.columns), axis(start.y, end.y, raster.rows)];
    return new RectilinearGrid({ key, kind: plane.name, plane, xs, ys, order: raster.order });
  });
};
