import { UnsupportedError } from '../../errors';
import type { Cylindrical, Ellipsoid, Projection } from '../../grids/projections/projection';
import { DEGREES } from '../../grids/sphere';
import { UnplacedError } from '../positions/unplaced';
import { text } from '../raw/file';
import type { Declaration } from './declaration';

/** A projection, and how a file's x and y become its plane's. */
export interface Mapping {
  plane: Projection | Cylindrical;
  /** Where x and y of 0, after the false easting and northing, lie on the plane. */
  origin?: [x: number, y: number];
  /** Where the plane does not include them: the false easting and northing, in the units of the axes. */
  falseOrigin?: [x: number, y: number];
  /** The plane's units in a metre. Absent where x and y are degrees. */
  perMetre?: number;
  /** The metres in a radian of scan angle. */
  height?: number;
  /** The length of the unit that x and y have if they name none. */
  metresPerUnit?: number;
  earth?: Ellipsoid;
  /** Whether its datum is moved onto WGS 84. */
  isShifted?: boolean;
}

const METRES: [RegExp, number][] = [
  [/^(m|met(er|re)s?)([ _](east|north))?$/i, 1],
  [/^(km|kilomet(er|re)s?)$/i, 1000],
  [/^(ft|(international[ _])?f(oo|ee)t)$/i, 0.3048],
  [/^(us[ _-]?(survey[ _])?f(oo|ee)?t|ft[ _]?us|foot_us)$/i, 1200 / 3937],
];

/** The metres in a unit of length, which may have a factor, as in "100 km". */
export function metresIn(units: string): number | undefined {
  const [, factor, name] = /^([\d.]+(?:e[+-]?\d+)?)? ?(.*)$/is.exec(units) ?? [];
  const metres = METRES.find(([pattern]) => pattern.test(name))?.[1];
  return metres && metres * Number(factor ?? 1);
}

export function unitsOf(axis: Declaration): string {
  return text(axis, 'units') || text(axis, 'unit');
}

function metresAlong(axis: Declaration, { height, metresPerUnit }: Mapping): number {
  const units = unitsOf(axis);
  const angle = /^rad/i.test(units) ? 1 : /^(micro|u|µ)rad/i.test(units) ? 1e-6 : undefined;
  if (angle && height) return angle * height;
  const metres = units === '' ? metresPerUnit : metresIn(units);
  if (metres === undefined && units === '')
    throw new UnplacedError(
      `${axis.name} has no units`,
      `give it the attribute units, such as "m" or "${height ? 'rad' : 'km'}"`,
    );
  if (metres === undefined)
    throw new UnsupportedError(`projection coordinates in ${JSON.stringify(units)} (${axis.name})`);
  // A plain "ft" is whichever foot the system is in.
  return metresPerUnit && Math.abs(metres / metresPerUnit - 1) < 1e-4 ? metresPerUnit : metres;
}

/** What puts an axis's values on the plane. */
export function scaleOf(mapping: Mapping, axis: Declaration, direction: 0 | 1): (value: number) => number {
  const { perMetre, origin, falseOrigin } = mapping;
  const start = origin?.[direction] ?? 0;
  if (perMetre === undefined) {
    const degrees = /^rad/i.test(unitsOf(axis)) ? DEGREES : 1;
    return (value) => value * degrees + start;
  }
  const [metres, shift] = [metresAlong(axis, mapping), falseOrigin?.[direction] ?? 0];
  // Kilometre axes often come with a false origin in metres, which as kilometres would lie far off the Earth.
  const shiftMetres = Math.abs(shift * metres) > 5e7 ? shift : shift * metres;
  return (value) => (value * metres - shiftMetres) * perMetre + start;
}
