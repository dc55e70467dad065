import { memo, product } from '../collections';
import { DamagedError, InputError, locate } from '../errors';
import { contentKey } from '../grids/contentKey';
import type { Grid } from '../grids/grid';
import { knownGrid, shareGrid } from '../grids/gridCache';
import { Lattice } from '../grids/lattice';
import { ListedGrid } from '../grids/listed/listedGrid';
import { ProjectedGrid } from '../grids/projected/projectedGrid';
import { plateCarree } from '../grids/projections/plateCarree';
import type { Projection } from '../grids/projections/projection';
import { RectilinearGrid } from '../grids/rowGrid';
import { DEGREES } from '../grids/sphere';
import type { Work } from '../io/work';
import { checkLimit, LIMITS } from '../limits';
import { isInRadians } from './geographic';
import { readMapping, toPlane } from './gridMapping';
import { movingDimensions, type Location } from './location';
import { readDecimals, readPhysical } from './packing';
import { stridesOf } from './raw/shape';
import type { RawFile, RawVariable } from './raw/file';
import { wrfProjection } from './wrf';

/** The index of a field along each dimension that its positions change with. */
type Indices = ReadonlyMap<string, number>;

type Values = Float32Array | Float64Array;

function toDegrees<Numbers extends Values>(variable: RawVariable, values: Numbers): Numbers | Float64Array {
  return isInRadians(variable) ? Float64Array.from(values, (value) => value * DEGREES) : values;
}

/** Reorders a coordinate whose dimensions are not in the data's order. */
function transpose(values: Values, from: string[], sizes: number[], to: string[]): Values {
  if (String(from) === String(to)) return values;
  const strides = stridesOf(sizes);
  const axes = to.map((dimension) => from.indexOf(dimension)).reverse();
  return values.map((_, cell) => {
    let source = 0;
    for (const axis of axes) {
      source += (cell % sizes[axis]) * strides[axis];
      cell = Math.floor(cell / sizes[axis]);
    }
    return values[source];
  });
}

function checkAxes(x: RawVariable, xs: Float64Array, y: RawVariable, ys: Float64Array): void {
  checkLimit(Math.max(xs.length, ys.length), LIMITS.cellsAlongAxis, 'cells along an axis');
  checkLimit(xs.length * ys.length, LIMITS.cellsInGrid, 'cells');
  for (const [{ name }, values] of [
    [x, xs],
    [y, ys],
  ] as const) {
    const distinct = new Set(values.filter(Number.isFinite)).size;
    if (distinct < Math.min(2, Math.max(1, values.length)))
      throw new DamagedError(`the coordinate ${name} has no usable values`);
  }
}

/** Builds a file's grids on demand. It keeps only their keys, so that many files do not hold many copies. */
export class FileGrids {
  private readonly keys = new Map<string, { key?: string }>();

  constructor(private readonly file: RawFile) {}

  async grid(location: Location, indices: Indices, work: Work): Promise<Grid> {
    if (location.kind === 'borrowed') return location.positions.grid(work);
    const coordinates =
      location.kind === 'pair' ? [location.pair.latitude, location.pair.longitude] : [location.x, location.y];
    const moving = movingDimensions(location);
    const names = [...coordinates, location.mapping].map((variable) => variable?.name);
    const known = memo(
      this.keys,
      JSON.stringify([names, location.dimensions, moving.map((dimension) => indices.get(dimension))]),
      (): { key?: string } => ({}),
    );
    try {
      const grid =
        knownGrid(known.key) ??
        shareGrid(
          await (location.kind === 'pair' ? this.fromPair(location, indices, work) : this.fromMapping(location, work)),
        );
      known.key = grid.key;
      return grid;
    } catch (error) {
      throw locate(this.file.name, error);
    }
  }

  private async fromPair(
    { pair, dimensions, mapping }: Location & { kind: 'pair' },
    indices: Indices,
    work: Work,
  ): Promise<Grid> {
    const { latitude, longitude } = pair;
    if (pair.isSeparate) {
      const [ys, xs] = [
        toDegrees(latitude, await readDecimals(latitude, work)),
        toDegrees(longitude, await readDecimals(longitude, work)),
      ];
      const byColumn = dimensions[0] === longitude.dimensions[0];
      const key = contentKey(`axes ${byColumn}`, xs, ys);
      // The files of a series all have the same axes, which were checked for the first.
      const known = knownGrid(key);
      if (known) return known;
      checkAxes(longitude, xs, latitude, ys);
      if (ys.some((y) => Math.abs(y) > 90.001) || xs.some((x) => Math.abs(x) > 720)) {
        throw new InputError(
          `${this.file.name}: ${latitude.name} and ${longitude.name} are not degrees; give the file a grid_mapping, or true latitudes and longitudes.`,
        );
      }
      return new RectilinearGrid({ key, kind: plateCarree.name, plane: plateCarree, xs, ys, order: { byColumn } });
    }

    const read = async (variable: RawVariable): Promise<Values> => {
      const own = variable.dimensions.filter((dimension) => dimensions.includes(dimension));
      const fixed = variable.dimensions.map((dimension, axis) =>
        own.includes(dimension) ? undefined : Math.min(indices.get(dimension) ?? 0, variable.shape[axis] - 1),
      );
      if (product(variable.shape) === 0) throw new DamagedError(`the coordinate ${variable.name} is empty`);
      const sizes = own.map((dimension) => variable.shape[variable.dimensions.indexOf(dimension)]);
      // The positions of scattered stations are decimals that someone typed.
      const values =
        variable.shape.length === 1 && sizes[0] < 100_000
          ? await readDecimals(variable, work)
          : await readPhysical(variable, work, fixed);
      return toDegrees(variable, transpose(values, own, sizes, dimensions));
    };
    const [latitudes, longitudes] = await Promise.all([read(latitude), read(longitude)]);
    const [rows, columns] = dimensions.map((dimension) => latitude.shape[latitude.dimensions.indexOf(dimension)]);
    const lattice = dimensions.length === 2 ? new Lattice(columns, rows) : undefined;
    return new ListedGrid({ latitudes, longitudes, lattice, plane: lattice && (await this.planeBeside(mapping)) });
  }

  /** The projection of a grid that also lists its positions. It only draws the grid and turns winds, so a fault in it is no loss. */
  private async planeBeside(mapping: RawVariable | undefined): Promise<Projection | undefined> {
    try {
      const plane = mapping ? (await readMapping(mapping)).plane : wrfProjection(this.file);
      return plane === plateCarree ? undefined : plane;
    } catch (error) {
      if (error instanceof InputError) return undefined;
      throw error;
    }
  }

  private async fromMapping(
    { x, y, mapping: variable, dimensions }: Location & { kind: 'mapped' },
    work: Work,
  ): Promise<Grid> {
    const mapping = await readMapping(variable);
    const { plane } = mapping;
    const xs = toPlane(mapping, variable, x, 0, await readDecimals(x, work));
    const ys = toPlane(mapping, variable, y, 1, await readDecimals(y, work));
    checkAxes(x, xs, y, ys);
    const order = { byColumn: dimensions[0] === x.dimensions[0] };
    const key = contentKey(JSON.stringify([variable.attributes, order]), xs, ys);
    if ('parallelAt' in plane) return new RectilinearGrid({ key, kind: plane.name, plane, xs, ys, order });
    return new ProjectedGrid({ key, plane, xs, ys, order });
  }
}
