import type { Quantity } from '../../dataset/quantity';
import { parseUnits } from '../../dataset/udunits';
import type { Work } from '../../io/work';
import { splitAggregate, type Aggregate } from '../../options/periods';
import type { Series } from './series';
import { isTotal } from './totals';

/** Temperatures, pressures, speeds and rates do not add up over time. */
const INTENSIVE = /^(K|Pa|m s-1|kg m-2 s-1)$/;

function suits(aggregate: Aggregate, { nature, units }: Quantity): boolean {
  if (nature === 'direction') return aggregate === 'mean';
  if (nature === 'category') return aggregate === 'min' || aggregate === 'max';
  return aggregate !== 'sum' || !(INTENSIVE.test(parseUnits(units)?.dimension ?? '') || /^(%|W[ /])/.test(units));
}

function usualOf({ quantity, process }: Series): Aggregate {
  if (process === 'sum' || (process === 'instant' && isTotal(quantity))) return 'sum';
  if (process === 'maximum' || quantity.nature === 'category') return 'max';
  return process === 'minimum' ? 'min' : 'mean';
}

/** Those that name it, or else those that name no variable and suit it, or else its usual one. */
export function aggregatesFor(series: Series, given: readonly string[], work: Work): Aggregate[] {
  const { quantity } = series;
  const all = given.map(splitAggregate);
  const named = all.filter(({ name }) => name === quantity.name);
  const wanted = (named.length > 0 ? named : all.filter(({ name }) => name === undefined)).map(
    ({ aggregate }) => aggregate,
  );
  const suited = [...new Set(wanted.filter((aggregate) => suits(aggregate, quantity)))];
  if (suited.length > 0) return suited;
  const usual = usualOf(series);
  if (wanted.length > 0) work.warn(`${quantity.name} has no ${wanted.join(' or ')} over time, so it has its ${usual}.`);
  return [usual];
}
