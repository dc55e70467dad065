import { isTimeDimension } from '../axes';
import { isNumeric, leafName, text, type RawFile, type RawVariable } from '../raw/file';
import { namedCoordinates } from '../references';

type Direction = 'latitude' | 'longitude';

/** CF sections 4.1 and 4.2, and how WRF's preprocessor spells them. */
const UNITS: Record<Direction, RegExp> = {
  latitude: /^deg(rees?)?[_ ]?(n|north|latitude)$/i,
  longitude: /^deg(rees?)?[_ ]?(e|east|longitude)$/i,
};
/** WRF, NEMO, ROMS, POP, MOM, ICON, MPAS, FVCOM, MCIP, UGRID's writers and NCL each have their own. */
const PREFIX = String.raw`(g\d+_|grid_?(center_)?|nav_|geo|station_|(\w+_)?(node|face|edge|cell|element)_|[xtucve])?`;
const SUFFIX = String.raw`s?(_\w{1,6}|\d+d?|cell|edge|vertex|[cdtuv])?`;
const NAMES: Record<Direction, RegExp> = {
  latitude: new RegExp(`^${PREFIX}lat(itude)?${SUFFIX}$|^gphi[tuvf]$`, 'i'),
  longitude: new RegExp(`^${PREFIX}lon(g|gitude)?${SUFFIX}$|^glam[tuvf]$`, 'i'),
};
/** Enough for a variable that another names as its coordinate. */
const WORDS: Record<Direction, RegExp> = {
  latitude: /(^|[_ ])lat(itude)?([_ ]|$)/i,
  longitude: /(^|[_ ])lon(g|gitude)?([_ ]|$)/i,
};

/** A rotated pole's coordinates may have the units of true ones. A pair that lists every cell is hardly ever rotated. */
function isRotated(variable: RawVariable): boolean {
  return (
    (/^grid_l(at|ong)itude$/.test(text(variable, 'standard_name')) && variable.shape.length < 2) ||
    /(?<!un|non.?)rotated/i.test(text(variable, 'long_name'))
  );
}

/** 2 where CF attributes say so, 1 where only the name does, 0 otherwise. */
function certainty(file: RawFile, variable: RawVariable, direction: Direction): number {
  const [units, standardName, name] = [text(variable, 'units'), text(variable, 'standard_name'), leafName(variable)];
  const isUnderPole = (): boolean =>
    file.variables.some((other) => text(other, 'grid_mapping_name') === 'rotated_latitude_longitude');
  if (!isNumeric(variable.type) || isRotated(variable) || (standardName.startsWith('grid_') && isUnderPole())) return 0;
  if (UNITS[direction].test(units) || standardName === direction) return 2;
  if (
    /^(grid_l(at|ong)itude$|projection_)/.test(standardName) ||
    /_(bnds|bounds)$/.test(name) ||
    !/^(|(decimal.)?deg.*|rad.*|°.*|1|-|none)$/i.test(units) ||
    /west|south/i.test(units)
  )
    return 0;
  if (NAMES[direction].test(name)) return 1;
  const isWorded =
    /^deg/i.test(units) && [name, text(variable, 'long_name')].some((words) => WORDS[direction].test(words));
  return Number(
    isWorded &&
      !/^rot|^rl(at|on)/i.test(name) &&
      !isUnderPole() &&
      file.variables.some((other) => namedCoordinates(file, other).includes(variable)),
  );
}

export function isInRadians(variable: RawVariable): boolean {
  const units = text(variable, 'units');
  // Older MPAS files give no units.
  return /^rad/i.test(units) || (units === '' && /^l(at|on)(Cell|Edge|Vertex)$/.test(leafName(variable)));
}

/** Every variable of an IOAPI file has these dimensions, its latitudes too. */
const IOAPI_FIELDS = ['TSTEP', 'LAY'];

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
    (dimension) =>
      latitude.shape.length === 1 || !(isTimeDimension(file, dimension) || IOAPI_FIELDS.includes(dimension)),
  );
  return {
    latitude,
    longitude,
    isSeparate,
    dimensions: isSeparate ? [...latitude.dimensions, ...longitude.dimensions] : spanned,
    certainty:
      certainty(file, latitude, 'latitude') +
      certainty(file, longitude, 'longitude') +
      (family(latitude) === family(longitude) ? 0.5 : 0) -
      // Where nothing says which points a variable is on, the cells' centres are the likeliest.
      (/^[uv]lat|_([uv]|psi)$|^gphi[uvf]$/i.test(leafName(latitude)) ? 0.1 : 0),
  };
}

/** Every way to pair the file's latitudes and longitudes, the most certain first. */
export function findPairs(file: RawFile, excluded: Set<RawVariable>): Pair[] {
  const [latitudes, longitudes] = (['latitude', 'longitude'] as const).map((direction) => {
    return file.variables.filter((variable) => !excluded.has(variable) && certainty(file, variable, direction) > 0);
  });
  return latitudes
    .flatMap((latitude) => longitudes.flatMap((longitude) => toPair(file, latitude, longitude) ?? []))
    .sort((a, b) => b.certainty - a.certainty);
}
