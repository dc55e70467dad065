/** Grids from latitudes and longitudes. */
import type { Grid } from '../../grids/grid';
import { ListedGrid } from '../../grids/listed/listedGrid';
import { plateCarree } from '../../grids/projections/plateCarree';
import type { Projection } from '../../grids/projections/projection';
import { DEGREES } from '../../grids/sphere';
import type { Work } from '../../io/work';
import { planeOf } from '../crs/frame';
import { primeMeridianOf } from '../crs/primeMeridian';
import { readDecimals } from '../packing';
import { numbers, text, type RawFile, type RawVariable } from '../raw/file';
import { wrfProjection } from '../wrf/projection';
import { arePoints, checkAxes, latticeOf, loneWidth, readList, type Indices, type Values } from './coordinateValues';
import { isInRadians } from './geographic';
import type { LocationOf } from './location';
import { gridOnPlane } from './planeGrid';
import { UnplacedError } from './unplaced';

/** `origin` is the angle that they count from. */
function toDegrees<Numbers extends Values>(variable: RawVariable, values: Numbers, origin = 0): Numbers | Float64Array {
  const scale = isInRadians(variable) ? DEGREES : 1;
  return scale === 1 && origin === 0 ? values : Float64Array.from(values, (value) => value * scale + origin);
}

/** The spacing that outlives cutting one point from a grid: cfgrib's on the variables, or else ACDD's on the file. */
function statedSpacing(file: RawFile, index: 'i' | 'j', angle: 'lon' | 'lat'): number {
  const ofGrib = file.variables.flatMap((variable) => numbers(variable, `GRIB_${index}DirectionIncrementInDegrees`));
  const name = `geospatial_${angle}_resolution`;
  const spacing = ofGrib[0] ?? (/^([\d.]+ ?(deg\w*)?)?$/i.test(text(file, name)) ? numbers(file, name)[0] : 0);
  return spacing > 0 && spacing <= 30 ? spacing : 0;
}

async function fromAxes(
  file: RawFile,
  { pair, dimensions, mapping }: LocationOf<'pair'>,
  meridian: number,
  work: Work,
): Promise<Grid> {
  const { latitude, longitude } = pair;
  const [storedYs, storedXs] = [await readDecimals(latitude, work), await readDecimals(longitude, work)];
  const [ys, xs] = [toDegrees(latitude, storedYs), toDegrees(longitude, storedXs, meridian)];
  const widthAlong = async (axis: RawVariable, values: Float64Array): Promise<number> =>
    (await loneWidth(file, axis, values, work)) * (isInRadians(axis) ? DEGREES : 1);
  const loneStep =
    xs.length > 1 && ys.length > 1
      ? undefined
      : {
          x: (await widthAlong(longitude, storedXs)) || statedSpacing(file, 'i', 'lon'),
          y: (await widthAlong(latitude, storedYs)) || statedSpacing(file, 'j', 'lat'),
        };
  const order = { byColumn: dimensions[0] === longitude.dimensions[0] };
  return gridOnPlane({ plane: plateCarree, xs, ys, order, loneStep }, () => {
    checkAxes(longitude, xs, latitude, ys);
    if (ys.some((y) => Math.abs(y) > 90.001) || xs.some((x) => Math.abs(x) > 720))
      throw new UnplacedError(
        `${latitude.name} and ${longitude.name} are not degrees`,
        mapping
          ? `give them the units of ${mapping.name}, such as "m"`
          : 'give the file a grid_mapping, or true latitudes and longitudes',
      );
  });
}

/** The projection of a grid that also lists its positions. It only draws the grid and turns winds, so a fault in it is no loss. */
async function planeBeside(file: RawFile, { mapping }: LocationOf<'pair'>): Promise<Projection | undefined> {
  const plane = mapping ? await planeOf(mapping) : wrfProjection(file);
  return plane === plateCarree ? undefined : plane;
}

export async function geographicGrid(
  file: RawFile,
  location: LocationOf<'pair'>,
  indices: Indices,
  work: Work,
): Promise<Grid> {
  const { pair, dimensions, mapping } = location;
  const meridian = (await primeMeridianOf(mapping)) || 0;
  if (pair.isSeparate) return fromAxes(file, location, meridian, work);
  const read = async (variable: RawVariable, origin?: number): Promise<Values> =>
    toDegrees(variable, await readList(variable, dimensions, indices, work), origin);
  const [latitudes, longitudes] = await Promise.all([read(pair.latitude), read(pair.longitude, meridian)]);
  const lattice = latticeOf(pair.latitude, dimensions);
  const plane = lattice && (await planeBeside(file, location));
  const grid = new ListedGrid({ latitudes, longitudes, lattice, plane, arePoints: arePoints(file, dimensions) });
  if (grid.placedCells > 0) return grid;
  throw new UnplacedError(
    `${pair.latitude.name} and ${pair.longitude.name} hold no usable positions (they are missing, all alike or not degrees)`,
  );
}
