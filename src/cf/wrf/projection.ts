import { lambertConformal, polarStereographic } from '../../grids/projections/conic';
import { mercator } from '../../grids/projections/mercator';
import { sphere, type Projection } from '../../grids/projections/projection';
import { numbers, type RawFile } from '../raw/file';

const EARTH = sphere(6_370_000);
const MAP_PROJ = { lambert: 1, polar: 2, mercator: 3 };

/** From WRF's global attributes. */
export function wrfProjection(file: RawFile): Projection | undefined {
  const [kind, first, second, longitude] = ['MAP_PROJ', 'TRUELAT1', 'TRUELAT2', 'STAND_LON'].map(
    (name) => numbers(file, name)[0] ?? NaN,
  );
  if (kind === MAP_PROJ.mercator) return mercator(EARTH);
  if (Number.isNaN(first + longitude)) return undefined;
  if (kind === MAP_PROJ.polar) return polarStereographic(EARTH, first < 0, first, longitude);
  return kind === MAP_PROJ.lambert
    ? lambertConformal(EARTH, first, Math.abs(second) <= 90 ? second : first, longitude)
    : undefined;
}
