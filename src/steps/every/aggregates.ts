import { SECONDS_A_DAY } from '../../dataset/calendar';
import { isIntensive, isTotal, millimetresASecond } from '../../dataset/totals';
import type { Work } from '../../io/work';
import { splitAggregate, type Aggregate } from '../../options/periods';
import { anyInTurn, linesInTime } from '../time/lines';
import type { Series } from '../time/series';

/** A mean rate of rain over a known time gives an amount. An instant's rate does not. */
export function isIntegrable(series: Series): boolean {
  const { quantity, process, start, valid } = series;
  if (!millimetresASecond(quantity)) return false;
  if (!start.includes(NaN)) return process === 'mean';
  const isDaily = !anyInTurn(linesInTime(series), (before, entry) => valid[entry] - valid[before] < SECONDS_A_DAY);
  return isDaily && valid.length > 1 && (process === 'mean' || /\b(day|d)\b/.test(quantity.units));
}

function suits(aggregate: Aggregate, series: Series): boolean {
  const { nature } = series.quantity;
  if (nature === 'direction') return aggregate === 'mean';
  if (nature === 'category') return aggregate === 'min' || aggregate === 'max';
  if (aggregate !== 'sum' || isIntegrable(series)) return true;
  const isMeanOfTotals = series.process === 'mean' && isTotal(series.quantity);
  return !(isMeanOfTotals || isIntensive(series.quantity));
}

function usualOf({ quantity, process }: Series): Aggregate {
  if (process === 'sum') return 'sum';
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
  const suited = [...new Set(wanted.filter((aggregate) => suits(aggregate, series)))];
  if (suited.length > 0) return suited;
  const usual = usualOf(series);
  if (wanted.length > 0) work.warn(`${quantity.name} has no ${wanted.join(' or ')} over time, so it has its ${usual}.`);
  return [usual];
}
