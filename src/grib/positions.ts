import { product, sequence } from '../collections';
import { areOtherGrids, readField, type Positions } from '../dataset/dataset';
import { MissingPositionsError } from '../dataset/missingPositions';
import { counted, InputError, locate } from '../errors';
import type { Grid } from '../grids/grid';
import { knownGrid, shareGrid } from '../grids/gridCache';
import { Lattice } from '../grids/lattice';

import type { Work } from '../io/work';
import { checkLimit, LIMITS } from '../limits';
import type { GribField } from './field';
import type { NamedRecord } from './naming';

/** The parameters that hold latitudes and longitudes: the WMO's, as in ICON's CLAT and CLON files, and NCEP's. */
const COORDINATE_PARAMETERS = [
  ['0.191.1', '0.191.2'],
  ['0.191.192', '0.191.193'],
];

/** The positions that the file holds as fields. */
export function positionsIn(fields: GribField[]): Positions[] {
  return COORDINATE_PARAMETERS.flatMap((pair) => {
    const [latitude, longitude] = pair.map((parameter) =>
      fields.find(({ record }) => record.product.parameter === parameter),
    );
    if (!latitude || !longitude || latitude.record.grid.cellCount !== longitude.record.grid.cellCount) return [];
    const { dimensions, cellCount, uuid } = latitude.record.grid;
    const shape = dimensions.map(([, size]) => size);
    let key: string | undefined;
    const build = async (work: Work): Promise<Grid> => {
      checkLimit(cellCount, LIMITS.cellsListed, 'listed cells');
      const { ListedGrid } = await import('../grids/listed/listedGrid');
      const cells = sequence(cellCount);
      const latitudes = (await readField(latitude, cells, work)).values;
      const longitudes = (await readField(longitude, cells, work)).values;
      const grid = shareGrid(
        new ListedGrid({
          latitudes,
          longitudes,
          lattice: shape.length === 2 ? new Lattice(shape[1], shape[0]) : undefined,
        }),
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

export function spectralRefusal({ storage, parameter }: NamedRecord): InputError {
  return new InputError(
    `${storage.place} holds ${parameter.name} as spectral coefficients, not as values on a grid; transform it first, with "cdo sp2gp" for example.`,
  );
}

/** The record's grid: from its own definition, or from positions that fit it. */
export async function gridOf(record: NamedRecord, offered: readonly Positions[], work: Work): Promise<Grid> {
  const { geometry, fault, cellCount, uuid } = record.grid;
  const { place, source } = record.storage;
  if (fault) throw fault === 'spectral' ? spectralRefusal(record) : locate(place, fault);
  try {
    if (geometry) return knownGrid(geometry.key) ?? shareGrid(await geometry.build(geometry.key));
    const sameSize = offered.filter(({ shape }) => product(shape) === cellCount);
    const fitting = sameSize.find((positions) => !areOtherGrids(uuid, positions.uuid));
    if (fitting) return await fitting.grid(work);
    const why =
      sameSize.length > 0
        ? `, and the positions given are of another grid (UUID ${sameSize[0].uuid}, not ${uuid})`
        : '';
    throw new MissingPositionsError(
      `${source.name} has no positions for its ${counted(cellCount, 'cell')}${why}; name the file that has them (the model’s grid file, or its CLAT and CLON files) with --coords.`,
    );
  } catch (error) {
    throw locate(place, error);
  }
}
