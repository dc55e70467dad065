import type { UnitSystem } from '../options/options';
import type { Quantity } from './quantity';
import { parseUnits, type Unit } from './udunits';

/** In metres a second. */
export const KNOT = 1852 / 3600;
const SPEED = 'm s-1';
/** Slower units, such as mm/day, are those of rain and seepage. */
const SLOWEST_SPEED = 0.005;
const STRESSES = /stress|fl(u?x)|forcing|shear|drag|momentum|strength|tau|str\b/i;
/** A kilogram of water on a square metre is a millimetre deep. */
const AS_DEPTH: Record<string, string | undefined> = { 'kg m-2': 'm', 'kg m-2 s-1': SPEED };

/** How many of the base units one of these is, or undefined if they have another dimension. */
export function inBaseUnits(units: string, dimension: string): number | undefined {
  const unit = parseUnits(units);
  return unit?.dimension === dimension ? unit.factor : undefined;
}

export function isSpeed(units: string): boolean {
  return (inBaseUnits(units, SPEED) ?? 0) >= SLOWEST_SPEED;
}

export function isDepthOfWater(units: string): boolean {
  return ['m', 'kg m-2'].includes(parseUnits(units)?.dimension ?? '');
}

/** How many of these units a kelvin is, or undefined if they are not those of a temperature. */
export function perKelvin(units: string): number | undefined {
  const kelvins = inBaseUnits(units, 'K');
  return kelvins && 1 / kelvins;
}

export function areSame(unit: Unit, other: Unit): boolean {
  const isNear = (a: number, b: number): boolean => Math.abs(a - b) <= 1e-12 * Math.abs(a);
  return unit.dimension === other.dimension && isNear(unit.factor, other.factor) && isNear(unit.offset, other.offset);
}

/** Whether two spellings name the same units. */
export function areSameUnits(units: string, other: string): boolean {
  const [a, b] = [parseUnits(units), parseUnits(other)];
  const bare = (own: string): string => own.replace(/\*\*|[\s^]/g, '');
  return a && b ? areSame(a, b) : bare(units) === bare(other);
}

/** What each system shows for a dimension. */
type Shown = Record<Exclude<UnitSystem, 'stored'>, string>;

const OF_WATER: Record<string, Shown | undefined> = {
  m: { metric: 'mm', us: 'in' },
  [SPEED]: { metric: 'mm/h', us: 'in/h' },
};
const OF_OTHERS: Record<string, Shown | undefined> = {
  K: { metric: '°C', us: '°F' },
  [SPEED]: { metric: 'm/s', us: 'mph' },
  Pa: { metric: 'hPa', us: 'inHg' },
};

/** Its units in terms that its other forms share: water as a depth, and a force on an area as a pressure. */
export function comparableUnit({ units, name, longName, meaning }: Quantity): Unit | undefined {
  // ecCodes writes a share's range in place of its units.
  const unit = parseUnits(/^\(0 ?- ?1\)$/.test(units) ? '1' : units);
  if (!unit) return undefined;
  const depth = meaning.isPrecipitation && AS_DEPTH[unit.dimension];
  if (depth) return { ...unit, dimension: depth, factor: unit.factor / 1000 };
  if (unit.dimension === 'N m-2' && !STRESSES.test(`${name} ${longName}`)) return { ...unit, dimension: 'Pa' };
  return unit.dimension === SPEED && !meaning.isPrecipitation && !isSpeed(units) ? undefined : unit;
}

/** From a quantity's own units to a system's. Undefined where the system has none for it. */
export function conversionOf(
  quantity: Quantity,
  system: keyof Shown,
): { from: Unit; to: Unit; units: string } | undefined {
  const from = quantity.nature === 'scalar' && quantity.scale !== 'neither' ? comparableUnit(quantity) : undefined;
  if (!from) return undefined;
  // A rate of rain in m s-1 is not a wind.
  const shown = (quantity.meaning.isPrecipitation ? OF_WATER[from.dimension] : undefined) ?? OF_OTHERS[from.dimension];
  const to = shown && parseUnits(shown[system]);
  return to && { from, to, units: shown[system] };
}
