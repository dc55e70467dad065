import { UnsupportedError } from '../../errors';
import { DEGREES } from '../sphere';
import type { Ellipsoid, Projection } from './projection';
import { respelled } from './respell';

export function projString(method: string, earth: Ellipsoid, parameters: Record<string, number | string>): string {
  // proj4's exact transverse Mercator refuses a perfect sphere.
  const minor = method === 'etmerc' ? Math.min(earth.minor, earth.major - 1e-4) : earth.minor;
  const terms = Object.entries({ a: earth.major, b: minor, x_0: 0, y_0: 0, ...parameters });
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

const METHOD_NAMES = new Map<string | undefined, string>([
  ['aea', 'Albers equal-area'],
  ['laea', 'Lambert azimuthal equal-area'],
  ['lcc', 'Lambert conformal'],
  ['merc', 'Mercator'],
  ['sinu', 'sinusoidal'],
  ['somerc', 'Swiss oblique Mercator'],
  ['stere', 'stereographic'],
  ['sterea', 'oblique stereographic'],
  ['tmerc', 'transverse Mercator'],
  ['utm', 'UTM'],
]);

/** Any projection that proj4 knows, from WKT or a PROJ string. */
export async function fromDefinition(given: string, name?: string): Promise<DefinedProjection> {
  const { default: proj4 } = await import('proj4');
  const definition = respelled(given);
  let converter: import('proj4').Converter;
  let parsed: Parsed;
  try {
    converter = proj4(definition);
    parsed = new proj4.Proj(definition);
  } catch {
    throw new UnsupportedError(`the projection ${JSON.stringify(definition.slice(0, 80))}`);
  }
  // Which of such axes a file calls x is not settled.
  if (/^(sw|nw|wn|es|se)/.test(parsed.axis ?? ''))
    throw new UnsupportedError(`a projection whose axes have the directions "${parsed.axis}"`);
  if (/^mill/i.test(parsed.projName ?? '') && parsed.a !== parsed.b)
    throw new UnsupportedError('Miller’s projection on an ellipsoid');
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
    name: name ?? METHOD_NAMES.get(parsed.projName) ?? parsed.projName?.replaceAll('_', ' ') ?? 'projected',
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
