import { UnsupportedError } from '../../errors';
import type { Ellipsoid, Projection } from './projection';

export function projString(method: string, earth: Ellipsoid, parameters: Record<string, number>): string {
  const terms = Object.entries({ a: earth.major, b: earth.minor, x_0: 0, y_0: 0, ...parameters });
  return [`+proj=${method}`, ...terms.map(([name, value]) => `+${name}=${value}`), '+no_defs'].join(' ');
}

export interface DefinedProjection extends Projection {
  /** The length of the unit that the definition's own coordinates are in. The plane here is always in metres. */
  metresPerUnit: number;
  isGeographic: boolean;
}

/** Any projection that proj4 knows, from WKT or a PROJ string. */
export async function fromDefinition(given: string, name?: string): Promise<DefinedProjection> {
  const { default: proj4 } = await import('proj4');
  // proj4 passes over these older WKT2 names without a word, which moves a Swiss grid by 60 km.
  const definition = given
    .replace(/Azimuth of initial line/gi, 'Azimuth at projection centre')
    .replace(/Scale factor on initial line/gi, 'Scale factor at projection centre');
  let converter: import('proj4').Converter;
  let parsed: { to_meter?: number; projName?: string };
  try {
    converter = proj4(definition);
    parsed = new proj4.Proj(definition) as typeof parsed;
  } catch {
    throw new UnsupportedError(`the projection ${JSON.stringify(definition.slice(0, 80))}`);
  }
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
    isGeographic: parsed.projName === 'longlat',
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
