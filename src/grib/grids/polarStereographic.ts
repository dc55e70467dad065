import { polarStereographic } from '../../grids/projections/conic';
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

/** Flag table 3.5. */
const SOUTH_POLE = 0x80;

function define(
  grid: Stepped,
  ...parameters: [earth: Ellipsoid, south: boolean, trueLatitude: number, orientation: number]
): GridDefinition {
  return defineProjected(grid, ['polar', parameters], () => polarStereographic(...parameters));
}

/** Template 3.20. A southern latitude of true scale also marks the south pole: some writers leave the flag unset. */
export const polarStereographic2: GridReader = (section) => {
  const trueLatitude = degrees2(section, 48);
  const south = (section.unsigned(64) & SOUTH_POLE) !== 0 || trueLatitude < 0;
  return define(stepped2(section, 47, 65), earth2(section), south, trueLatitude, degrees2(section, 52));
};

/** Edition 1 is always true to scale at 60°. */
export const polarStereographic1: GridReader = (section, centre) =>
  define(
    stepped1(section),
    earth1(section, centre),
    (section.unsigned(27) & SOUTH_POLE) !== 0,
    60,
    degrees1(section, 18),
  );
