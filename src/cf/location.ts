import { product } from '../collections';
import { areOtherGrids, type Positions } from '../dataset/dataset';
import { isNumeric, leafName, text, type RawFile, type RawVariable } from './raw/file';
import { coordinateVariable } from './axes';
import type { Pair } from './geographic';
import { namedCoordinates, referenced } from './references';

/** How a variable's cells get their positions. `dimensions` are those of the variable that the cells span, in its order. */
export type Location = { dimensions: string[] } & (
  | { kind: 'pair'; pair: Pair; mapping?: RawVariable }
  | { kind: 'mapped'; x: RawVariable; y: RawVariable; mapping: RawVariable }
  | { kind: 'borrowed'; positions: Positions }
);

/** The dimensions that positions have beyond those of their cells: a moving nest has other positions at each time. */
export function movingDimensions(location: Location): string[] {
  if (location.kind !== 'pair') return [];
  return location.pair.latitude.dimensions.filter((dimension) => !location.dimensions.includes(dimension));
}

function projectionAxis(file: RawFile, variable: RawVariable, letter: 'x' | 'y'): RawVariable | undefined {
  const angle = letter === 'x' ? 'lon' : 'lat';
  const standardName = new RegExp(`^(projection_${letter}_(angular_)?coordinate|grid_${angle}\\w+)$`);
  const name = new RegExp(`^(${letter}c?|r?${angle}\\w*|${letter === 'x' ? 'easting' : 'northing'})\\d*$`, 'i');
  const candidates = [
    ...variable.dimensions.flatMap((dimension) => coordinateVariable(file, dimension) ?? []),
    ...namedCoordinates(file, variable),
  ].filter(
    (axis) => isNumeric(axis.type) && axis.shape.length === 1 && variable.dimensions.includes(axis.dimensions[0]),
  );
  return (
    candidates.find((axis) => standardName.test(text(axis, 'standard_name'))) ??
    candidates.find((axis) => text(axis, 'axis').toLowerCase() === letter) ??
    candidates.find((axis) => name.test(leafName(axis)))
  );
}

/** The variable's grid mapping, or the only one in a file whose variables name none. */
function mappingOf(file: RawFile, variable: RawVariable): RawVariable | undefined {
  const [named] = referenced(file, variable, 'grid_mapping');
  if (named) return named;
  const all = file.variables.filter(({ attributes }) => 'grid_mapping_name' in attributes || 'crs_wkt' in attributes);
  return all.length === 1 ? all[0] : undefined;
}

function fits(variable: RawVariable, coordinate: RawVariable, spanned: string[]): boolean {
  return coordinate.dimensions.every((dimension, axis) => {
    const own = variable.dimensions.indexOf(dimension);
    // A variable without time may use positions that have one.
    return own < 0
      ? !spanned.includes(dimension)
      : !spanned.includes(dimension) || variable.shape[own] === coordinate.shape[axis];
  });
}

function bestPair(file: RawFile, variable: RawVariable, pairs: Pair[]): Pair | undefined {
  const named = namedCoordinates(file, variable);
  const group = (owner: RawVariable): string => owner.name.slice(0, -leafName(owner).length);
  const usable = pairs.filter(({ latitude, longitude, dimensions }) => {
    // A lone position, such as a satellite's sub-point or a radar's site, is not the position of an image's cells.
    const isForImage =
      dimensions.length === 0 && variable.shape.filter((size) => size > 1).length > 1 && !named.includes(latitude);
    // Plain HDF5 has only sizes: two lists of one length could be the axes of a square, in either order.
    const isAmbiguous =
      dimensions.length === 1 &&
      dimensions[0].startsWith('phony_dim') &&
      variable.shape.filter((size) => size === latitude.shape[0]).length > 1;
    return !isForImage && !isAmbiguous && fits(variable, latitude, dimensions) && fits(variable, longitude, dimensions);
  });
  const score = ({ latitude, longitude, dimensions, certainty }: Pair): number =>
    1000 * dimensions.length +
    100 * [latitude, longitude].filter((coordinate) => named.includes(coordinate)).length +
    (group(latitude) === group(variable) ? 10 : 0) +
    certainty;
  return usable.sort((a, b) => score(b) - score(a))[0];
}

export function uuidOf(file: RawFile): string | undefined {
  return text(file, 'uuidOfHGrid').replaceAll('-', '').toLowerCase() || undefined;
}

/** Positions from another file fit by the names of their dimensions, or else by the sizes of the variable's last ones. */
function borrow(file: RawFile, variable: RawVariable, all: readonly Positions[]): Location | undefined {
  const listed = text(variable, 'coordinates').split(/\s+/);
  const isNamed = ({ names }: Positions): number => Number(names?.every((name) => listed.includes(name)) ?? false);
  const offered = all.filter(({ uuid }) => !areOtherGrids(uuid, uuidOf(file))).sort((a, b) => isNamed(b) - isNamed(a));
  for (const byName of [true, false]) {
    for (const positions of offered) {
      const start = byName
        ? variable.dimensions.indexOf(positions.dimensions[0])
        : variable.shape.length - positions.shape.length;
      const dimensions = variable.dimensions.slice(start, start + positions.shape.length);
      const hasShape =
        start >= 0 &&
        product(positions.shape) > 1 &&
        positions.shape.every((size, axis) => variable.shape[start + axis] === size);
      // The same names in another order are a transposed grid, even where it is square.
      const isTransposed = dimensions.some(
        (name, axis) => positions.dimensions.includes(name) && positions.dimensions[axis] !== name,
      );
      if (hasShape && !isTransposed) return { kind: 'borrowed', positions, dimensions };
    }
  }
  return undefined;
}

export function locateVariable(
  file: RawFile,
  variable: RawVariable,
  pairs: Pair[],
  offered: readonly Positions[],
): Location | undefined {
  const inOwnOrder = (dimensions: readonly string[]): string[] =>
    variable.dimensions.filter((dimension) => dimensions.includes(dimension));
  if (new Set(variable.dimensions).size < variable.dimensions.length) return undefined;
  // Positions that the user names win: a file's own may be only nominal, as in MOM.
  const borrowed = borrow(file, variable, offered);
  if (borrowed) return borrowed;
  const pair = bestPair(file, variable, pairs);
  const mapping = mappingOf(file, variable);
  const [x, y] = mapping ? [projectionAxis(file, variable, 'x'), projectionAxis(file, variable, 'y')] : [];
  // Axes named lat and lon under a rotated pole are rotated ones, whatever their units say.
  const isRotated =
    mapping !== undefined &&
    text(mapping, 'grid_mapping_name') === 'rotated_latitude_longitude' &&
    'grid_mapping' in variable.attributes;
  if (
    mapping &&
    x &&
    y &&
    x.dimensions[0] !== y.dimensions[0] &&
    (!pair || pair.dimensions.length === 0 || (isRotated && pair.isSeparate))
  ) {
    return { kind: 'mapped', x, y, mapping, dimensions: inOwnOrder([...x.dimensions, ...y.dimensions]) };
  }
  return pair && { kind: 'pair', pair, mapping, dimensions: inOwnOrder(pair.dimensions) };
}
