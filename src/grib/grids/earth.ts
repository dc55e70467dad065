import { DamagedError, UnsupportedError } from '../../errors';
import { flattened, sphere, WGS84, type Ellipsoid } from '../../grids/projections/projection';
import { CENTRE } from '../centres';
import type { Octets } from '../octets';

const IAU_1965 = { major: 6378160, minor: 6356775 };

/** Code table 3.2. */
const SHAPES: Record<number, Ellipsoid | undefined> = {
  0: sphere(6367470),
  2: IAU_1965,
  4: flattened(6378137, 298.257222101),
  5: WGS84,
  6: sphere(6371229),
  8: sphere(6371200),
  9: { major: 6377563.396, minor: 6356256.909 },
};

/** Shapes 1 and 7 are in metres and 3 in kilometres, but writers mix them up, and the size leaves no doubt. */
function statedLength(section: Octets, octet: number): number {
  const stated = section.scaled(octet) ?? 0;
  const metres = stated < 1e4 ? stated * 1000 : stated;
  if (metres < 6e6 || metres > 7e6) throw new DamagedError(`it gives the Earth a radius of ${stated}`);
  return metres;
}

export function earth2(section: Octets): Ellipsoid {
  const shape = section.unsigned(15);
  if (shape === 1) return sphere(statedLength(section, 16));
  if (shape === 3 || shape === 7) return { major: statedLength(section, 21), minor: statedLength(section, 26) };
  const known = SHAPES[shape];
  if (!known) throw new UnsupportedError(`the shape of the Earth ${shape} (code table 3.2)`);
  return known;
}

/** Edition 1 cannot state a radius. NCEP's grids are laid out on their own, and the WMO's puts their far corners kilometres off. */
export function earth1(section: Octets, centre: number): Ellipsoid {
  return section.unsigned(17) & 0x40 ? IAU_1965 : sphere(centre === CENTRE.ncep ? 6371200 : 6367470);
}
