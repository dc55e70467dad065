import { UnsupportedError } from '../../errors';

/** The terms of a PROJ string. A switch, such as `+south`, has an empty value. */
export type Terms = Map<string, string>;

const ANGLE = /^(lat_|lon_|o_l|lonc$|alpha$|gamma$|pm$)/;
const SEXAGESIMAL = /^(-?)([\d.]+)(?:[d°](?:([\d.]+)'?(?:([\d.]+)"?)?)?)?([nsew]?)$/i;

/** proj4 takes any other name for WGS 84, for metres or for Greenwich, without a word. */
const KNOWN_NAMES: Record<string, RegExp> = {
  ellps:
    /^(wgs_?(60|66|72|84)|grs_?(67|80)|sphere|(mod_)?airy|bessel|bess_nam|clrk(58|66|80|80ign)|(new_)?intl|krass|aust_sa|evrst(30|48|56|69|ss)|helmert|hough|iau76|gsk2011|pz90|plessis)$/i,
  datum: /^(wgs_?84|nad27|nad83|ggrs87|potsdam|carthage|hermannskogel|ire65|nzgd49|osgb36|ch1903)$/i,
  pm: /^([+-]?[\d.]+(e[+-]?\d+)?|athens|bern|bogota|brussels|ferro|jakarta|lisbon|madrid|oslo|paris|rome|stockholm)$/i,
  units: /^(m|km|dm|cm|mm|kmi|fath|link|(us-|ind-)?(ft|yd|ch)|(us-)?(in|mi))$/,
};
/** The mean shift of NAD27 over the contiguous United States (EPSG:1173). PROJ has grids for it, and proj4 nothing. */
const NAD27_SHIFT = '-8,160,176';

function inDegrees(angle: string): string {
  const [, minus, degrees, minutes = 0, seconds = 0, side] = SEXAGESIMAL.exec(angle) ?? [];
  if (degrees === undefined) return angle;
  const size = Number(degrees) + Number(minutes) / 60 + Number(seconds) / 3600;
  return String(minus || /[sw]/i.test(side) ? -size : size);
}

/** The plus signs are optional. As in PROJ, the first of two terms of one name counts. */
export function termsOf(definition: string): Terms {
  const terms: Terms = new Map();
  for (const term of definition.replace(/ ?= ?/g, '=').split(/\s+|\+(?=[a-z])/i)) {
    const [name, value = ''] = term.split('=');
    if (name && !terms.has(name)) terms.set(name, ANGLE.test(name) ? inDegrees(value) : value);
  }
  // proj4 takes the 0 of this name for none, and makes NaN of it.
  if (/^greenwich$/i.test(terms.get('pm') ?? '')) terms.set('pm', '0');
  return terms;
}

/** proj4 knows an ellipsoid only by its name, or by `a` with `b` or `rf`. */
function minorAxis(terms: Terms): number | undefined {
  if (!terms.has('a') || terms.has('b') || terms.has('rf')) return undefined;
  const [major, flattening, eccentricity, squared] = ['a', 'f', 'e', 'es'].map((name) => Number(terms.get(name)));
  const ratio = [1 - flattening, Math.sqrt(1 - eccentricity ** 2), Math.sqrt(1 - squared)].find(Number.isFinite);
  if (ratio !== undefined) return major * ratio;
  const named = terms.get('ellps') ?? terms.get('datum') ?? 'sphere';
  if (/^(wgs84|grs80|nad83)$/i.test(named)) return major * (1 - 1 / 298.257223563);
  if (named === 'sphere') return major;
  throw new UnsupportedError(`the ellipsoid ${named} with another radius`);
}

/** A PROJ string that proj4 reads as PROJ would read the terms. */
export function spelledForProj4(given: Terms): string {
  const terms = new Map(given);
  for (const [name, known] of Object.entries(KNOWN_NAMES)) {
    const value = terms.get(name);
    if (value !== undefined && !known.test(value)) throw new UnsupportedError(`a projection with +${name}=${value}`);
  }
  if (terms.get('proj') === 'aea' && !terms.has('lat_2')) terms.set('lat_2', '0');
  // PROJ itself reads it in two ways.
  if (terms.get('proj') === 'lcc' && !terms.has('lat_2') && !terms.has('lat_0'))
    throw new UnsupportedError('a Lambert projection with neither +lat_0 nor +lat_2');
  const minor = minorAxis(terms);
  if (minor !== undefined) terms.set('b', String(minor));
  if (/^nad27$/i.test(terms.get('datum') ?? '') && !terms.has('towgs84')) terms.set('towgs84', NAD27_SHIFT);
  if (terms.get('nadgrids') !== '@null') terms.delete('nadgrids');
  for (const name of ['e', 'es', 'f', 'init', 'type', 'title']) terms.delete(name);
  // proj4 splits at every plus sign, so that it would read 6.371e+06 as 6.371.
  return [...terms].map(([name, value]) => `+${name}${value && '='}${value.replaceAll('+', '')}`).join(' ');
}
