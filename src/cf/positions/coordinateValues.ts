/** Reads the coordinates that place a variable's cells, whether they are degrees or a projection's. */
import { product } from '../../collections';
import { Lattice } from '../../grids/lattice';
import type { Work } from '../../io/work';
import { readDecimals, readPhysical } from '../packing';
import { text, type RawFile, type RawVariable } from '../raw/file';
import { stridesOf } from '../raw/shape';
import { referenced } from '../references';
import { checkShape } from './planeGrid';
import { UnplacedError } from './unplaced';

/** The index of a field along each dimension that its positions change with. */
export type Indices = ReadonlyMap<string, number>;

export type Values = Float32Array | Float64Array;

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

/** A coordinate that has a value for every cell, in the order of `dimensions`. */
export async function readList(
  variable: RawVariable,
  dimensions: string[],
  indices: Indices,
  work: Work,
): Promise<Values> {
  const own = variable.dimensions.filter((dimension) => dimensions.includes(dimension));
  const fixed = variable.dimensions.map((dimension, axis) =>
    own.includes(dimension) ? undefined : Math.min(indices.get(dimension) ?? 0, variable.shape[axis] - 1),
  );
  if (product(variable.shape) === 0) throw new UnplacedError(`the coordinate ${variable.name} is empty`);
  const sizes = own.map((dimension) => variable.shape[variable.dimensions.indexOf(dimension)]);
  // The positions of scattered stations are decimals that someone typed.
  const values =
    variable.shape.length === 1 && sizes[0] < 100_000
      ? await readDecimals(variable, work)
      : await readPhysical(variable, work, fixed);
  return transpose(values, own, sizes, dimensions);
}

export function latticeOf(coordinate: RawVariable, dimensions: string[]): Lattice | undefined {
  const [rows, columns] = dimensions.map((dimension) => coordinate.shape[coordinate.dimensions.indexOf(dimension)]);
  return dimensions.length === 2 ? new Lattice(columns, rows) : undefined;
}

export function checkAxes(x: RawVariable, xs: Float64Array, y: RawVariable, ys: Float64Array): void {
  checkShape(xs.length, ys.length);
  for (const [{ name }, values] of [
    [x, xs],
    [y, ys],
  ] as const) {
    const distinct = new Set(values.filter(Number.isFinite)).size;
    if (distinct < Math.min(2, Math.max(1, values.length)))
      throw new UnplacedError(`the coordinate ${name} has no usable values`);
  }
}

/** The width that the bounds give the only cell of an axis, in its units, or 0. */
export async function loneWidth(file: RawFile, axis: RawVariable, values: Float64Array, work: Work): Promise<number> {
  const [bounds] = values.length === 1 ? referenced(file, axis, 'bounds') : [];
  if (!bounds || product(bounds.shape) !== 2) return 0;
  const [first, second] = await readDecimals(bounds, work);
  // A zonal mean has any longitude, and other longitudes may be in another convention than their bounds.
  if (Math.abs(second - first) === 360) return 360;
  const turn = /^deg/i.test(text(axis, 'units')) ? 360 : 0;
  const reachTo = (edge: number): number => Math.abs(edge - values[0] - turn * Math.round((edge - values[0]) / 360));
  return 2 * Math.max(reachTo(first), reachTo(second)) || 0;
}

const SMALLEST_MESH = 200;
const MESH_DIMENSIONS = /node|cell|face|ele|edge|vert|mesh|grid|values|^n?col$/i;

/** Whether a list is of CF's discrete sampling geometries: gauges, soundings or tracks, and not the cells of a mesh. */
export function arePoints(file: RawFile, dimensions: string[]): boolean {
  const isIdentifier = (variable: RawVariable): boolean =>
    /_id$/.test(text(variable, 'cf_role')) && variable.dimensions[0] === dimensions[0];
  const size = file.dimensions.find(({ name }) => name === dimensions[0])?.size ?? Infinity;
  const isTooShort = size < SMALLEST_MESH && !MESH_DIMENSIONS.test(dimensions[0]);
  return (
    dimensions.length === 1 &&
    (isTooShort ||
      /^(point|timeSeries|profile|trajectory)/i.test(text(file, 'featureType')) ||
      /station|gauge|site|^(n_?)?(obs|stn|prof)/i.test(dimensions[0]) ||
      file.variables.some(isIdentifier))
  );
}
