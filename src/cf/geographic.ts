import { isNumeric, leafName, text, type RawFile, type RawVariable } from './raw/file';
import { isTimeDimension } from './axes';

type Direction = 'latitude' | 'longitude';

/** CF sections 4.1 and 4.2, and how WRF's preprocessor spells them. */
const UNITS: Record<Direction, RegExp> = {
  latitude: /^deg(rees?)?[_ ]?(n|north|latitude)$/i,
  longitude: /^deg(rees?)?[_ ]?(e|east|longitude)$/i,
};
/** WRF, NEMO, ROMS, POP, MOM, ICON, MPAS and NCL each have their own. */
const NAMES: Record<Direction, RegExp> = {
  latitude:
    /^(g\d+_|grid_?(center_)?|nav_|geo|station_|[xtucve])?lat(itude)?s?(_\w{1,6}|\d+d?|cell|edge|vertex)?$|^gphi[tuvf]$/i,
  longitude:
    /^(g\d+_|grid_?(center_)?|nav_|geo|station_|[xtucve])?lon(g|gitude)?s?(_\w{1,6}|\d+d?|cell|edge|vertex)?$|^glam[tuvf]$/i,
};

export const LOOKED_FOR =
  'units of degrees_north and degrees_east, the standard names latitude and longitude, names such as lat and lon, and a grid_mapping with its axes';

/** 2 where CF attributes say so, 1 where only the name does, 0 otherwise. */
function certainty(variable: RawVariable, direction: Direction): number {
  const [units, standardName] = [text(variable, 'units'), text(variable, 'standard_name')];
  if (
    !isNumeric(variable.type) ||
    /^(grid_|projection_)/.test(standardName) ||
    /rotated/i.test(text(variable, 'long_name'))
  )
    return 0;
  if (UNITS[direction].test(units) || standardName === direction) return 2;
  const name = leafName(variable);
  return NAMES[direction].test(name) &&
    !/_(bnds|bounds)$/.test(name) &&
    /^(|deg.*|rad.*|°.*|1|-|none)$/i.test(units) &&
    !/west|south/i.test(units)
    ? 1
    : 0;
}

export function isInRadians(variable: RawVariable): boolean {
  const units = text(variable, 'units');
  // Older MPAS files give no units.
  return /^rad/i.test(units) || (units === '' && /^l(at|on)(Cell|Edge|Vertex)$/.test(leafName(variable)));
}

/** A latitude and a longitude variable that belong together. */
export interface Pair {
  latitude: RawVariable;
  longitude: RawVariable;
  /** Each is an axis of its own; otherwise both list every cell. */
  isSeparate: boolean;
  /** The dimensions that the cells span. */
  dimensions: string[];
  certainty: number;
}

/** What is left of a name without its "lat" or "lon": XLAT_U belongs with XLONG_U. */
function family({ name }: RawVariable): string {
  return name.replace(/lat(itude)?|lon(gitude|g)?|phi|lam|(?<=_)[xy]$/i, '');
}

function toPair(file: RawFile, latitude: RawVariable, longitude: RawVariable): Pair | undefined {
  const sameDimensions = String([...latitude.dimensions].sort()) === String([...longitude.dimensions].sort());
  const isSeparate =
    latitude.shape.length <= 1 && longitude.shape.length <= 1 && (!sameDimensions || latitude.shape.length === 0);
  if (latitude === longitude || (!isSeparate && !sameDimensions)) return undefined;
  // Positions that have a time dimension, such as those of a moving nest, give a grid for each time.
  const spanned = latitude.dimensions.filter(
    (dimension) => latitude.shape.length === 1 || !isTimeDimension(file, dimension),
  );
  return {
    latitude,
    longitude,
    isSeparate,
    dimensions: isSeparate ? [...latitude.dimensions, ...longitude.dimensions] : spanned,
    certainty:
      certainty(latitude, 'latitude') +
      certainty(longitude, 'longitude') +
      (family(latitude) === family(longitude) ? 0.5 : 0) -
      // Where nothing says which points a variable is on, the cells' centres are the likeliest.
      (/^[uv]lat|_([uv]|psi)$|^gphi[uvf]$/i.test(leafName(latitude)) ? 0.1 : 0),
  };
}

/** Every way to pair the file's latitudes and longitudes, the most certain first. */
export function findPairs(file: RawFile, excluded: Set<RawVariable>): Pair[] {
  const [latitudes, longitudes] = (['latitude', 'longitude'] as const).map((direction) => {
    return file.variables.filter((variable) => !excluded.has(variable) && certainty(variable, direction) > 0);
  });
  return latitudes
    .flatMap((latitude) => longitudes.flatMap((longitude) => toPair(file, latitude, longitude) ?? []))
    .sort((a, b) => b.certainty - a.certainty);
}
