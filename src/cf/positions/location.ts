import { product } from '../../collections';
import { areOtherGrids, type Positions } from '../../dataset/dataset';
import { coordinateVariable } from '../axes';
import { declarationOf, type Declaration } from '../crs/declaration';
import { IOAPI_LATITUDES, ioapiLatitudes, ioapiOffset, type Offset } from '../ioapi/grid';
import { groupOf, text, type RawFile, type RawVariable } from '../raw/file';
import { namedCoordinates } from '../references';
import { amidRhoPoints } from '../roms';
import { amidNodes } from '../ugrid';
import type { Pair } from './geographic';
import { geoTransformOf } from './mappedGrid';
import type { Midpoints } from './midpoints';
import { projectedAxesOf, type ProjectedAxes } from './projectedAxes';

/** How a variable's cells get their positions. */
export type Location = {
  /** Those of the variable that the cells span, in its order. */
  dimensions: string[];
  /** What places the same cells where this turns out not to. */
  otherwise?: Location;
} & (
  | { kind: 'pair'; pair: Pair; mapping?: Declaration }
  | ({ kind: 'mapped'; mapping: Declaration } & ProjectedAxes)
  | { kind: 'transformed'; mapping: Declaration; terms: number[]; shape: number[] }
  | { kind: 'ioapi'; offset: Offset; shape: number[] }
  | ({ kind: 'midpoints'; corners: Location } & Midpoints)
  | { kind: 'borrowed'; positions: Positions }
);

export type LocationOf<Kind extends Location['kind']> = Location & { kind: Kind };

/** The dimensions that positions have beyond those of their cells: a moving nest has other positions at each time. */
export function movingDimensions(location: Location): string[] {
  if (location.kind !== 'pair') return [];
  return location.pair.latitude.dimensions.filter((dimension) => !location.dimensions.includes(dimension));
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
    (groupOf(latitude) === groupOf(variable) ? 10 : 0) +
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
  const offset = ioapiOffset(file, variable);
  // A dot-point file lists its corners and both kinds of face, all in one shape.
  const isElsewhere = ({ names: [latitude] = [''] }: Positions): boolean =>
    offset !== undefined && IOAPI_LATITUDES.test(latitude) && !ioapiLatitudes(offset).test(latitude);
  const offered = all
    .filter((own) => !areOtherGrids(own.uuid, uuidOf(file)) && !isElsewhere(own))
    .sort((a, b) => isNamed(b) - isNamed(a));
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

function byPair(variable: RawVariable, pair: Pair, mapping?: Declaration): Location {
  return {
    kind: 'pair',
    pair,
    mapping,
    dimensions: variable.dimensions.filter((own) => pair.dimensions.includes(own)),
  };
}

function byIoapi(file: RawFile, variable: RawVariable, pairs: Pair[]): Location | undefined {
  const offset = ioapiOffset(file, variable);
  if (!offset) return undefined;
  // Tools that cut or flip a file keep its coordinates true, and leave the attributes as they were.
  const added = byCoordinates(
    file,
    variable,
    pairs.filter(({ latitude }) => !IOAPI_LATITUDES.test(latitude.name)),
  );
  if (added?.dimensions.length === 2) return added;
  const own = pairs.filter(
    ({ latitude, dimensions }) => ioapiLatitudes(offset).test(latitude.name) && dimensions.length === 2,
  );
  const pair = bestPair(file, variable, own);
  const [dimensions, shape] = [variable.dimensions.slice(-2), variable.shape.slice(-2)];
  return { kind: 'ioapi', offset, dimensions, shape, otherwise: pair && byPair(variable, pair) };
}

function byMapping(file: RawFile, variable: RawVariable, mapping: Declaration, pair?: Pair): Location | undefined {
  const axes = projectedAxesOf(file, variable, !pair || pair.isSeparate ? [] : [pair.latitude, pair.longitude]);
  if (axes) return { kind: 'mapped', mapping, ...axes };
  const [terms, dimensions] = [geoTransformOf(mapping), variable.dimensions.slice(-2)];
  const isImage =
    'grid_mapping' in variable.attributes &&
    dimensions.length === 2 &&
    !/^(x|col|lon)/i.test(dimensions[0]) &&
    dimensions.every((dimension) => !coordinateVariable(file, dimension));
  return terms && isImage
    ? { kind: 'transformed', mapping, terms, dimensions, shape: variable.shape.slice(-2) }
    : undefined;
}

function byCoordinates(file: RawFile, variable: RawVariable, pairs: Pair[]): Location | undefined {
  const [pair, mapping] = [bestPair(file, variable, pairs), declarationOf(file, variable)];
  const mapped = mapping && byMapping(file, variable, mapping, pair);
  if (!pair) return mapped;
  const isNamed = 'grid_mapping' in variable.attributes;
  // Axes named lat and lon under a rotated pole are rotated ones, whatever their units say.
  const isRotated = mapping && isNamed && text(mapping, 'grid_mapping_name') === 'rotated_latitude_longitude';
  const spansMore = pair.dimensions.length === 0 && mapped?.dimensions.length === 2;
  if (mapped && (spansMore || (isRotated && pair.isSeparate))) return mapped;
  // A system that the file only mentions need not be the one that its rows and columns follow.
  const isFollowed =
    mapping && (isNamed || 'grid_mapping_name' in mapping.attributes || 'crs_wkt' in mapping.attributes);
  return withOtherwise(byPair(variable, pair, isFollowed ? mapping : undefined), mapped);
}

function byMidpoints(file: RawFile, variable: RawVariable, pairs: Pair[]): Location | undefined {
  const midpoints = amidNodes(file, variable) ?? amidRhoPoints(file, variable);
  const corners = midpoints && byCoordinates(file, midpoints.atCorners, pairs);
  const isWhole = corners && String(corners.dimensions) === String(midpoints.atCorners.dimensions);
  return isWhole ? { kind: 'midpoints', corners, ...midpoints } : undefined;
}

function withOtherwise(location: Location, other: Location | undefined): Location {
  if (String(other?.dimensions) !== String(location.dimensions) || !other) return location;
  return { ...location, otherwise: location.otherwise ? withOtherwise(location.otherwise, other) : other };
}

export function locateVariable(
  file: RawFile,
  variable: RawVariable,
  pairs: Pair[],
  offered: readonly Positions[],
): Location | undefined {
  if (new Set(variable.dimensions).size < variable.dimensions.length) return undefined;
  // Positions that the user names win: a file's own may be only nominal, as in MOM.
  const stated = borrow(file, variable, offered) ?? byIoapi(file, variable, pairs);
  if (stated) return stated;
  const [own, amid] = [byCoordinates(file, variable, pairs), byMidpoints(file, variable, pairs)];
  return own ? withOtherwise(own, amid) : amid;
}
