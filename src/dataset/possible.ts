import type { Quantity } from './quantity';
import { parseUnits } from './udunits';

type Range = readonly [low: number, high: number];

/** In kelvins. No air, sea or soil is colder, and no difference between two of them is larger. */
export const COLDEST = 100;
/** In base units, with room for the extremes of the lower atmosphere and for packing. */
const BY_NAME: [dimension: string, names: RegExp, range: Range][] = [
  ['K', /^(?!.*(potential|theta|electron|\bion|proton|fire))/i, [175, 400]],
  ['m s-1', /./, [-98, 200]],
  ['Pa', /surface pressure|sea.level|msl/i, [25_000, 115_000]],
  ['Pa', /./, [-115_000, 115_000]],
];

/** The values that a quantity can have, in its own units. Undefined where any may be real. */
export function possibleRange({ units, longName, name, nature, scale, meaning }: Quantity): Range | undefined {
  if (nature === 'direction') return [-360, 360];
  if (scale === 'difference') return parseUnits(units)?.dimension === 'K' ? [-COLDEST, COLDEST] : undefined;
  if (/^(%|percent)$/i.test(units)) return /humid|normal|average/i.test(longName) ? [0, 200] : [-0.5, 100.5];
  if (meaning.isLand || /^(\(0 ?- ?1\)|fraction|proportion|yes=1;no=0|\(code table 4\.222\))$/i.test(units))
    return [-0.005, 1.005];
  const unit = scale === 'absolute' ? parseUnits(units) : undefined;
  const isFall = meaning.isPrecipitation && !/evap|run-?off|depth|minus|net/i.test(`${name} ${longName}`);
  if (unit && isFall) return [-1, unit.dimension === 'm' ? 9 / unit.factor : 9000];
  const range = BY_NAME.find(([own, names]) => own === unit?.dimension && names.test(`${name} ${longName}`))?.[2];
  return unit && range && [(range[0] - unit.offset) / unit.factor, (range[1] - unit.offset) / unit.factor];
}
