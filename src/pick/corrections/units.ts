import { memo } from '../../collections';
import { KILOMETRES_AN_HOUR, KNOTS, METRES_A_SECOND, spelling } from '../../dataset/quantities';
import type { Work } from '../../io/work';
import type { UnitSystem } from '../options';
import type { Output, Quantity } from '../output';

/** A value in these units is `value * factor + offset` in the family's base unit. */
interface Unit {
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

/** Converts temperatures, speeds, pressures and precipitation. A difference, or a spread, is scaled but not shifted. */
export function convertUnits(
  outputs: Output[],
  system: Exclude<UnitSystem, 'stored'>,
  isSpread: boolean,
  work: Work,
): Output[] {
  const conversions = new Map<Quantity, Partial<Output>>();
  const conversionOf = (quantity: Quantity): Partial<Output> => {
    const { name, longName, units, nature, meaning } = quantity;
    const family = FAMILIES.find((candidate) => (candidate.applies?.(quantity) ?? true) && unitIn(candidate, units));
    const [from, to] = family ? [unitIn(family, units), unitIn(family, family[system])] : [];
    if (!family || !from || !to || nature !== 'scalar') return {};
    const converter = (isDifference: boolean): Output['convert'] => {
      const shift = isDifference ? 0 : (from.offset ?? 0) - (to.offset ?? 0);
      // A code for "no data" must still look like one.
      const codes = isDifference ? [] : (meaning.sentinels ?? []);
      return from === to
        ? undefined
        : (value) => (codes.includes(value) ? value : (value * from.factor + shift) / to.factor);
    };
    const { isDifference = false } = meaning;
    if (isDifference && from.offset !== to.offset)
      work.warn(
        `${name} was taken as a difference of temperatures, so it was scaled to ${family[system]} but not shifted.`,
      );
    return {
      quantity: { name, longName, nature, meaning, units: family[system] },
      convert: converter(isSpread || isDifference),
      convertCell: converter(isDifference),
    };
  };
  return outputs.map((output) => ({
    ...output,
    ...memo(conversions, output.quantity, () => conversionOf(output.quantity)),
  }));
}
