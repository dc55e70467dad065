/** Grids from x and y in a stated coordinate system. */
import { evenlySpaced } from '../../grids/axis';
import { contentKey } from '../../grids/contentKey';
import type { Grid } from '../../grids/grid';
import { Lattice } from '../../grids/lattice';
import { ListedGrid, type ListedDefinition } from '../../grids/listed/listedGrid';
import { Position } from '../../grids/sphere';
import { ByteCache } from '../../io/byteCache';
import type { Work } from '../../io/work';
import { checkLimit, LIMITS } from '../../limits';
import type { Declaration } from '../crs/declaration';
import { frameOf, type Frame, type Probe } from '../crs/frame';
import { metresIn, unitsOf } from '../crs/mapping';
import { readDecimals } from '../packing';
import { numbers, type RawFile } from '../raw/file';
import { arePoints, checkAxes, latticeOf, loneWidth, readList, type Values } from './coordinateValues';
import type { LocationOf } from './location';
import { checkShape, gridOnPlane } from './planeGrid';
import { UnplacedError } from './unplaced';

/** A grid, and what the user should know about how it was placed. */
export interface Placed {
  grid: Grid;
  doubts: string[];
}

const CELLS_AT_A_TIME = 65_536;

/** The files of a series have the same axes and system, whose statements need be compared only once. */
const placedAxes = new ByteCache<Placed>(8 * 2 ** 20);
const FRAME_BYTES = 10_000;

/** GDAL's six terms: the corner's x, its steps by column and by row, and the same for y. */
export function geoTransformOf(mapping: Declaration): number[] | undefined {
  const terms = numbers(mapping, 'GeoTransform');
  return terms.length === 6 ? terms : undefined;
}

/** The first, middle and last. */
function threeOf<Item>(items: ArrayLike<Item>): Item[] {
  return [0, items.length >> 1, items.length - 1].map((index) => items[index]);
}

function spotsOnAxes(xs: Float64Array, ys: Float64Array): Probe['spots'] {
  const [someXs, someYs] = [xs, ys].map((values) => threeOf(values.filter(Number.isFinite)));
  return someXs.flatMap((x) => someYs.map((y): [number, number] => [x, y]));
}

async function listed(
  { plane, toX, toY }: Frame,
  xs: Values,
  ys: Values,
  rest: Pick<ListedDefinition, 'lattice' | 'arePoints'>,
  work: Work,
): Promise<Grid> {
  const [latitudes, longitudes, position] = [new Float64Array(xs.length), new Float64Array(xs.length), new Position()];
  for (let cell = 0; cell < xs.length; cell++) {
    if (cell % CELLS_AT_A_TIME === 0) await work.pause();
    plane.inverse(toX(xs[cell]), toY(ys[cell]), position);
    latitudes[cell] = position.latitude;
    longitudes[cell] = position.longitude;
  }
  return new ListedGrid({ latitudes, longitudes, ...rest });
}

async function fromLists(
  file: RawFile,
  { x, y, mapping, dimensions }: LocationOf<'mapped'>,
  work: Work,
): Promise<Placed> {
  const [xs, ys] = [await readList(x, dimensions, new Map(), work), await readList(y, dimensions, new Map(), work)];
  // Delft3D leaves zeros in the cells that it does not use.
  const hasFillers = xs.filter((value, cell) => value === 0 && ys[cell] === 0).length > 1;
  const cells: number[] = [];
  for (let cell = 0; cell < xs.length; cell++) {
    if (hasFillers && xs[cell] === 0 && ys[cell] === 0) xs[cell] = NaN;
    if (Number.isFinite(xs[cell] + ys[cell])) cells.push(cell);
  }
  if (cells.length === 0) throw new UnplacedError(`${x.name} and ${y.name} hold no usable positions`);
  const spots = threeOf(cells).map((cell): [number, number] => [xs[cell], ys[cell]]);
  const frame = await frameOf(mapping, { x, y, spots, cellCount: cells.length });
  const rest = { lattice: latticeOf(x, dimensions), arePoints: arePoints(file, dimensions) };
  const grid = await listed(frame, xs, ys, rest, work);
  if (grid.placedCells === 0) throw new UnplacedError(`${x.name} and ${y.name} hold no usable positions`);
  return { grid, doubts: frame.doubts };
}

/** The axes as stored. `widths` are those that bounds give to axes of one cell. */
async function onAxes(
  { x, y, mapping, dimensions }: LocationOf<'mapped'>,
  xs: Float64Array,
  ys: Float64Array,
  widths: number[],
): Promise<Placed> {
  checkAxes(x, xs, y, ys);
  const counts = (values: Float64Array): boolean =>
    values.length > 1 && [0, 1].includes(values[0]) && values.every((value, index) => value === values[0] + index);
  if (counts(xs) && counts(ys) && unitsOf(x) + unitsOf(y) === '')
    throw new UnplacedError(`${x.name} and ${y.name} have no units, and only count the cells`);
  const { plane, toX, toY, doubts } = await frameOf(mapping, {
    x,
    y,
    spots: spotsOnAxes(xs, ys),
    cellCount: xs.length * ys.length,
  });
  const [, xStep = 0, xSkew, , ySkew, yStep = 0] = geoTransformOf(mapping) ?? [];
  // The transform is in the system's unit, which kilometre axes are not.
  const perUnit = metresIn(unitsOf(x)) === 1000 ? 1e-3 : 1;
  const [width, height] = [widths[0] || xStep * perUnit, widths[1] || yStep * perUnit];
  const grid = gridOnPlane({
    plane,
    xs: xs.map(toX),
    ys: ys.map(toY),
    order: { byColumn: dimensions[0] === x.dimensions[0] },
    loneStep: { x: Math.abs(toX(width) - toX(0)), y: Math.abs(toY(height) - toY(0)) },
  });
  if (xSkew || ySkew)
    doubts.push(`its GeoTransform is turned, but ${x.name} and ${y.name} are not; Gridpick follows those`);
  return { grid, doubts };
}

async function fromAxes(file: RawFile, location: LocationOf<'mapped'>, work: Work): Promise<Placed> {
  const { x, y, mapping, dimensions } = location;
  const [xs, ys] = [await readDecimals(x, work), await readDecimals(y, work)];
  const widths = [await loneWidth(file, x, xs, work), await loneWidth(file, y, ys, work)];
  const axes = [x, y].map((axis) => [axis.name, axis.dimensions, axis.attributes]);
  const key = contentKey(JSON.stringify([mapping.attributes, axes, dimensions, widths]), xs, ys);
  const known = placedAxes.get(key);
  if (known) return known;
  const placed = await onAxes(location, xs, ys, widths);
  return placedAxes.set(key, placed, placed.grid.bytes + FRAME_BYTES);
}

export function mappedGrid(file: RawFile, location: LocationOf<'mapped'>, work: Work): Promise<Placed> {
  return (location.isSeparate ? fromAxes : fromLists)(file, location, work);
}

export async function transformedGrid(
  file: RawFile,
  { mapping, terms, shape: [rows, columns] }: LocationOf<'transformed'>,
  work: Work,
): Promise<Placed> {
  checkShape(columns, rows);
  const [left, xStep, xSkew, top, ySkew, yStep] = terms;
  if (!(Math.abs(xStep * yStep - xSkew * ySkew) > 0))
    throw new UnplacedError('its GeoTransform gives cells of no size');
  // GDAL stores the last row first, and still writes the transform of the upright image.
  const isUpturned = 'GDAL' in file.attributes && yStep < 0;
  const [across, down] = [
    evenlySpaced(0.5, 1, columns),
    isUpturned ? evenlySpaced(rows - 0.5, -1, rows) : evenlySpaced(0.5, 1, rows),
  ];
  const xAt = (column: number, row: number): number => left + column * xStep + row * xSkew;
  const yAt = (column: number, row: number): number => top + column * ySkew + row * yStep;
  const spots = spotsOnAxes(across, down).map((spot): [number, number] => [xAt(...spot), yAt(...spot)]);
  const [x, y] = ['x', 'y'].map((letter) => ({ name: `the GeoTransform’s ${letter}`, attributes: {} }));
  const frame = await frameOf(mapping, { x, y, spots, cellCount: columns * rows });
  const { plane, toX, toY } = frame;
  const doubts = [
    ...frame.doubts,
    'it has no x and y, and its GeoTransform holds only if the image has not been cut or flipped',
  ];
  if (xSkew === 0 && ySkew === 0) {
    const [xs, ys] = [across.map((column) => toX(xAt(column, 0))), down.map((row) => toY(yAt(0, row)))];
    const loneStep = { x: Math.abs(toX(xStep) - toX(0)), y: Math.abs(toY(yStep) - toY(0)) };
    return { grid: gridOnPlane({ plane, xs, ys, loneStep }), doubts };
  }
  checkLimit(columns * rows, LIMITS.cellsListed, 'listed cells');
  const [xs, ys] = [xAt, yAt].map((at) =>
    new Float64Array(columns * rows).map((_, cell) => at(across[cell % columns], down[Math.floor(cell / columns)])),
  );
  return { grid: await listed(frame, xs, ys, { lattice: new Lattice(columns, rows) }, work), doubts };
}
