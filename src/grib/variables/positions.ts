import { product, sequence } from '../../collections';
import { areOtherGrids, readField, type Positions } from '../../dataset/dataset';
import { missingPositions, MissingPositionsError } from '../../dataset/missingPositions';
import { counted, InputError, locate } from '../../errors';
import type { Grid } from '../../grids/grid';
import { knownGrid, shareGrid } from '../../grids/gridCache';
import { Lattice } from '../../grids/lattice';
import type { Work } from '../../io/work';
import { checkLimit, LIMITS } from '../../limits';
import type { GridDefinition } from '../grids/definition';
import type { GribVariable } from './variable';

/** The parameters that hold latitudes and longitudes: the WMO's, as in ICON's CLAT and CLON files, and NCEP's. */
const COORDINATE_PARAMETERS = [
  ['0.191.1', '0.191.2'],
  ['0.191.192', '0.191.193'],
];

/** The positions that the file holds as fields. */
export function positionsIn(variables: readonly GribVariable[]): Positions[] {
  return COORDINATE_PARAMETERS.flatMap((pair) => {
    const [latitude, longitude] = pair.map((parameter) =>
      variables.find(({ kind }) => kind.forms[0].product.parameter === parameter),
    );
    if (!latitude || !longitude || latitude.definitionOf(0).cellCount !== longitude.definitionOf(0).cellCount)
      return [];
    const { dimensions, cellCount, uuid } = latitude.definitionOf(0);
    const shape = dimensions.map(([, size]) => size);
    let key: string | undefined;
    const build = async (work: Work): Promise<Grid> => {
      checkLimit(cellCount, LIMITS.cellsListed, 'listed cells');
      const { ListedGrid } = await import('../../grids/listed/listedGrid');
      const cells = sequence(cellCount);
      const latitudes = (await readField({ variable: latitude, field: 0 }, cells, work)).values;
      const longitudes = (await readField({ variable: longitude, field: 0 }, cells, work)).values;
      const grid = shareGrid(
        new ListedGrid({
          latitudes,
          longitudes,
          lattice: shape.length === 2 ? new Lattice(shape[1], shape[0]) : undefined,
        }),
      );
      if (grid.placedCells === 0)
        throw new InputError(
          `${latitude.name} and ${longitude.name} in ${latitude.fileOf(0)} hold no usable positions; use another copy of the model’s grid.`,
        );
      key = grid.key;
      return grid;
    };
    return {
      dimensions: dimensions.map(([name]) => name),
      shape,
      uuid,
      grid: async (work: Work) => knownGrid(key) ?? build(work),
    };
  });
}

export function spectralRefusal(place: string, name: string): InputError {
  return new InputError(
    `${place} holds ${name} as spectral coefficients, not as values on a grid; transform it first, with "cdo sp2gp" for example.`,
  );
}

/** A field's definition, unless that is one which cannot be used. */
export function soundDefinition(variable: GribVariable, field: number): GridDefinition {
  const definition = variable.definitionOf(field);
  const { fault } = definition;
  if (!fault) return definition;
  const place = variable.placeOf(field);
  throw fault === 'spectral' ? spectralRefusal(place, variable.aliases[0]) : locate(place, fault);
}

/** A field's grid: from its own definition, or from positions that fit it. */
export async function gridOf(
  variable: GribVariable,
  field: number,
  offered: readonly Positions[],
  work: Work,
): Promise<Grid> {
  const { geometry, cellCount, uuid } = soundDefinition(variable, field);
  try {
    if (geometry) return knownGrid(geometry.key) ?? shareGrid(await geometry.build(geometry.key));
    const sameSize = offered.filter(({ shape }) => product(shape) === cellCount);
    const fitting = sameSize.find((positions) => !areOtherGrids(uuid, positions.uuid));
    if (fitting) return await fitting.grid(work);
    const lack = `${variable.fileOf(field)} has no positions for its ${counted(cellCount, 'cell')}`;
    if (sameSize.length === 0)
      throw missingPositions(
        lack,
        offered,
        'name the file that has them (the model’s grid file, or its CLAT and CLON files)',
      );
    throw new MissingPositionsError(
      `${lack}, and the positions given are of another grid (UUID ${sameSize[0].uuid}, not ${uuid}); use those of its own.`,
    );
  } catch (error) {
    throw locate(variable.placeOf(field), error);
  }
}
