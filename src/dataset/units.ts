import type { UnitSystem } from '../options/options';
import type { Quantity } from './quantity';

/** One spelling for `kg m**-2`, `kg/m^2`, `kg/(m2)` and `kg m^{-2}`. */
export function spelling(units: string): string {
  const [above, ...below] = units
    .toLowerCase()
    .replace(/\*\*|[\^(){}]/g, '')
    .split('/');
  const inverted = below
    .flatMap((part) => part.split(/[\s*.]+/))
    .filter(Boolean)
    .map((factor) => factor.replace(/(\d*)$/, (power) => `-${power || 1}`));
  return [above, ...inverted].join('').replace(/[\s_*.]/g, '');
}

const METRES_A_SECOND = /^(m|met(er|re)s?)((s|sec|second)-1|persecond)$/;
const KNOTS = /^(knots?|kts?)$/;
const KILOMETRES_AN_HOUR = /^km(h|hr)-1$/;

export function isSpeed(units: string): boolean {
  return [METRES_A_SECOND, KNOTS, KILOMETRES_AN_HOUR, /^mph$/].some((pattern) => pattern.test(spelling(units)));
}

/** Whether two spellings name the same units. */
export function areSameUnits(units: string, other: string): boolean {
  const both = [units, other].map(spelling);
  const isBoth = (pattern: RegExp): boolean => both.every((own) => pattern.test(own));
  return both[0] === both[1] || [METRES_A_SECOND, KNOTS, KILOMETRES_AN_HOUR].some(isBoth);
}

/** A value in these units is `value * factor + offset` in the family's base unit. */
export interface Unit {
  pattern: RegExp;
  factor: number;
  offset?: number;
}

interface Family {
  units: Unit[];
  /** The unit that each system shows; it must be one of `units`. */
  metric: string;
  us: string;
  applies?(quantity: Quantity): boolean;
}

const unit = (pattern: RegExp, factor: number, offset?: number): Unit => ({ pattern, factor, offset });
const isPrecipitation = ({ meaning }: Quantity): boolean => meaning.isPrecipitation === true;

const TEMPERATURE: Family = {
  units: [
    unit(/^(k|kelvins?|deg(rees?)?k(elvin)?)$/, 1, -273.15),
    unit(/^(°c|c|celsius|deg(rees?)?c(elsius)?)$/, 1),
    unit(/^(°f|fahrenheit|deg(rees?)?f(ahrenheit)?)$/, 5 / 9, -160 / 9),
  ],
  metric: '°C',
  us: '°F',
};

/** The first family that fits is used: a rate of rain in m s-1 is not a wind. Patterns are for `spelling`'s result. */
const FAMILIES: Family[] = [
  TEMPERATURE,
  {
    units: [
      unit(/^(mm|kgm-2)$/, 1),
      unit(/^cm$/, 10),
      unit(/^m(ofwaterequivalent)?$/, 1000),
      unit(/^in(ch(es)?)?$/, 25.4),
    ],
    metric: 'mm',
    us: 'in',
    applies: isPrecipitation,
  },
  {
    units: [
      unit(/^mm(h|hr|hour)-1$/, 1),
      unit(/^(mm|kgm-2)s-1$/, 3600),
      unit(/^ms-1$/, 3.6e6),
      unit(/^mm(d|day)-1$/, 1 / 24),
      unit(/^in(h|hr)-1$/, 25.4),
    ],
    metric: 'mm/h',
    us: 'in/h',
    applies: isPrecipitation,
  },
  {
    units: [
      unit(METRES_A_SECOND, 1),
      unit(KNOTS, 1852 / 3600),
      unit(KILOMETRES_AN_HOUR, 1 / 3.6),
      unit(/^mph$/, 0.44704),
    ],
    metric: 'm/s',
    us: 'mph',
  },
  {
    units: [
      unit(/^(pa|pascals?)$/, 0.01),
      unit(/^(hpa|mb|mbar|millibars?)$/, 1),
      unit(/^kpa$/, 10),
      unit(/^inhg$/, 33.86389),
    ],
    metric: 'hPa',
    us: 'inHg',
  },
];

function unitIn(family: Family, units: string): Unit | undefined {
  return family.units.find(({ pattern }) => pattern.test(spelling(units)));
}

/** How many of these units a kelvin is, or undefined if they are not those of a temperature. */
export function perKelvin(units: string): number | undefined {
  const found = unitIn(TEMPERATURE, units);
  return found && 1 / found.factor;
}

/** From a quantity's own units to a system's. Undefined where the system has none for it. */
export function conversionOf(
  quantity: Quantity,
  system: Exclude<UnitSystem, 'stored'>,
): { from: Unit; to: Unit; units: string } | undefined {
  if (quantity.nature !== 'scalar' || quantity.scale === 'neither') return undefined;
  for (const family of FAMILIES) {
    const [from, to] = [unitIn(family, quantity.units), unitIn(family, family[system])];
    if (from && to && (family.applies?.(quantity) ?? true)) return { from, to, units: family[system] };
  }
  return undefined;
}
