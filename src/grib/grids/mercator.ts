import { UnsupportedError } from '../../errors';
import { mercator, metresPerDegree } from '../../grids/projections/mercator';
import type { Ellipsoid } from '../../grids/projections/projection';
import { RectilinearGrid } from '../../grids/rowGrid';
import {
  defineRaster,
  degrees1,
  degrees2,
  stepped1,
  stepped2,
  steppedAxes,
  type GridDefinition,
  type GridReader,
  type Stepped,
} from './definition';
import { earth1, earth2 } from './earth';

/** Mercator's axes point east and north, so its winds need no turning, whatever their flag. */
function define(grid: Stepped, earth: Ellipsoid, trueLatitude: number): GridDefinition {
  return defineRaster(grid.raster, 0, ['mercator', { ...grid, flags: 0 }, earth, trueLatitude], (key) => {
    const plane = mercator(earth);
    const axes = steppedAxes(grid, plane, metresPerDegree(earth, trueLatitude));
    return new RectilinearGrid({ key, kind: plane.name, plane, ...axes, order: grid.raster.order });
  });
}

/** Template 3.10. */
export const mercator2: GridReader = (section) => {
  const orientation = section.isMissing(61, 4) ? 0 : degrees2(section, 61);
  // The angle is 0 to 90 by the template; NDFD keeps a longitude there on grids that are not turned.
  if (orientation > 0 && orientation <= 90) throw new UnsupportedError(`a Mercator grid turned by ${orientation}°`);
  return define(stepped2(section, 47, 60, 65), earth2(section), degrees2(section, 48));
};

export const mercator1: GridReader = (section, centre) =>
  define(stepped1(section, 29), earth1(section, centre), degrees1(section, 24));
