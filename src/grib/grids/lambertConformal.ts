import { lambertConformal } from '../../grids/projections/conic';
import type { Ellipsoid } from '../../grids/projections/projection';
import {
  defineProjected,
  degrees1,
  degrees2,
  stepped1,
  stepped2,
  type GridDefinition,
  type GridReader,
  type Stepped,
} from './definition';
import { earth1, earth2 } from './earth';

function define(
  grid: Stepped,
  ...parameters: [earth: Ellipsoid, latin1: number, latin2: number, orientation: number]
): GridDefinition {
  return defineProjected(grid, ['lambert', parameters], () => lambertConformal(...parameters));
}

/** Template 3.30. */
export const lambertConformal2: GridReader = (section) =>
  define(
    stepped2(section, 47, 65),
    earth2(section),
    degrees2(section, 66),
    degrees2(section, 70),
    degrees2(section, 52),
  );

export const lambertConformal1: GridReader = (section, centre) =>
  define(
    stepped1(section),
    earth1(section, centre),
    degrees1(section, 29),
    degrees1(section, 32),
    degrees1(section, 18),
  );
