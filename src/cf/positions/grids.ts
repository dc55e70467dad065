import { memo } from '../../collections';
import { InputError, locate, withoutIfFaulty } from '../../errors';
import type { Grid } from '../../grids/grid';
import { knownGrid, shareGrid } from '../../grids/gridCache';
import { WGS84 } from '../../grids/projections/projection';
import { Position } from '../../grids/sphere';
import type { Work } from '../../io/work';
import { kmBetween } from '../crs/frame';
import { isInGrads, primeMeridianOf } from '../crs/primeMeridian';
import { ioapiAxes } from '../ioapi/grid';
import { numbers, text, type RawFile } from '../raw/file';
import type { Indices } from './coordinateValues';
import { geographicGrid } from './geographicGrid';
import { movingDimensions, type Location, type LocationOf } from './location';
import { mappedGrid, transformedGrid, type Placed } from './mappedGrid';
import { checkShape, gridOnPlane } from './planeGrid';
import { UnplacedError } from './unplaced';

const FINE_KM = 2.5;

/** Equal for the locations of one file that give the same grid. */
function identityOf(location: Location): unknown[] {
  const { kind, dimensions, otherwise } = location;
  const variables = [
    ...('pair' in location ? [location.pair.latitude, location.pair.longitude] : []),
    ...('x' in location ? [location.x, location.y] : []),
    'mapping' in location ? location.mapping : undefined,
  ];
  const more = kind === 'ioapi' ? location.offset : kind === 'midpoints' ? identityOf(location.corners) : undefined;
  return [kind, dimensions, variables.map((variable) => variable?.name), more, otherwise && identityOf(otherwise)];
}

function positionOf(grid: Grid, cell: number): Position {
  const position = new Position();
  grid.position(cell, position);
  return position;
}

const cellKm = (grid: Grid): number => (grid.size > 1 ? kmBetween(positionOf(grid, 0), positionOf(grid, 1)) : 1);

/** Whether two grids of one size agree at their ends to a tenth of a cell. */
function coincide(grid: Grid, other: Grid): boolean {
  return [0, grid.size - 1].every(
    (cell) => kmBetween(positionOf(grid, cell), positionOf(other, cell)) <= cellKm(grid) / 10,
  );
}

/** Latitudes and longitudes are taken as WGS 84's, which matters only where cells are little larger than a datum's shift. */
async function doubtsOfDatum({ mapping }: LocationOf<'pair'>, grid: Grid): Promise<string[]> {
  if (!mapping) return [];
  const meridian = await primeMeridianOf(mapping);
  if (Number.isNaN(meridian))
    return [`the prime meridian of ${mapping.name} cannot be read, and Gridpick takes Greenwich’s`];
  if (meridian)
    return [
      `${mapping.name} counts its longitudes from a prime meridian at ${meridian}°, which Gridpick adds to them`,
      ...(isInGrads(mapping)
        ? [`${mapping.name} is a system in grads, but Gridpick takes the file’s latitudes and longitudes as degrees`]
        : []),
    ];
  if (text(mapping, 'grid_mapping_name') !== 'latitude_longitude') return [];
  const [major = WGS84.major, flattening = 0] = ['semi_major_axis', 'inverse_flattening'].map(
    (name) => numbers(mapping, name)[0],
  );
  const isOld = flattening > 0 && Math.abs(major - WGS84.major) > 5;
  return isOld && cellKm(grid) < FINE_KM
    ? ['its latitudes and longitudes are on an old datum, and may be a few hundred metres from WGS 84’s']
    : [];
}

/** Builds a file's grids on demand. It keeps only their keys, so that many files do not hold many copies. */
export class FileGrids {
  private readonly known = new Map<string, { key?: string; doubts: string[] }>();

  /** `mayBorrow` is whether to advise naming another file's positions: not where the user just has. */
  constructor(
    private readonly file: RawFile,
    private readonly mayBorrow: boolean,
  ) {}

  async grid(location: Location, indices: Indices, work: Work): Promise<Grid> {
    if (location.kind === 'borrowed') return location.positions.grid(work);
    const moves = movingDimensions(location).map((dimension) => indices.get(dimension));
    const known = memo(this.known, JSON.stringify([identityOf(location), moves]), () => ({
      key: undefined,
      doubts: [],
    }));
    let grid = knownGrid(known.key);
    if (!grid) {
      const placed = await this.firstUsable(location, indices, work).catch((error: unknown) => {
        throw this.located(error);
      });
      grid = shareGrid(placed.grid);
      [known.key, known.doubts] = [grid.key, placed.doubts];
    }
    for (const doubt of known.doubts) work.warn(`${this.file.name}: ${doubt}, so check the map.`);
    return grid;
  }

  private located(error: unknown): InputError {
    if (!(error instanceof UnplacedError)) return locate(this.file.name, error);
    const lack = `The cells of ${this.file.name} cannot be placed: ${error.message}`;
    if (error.advice) return new InputError(`${lack}; ${error.advice}.`);
    return this.mayBorrow
      ? new InputError(`${lack}; name a file that has their positions.`, { coordinates: null })
      : new InputError(`${lack}; use a file that has the positions of just these cells.`);
  }

  /** Where every source fails, the fault is that of the first. */
  private async firstUsable(location: Location, indices: Indices, work: Work): Promise<Placed> {
    const { otherwise } = location;
    if (!otherwise) return this.build(location, indices, work);
    const instead = (): Promise<Placed | undefined> =>
      this.firstUsable(otherwise, indices, work).catch(withoutIfFaulty);
    let placed: Placed;
    try {
      placed = await this.build(location, indices, work);
    } catch (error) {
      const other = withoutIfFaulty(error) ?? (await instead());
      if (other) return other;
      throw error;
    }
    const { size, placedCells = size } = placed.grid;
    return (placedCells < size / 2 && (await instead())) || placed;
  }

  private async build(location: Location, indices: Indices, work: Work): Promise<Placed> {
    const { file } = this;
    switch (location.kind) {
      case 'borrowed':
        return { grid: await location.positions.grid(work), doubts: [] };
      case 'pair': {
        const grid = await geographicGrid(file, location, indices, work);
        return { grid, doubts: await doubtsOfDatum(location, grid) };
      }
      case 'mapped':
        return mappedGrid(file, location, work);
      case 'transformed':
        return transformedGrid(file, location, work);
      case 'ioapi':
        return this.fromIoapi(location, work);
      case 'midpoints': {
        const { grid, doubts } = await this.firstUsable(location.corners, indices, work);
        return { grid: await location.gridAmid(grid, work), doubts };
      }
    }
  }

  /** The attributes give all a model's files one grid. Listed positions win only where they differ, as on another Earth. */
  private async fromIoapi({ shape, offset, otherwise }: LocationOf<'ioapi'>, work: Work): Promise<Placed> {
    checkShape(shape[1], shape[0]);
    const { doubts, ...axes } = await ioapiAxes(this.file, shape, offset);
    const grid = gridOnPlane(axes);
    const listed = otherwise && (await this.build(otherwise, new Map(), work).catch(withoutIfFaulty));
    if (!listed) return { grid, doubts };
    return coincide(grid, listed.grid) ? { grid, doubts: [] } : listed;
  }
}
