import { UnsupportedError } from '../../errors';
import { DEGREES, RADIANS } from '../sphere';
import type { Ellipsoid, Projection } from './projection';

export function projString(method: string, earth: Ellipsoid, parameters: Record<string, number | string>): string {
  const terms = Object.entries({ a: earth.major, b: earth.minor, x_0: 0, y_0: 0, ...parameters });
  return [`+proj=${method}`, ...terms.map(([name, value]) => `+${name}=${value}`), '+no_defs'].join(' ');
}

export interface DefinedProjection extends Projection {
  /** The length of the unit that the definition's own coordinates are in. The plane here is always in metres. */
  metresPerUnit: number;
  /** Where x and y are a longitude and a latitude: the longitude of their prime meridian. */
  primeMeridian?: number;
  earth: Ellipsoid;
  /** Whether it says how its datum moves onto WGS 84. proj4's guesses from a datum's name in WKT are sometimes wrong. */
  isShifted: boolean;
  /** Whether the definition's own coordinates grow to the west and the south, as South Africa's do. */
  isReversed: boolean;
}

interface Parsed {
  projName?: string;
  a: number;
  b: number;
  to_meter?: number;
  from_greenwich?: number;
  axis?: string;
  datum_params?: (number | string)[] | null;
}

/** proj4 misreads these forms of WKT without a word, by up to thousands of kilometres. */
function respelled(wkt: string): string {
  if (/PROJECTION\["New_Zealand_Map_Grid"/.test(wkt)) return wkt.replace(/Longitude_Of_Origin/i, 'Central_Meridian');
  return (
    wkt
      .replace(/Azimuth of initial line/gi, 'Azimuth at projection centre')
      .replace(/Scale factor on initial line/gi, 'Scale factor at projection centre')
      // proj4 takes the pole from the sign of the standard parallel.
      .replace('PROJECTION["Stereographic_North_Pole"', 'PROJECTION["Stereographic_South_Pole"')
      // Only under this name does it take a Mercator's standard parallel as that of true scale.
      .replace(
        /(PROJECTION\["Mercator(?:_2SP)?".*PARAMETER\[")Standard_Parallel_1", ?([-\d.]+)/is,
        (_, before: string, degrees: string) => `${before}lat_ts",${Number(degrees) * RADIANS}`,
      )
  );
}

/** Any projection that proj4 knows, from WKT or a PROJ string. */
export async function fromDefinition(given: string, name?: string): Promise<DefinedProjection> {
  const { default: proj4 } = await import('proj4');
  const definition = respelled(given);
  let converter: import('proj4').Converter;
  let parsed: Parsed;
  try {
    converter = proj4(definition);
    parsed = new proj4.Proj(definition) as Parsed;
  } catch {
    throw new UnsupportedError(`the projection ${JSON.stringify(definition.slice(0, 80))}`);
  }
  // Which of such axes a file calls x is not settled.
  if (/^(sw|nw|wn|es|se)/.test(parsed.axis ?? ''))
    throw new UnsupportedError(`a projection whose axes have the directions "${parsed.axis}"`);
  const metresPerUnit = parsed.to_meter ?? 1;
  const convert = (direction: 'forward' | 'inverse', first: number, second: number): number[] => {
    try {
      const result = converter[direction]([first, second]);
      if (Number.isFinite(result[0]) && Number.isFinite(result[1])) return result;
    } catch {
      // proj4 throws for some points that a projection cannot show, and returns nothing for others.
    }
    return [NaN, NaN];
  };
  return {
    name: name ?? parsed.projName?.replaceAll('_', ' ') ?? 'projected',
    recipe: ['defined', given, name],
    metresPerUnit,
    primeMeridian: parsed.projName === 'longlat' ? (parsed.from_greenwich ?? 0) * DEGREES : undefined,
    earth: { major: parsed.a, minor: parsed.b },
    isShifted: /^\+|TOWGS84|BOUNDCRS/.test(given) && (parsed.datum_params ?? []).some((term) => Number(term) !== 0),
    isReversed: parsed.axis === 'wsu',
    forward(latitude, longitude, out) {
      const [x, y] = convert('forward', longitude - 360 * Math.round(longitude / 360), latitude);
      out.x = x * metresPerUnit;
      out.y = y * metresPerUnit;
    },
    inverse(x, y, out) {
      [out.longitude, out.latitude] = convert('inverse', x / metresPerUnit, y / metresPerUnit);
    },
  };
}
