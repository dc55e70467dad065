import { DamagedError, InputError, UnsupportedError } from '../../errors';
import { checkLimit, LIMITS } from '../../limits';
import type { Octets } from '../octets';
import type { GridDefinition, GridReader } from './definition';
import { albers2, lambertAzimuthal2 } from './equalArea';
import { lambertConformal1, lambertConformal2 } from './lambertConformal';
import { latitudeLongitude1, latitudeLongitude2 } from './latitudeLongitude';
import { mercator1, mercator2 } from './mercator';
import { polarStereographic1, polarStereographic2 } from './polarStereographic';
import { rotatedArakawa2 } from './rotatedArakawa';
import { spaceView1, spaceView2 } from './spaceView';

function withoutGeometry(cellCount: number, details: Partial<GridDefinition>): GridDefinition {
  return { cellCount, dimensions: cellCount > 0 ? [['values', cellCount]] : [], ...details };
}

const spectral: GridReader = () => withoutGeometry(0, { fault: 'spectral' });
const unstructured2: GridReader = (section) =>
  withoutGeometry(section.unsigned(7, 4), { uuid: section.slice(20, 16).toString('hex') });
/** NCEP's template 3.204 has its positions in fields of their own. */
const curvilinear2: GridReader = (section) => ({
  cellCount: section.unsigned(7, 4),
  dimensions: [
    ['y', section.unsigned(35, 4)],
    ['x', section.unsigned(31, 4)],
  ],
});

/** Code table 3.1, and table 6 of edition 1. */
const READERS: Record<1 | 2, Record<number, GridReader | undefined>> = {
  1: {
    0: latitudeLongitude1({}),
    1: mercator1,
    3: lambertConformal1,
    4: latitudeLongitude1({ isGaussian: true }),
    5: polarStereographic1,
    10: latitudeLongitude1({ isRotated: true }),
    14: latitudeLongitude1({ isGaussian: true, isRotated: true }),
    50: spectral,
    60: spectral,
    70: spectral,
    80: spectral,
    90: spaceView1,
  },
  2: {
    0: latitudeLongitude2({}),
    1: latitudeLongitude2({ isRotated: true }),
    10: mercator2,
    20: polarStereographic2,
    30: lambertConformal2,
    31: albers2,
    40: latitudeLongitude2({ isGaussian: true }),
    41: latitudeLongitude2({ isGaussian: true, isRotated: true }),
    50: spectral,
    51: spectral,
    52: spectral,
    53: spectral,
    90: spaceView2,
    101: unstructured2,
    140: lambertAzimuthal2,
    204: curvilinear2,
    32769: rotatedArakawa2,
  },
};

function read(edition: 1 | 2, section: Octets, centre: number): GridDefinition {
  const template = edition === 1 ? section.unsigned(6) : section.unsigned(13, 2);
  const reader = READERS[edition][template];
  if (!reader)
    throw new UnsupportedError(edition === 1 ? `GRIB1 grid type ${template}` : `grid template 3.${template}`);
  const definition = reader(section, centre);
  checkLimit(definition.cellCount, LIMITS.cellsInGrid, 'cells');
  if (edition === 2 && !definition.fault && definition.cellCount !== section.unsigned(7, 4)) {
    throw new DamagedError(`its grid has ${definition.cellCount} cells, but declares ${section.unsigned(7, 4)}`);
  }
  return definition;
}

/** A grid that cannot be read still lets its fields be listed. */
export function defineGrid(edition: 1 | 2, section: Octets, centre: number): GridDefinition {
  try {
    return read(edition, section, centre);
  } catch (error) {
    if (error instanceof InputError) return withoutGeometry(0, { fault: error });
    throw error;
  }
}

export function predefinedGrid(number: number): GridDefinition {
  return withoutGeometry(0, {
    fault: new UnsupportedError(`the centre’s grid number ${number} with no grid description`),
  });
}
