import { distinct, numbersAt, valuesAt } from '../../collections';
import { isEmptiedEachStep, millimetresASecond } from '../../dataset/totals';
import { InputError, listed, UsageError } from '../../errors';
import type { Work } from '../../io/work';
import { periodOf, splitAggregate, zoneOf, type Aggregate } from '../../options/periods';
import { derivedArray, type Combiner } from '../../pick/derived';
import type { Recipe } from '../../pick/derivedVariable';
import type { PickedArray } from '../../pick/pickedArray';
import { REDUCERS } from '../../pick/reduce';
import { STATUS } from '../../pick/status';
import { noDirection } from '../mix';
import { inOrderOf } from '../order';
import { Present, statisticOf } from '../statistics';
import type { Step } from '../step';
import { variableOf } from '../time/labels';
import { linesInTime } from '../time/lines';
import { calendarsOf, toSeries, type Series } from '../time/series';
import { stepsOf } from '../time/spacing';
import { onMinute, withWindows } from '../time/windows';
import { asTimeline } from '../timeline';
import { aggregatesFor, isIntegrable } from './aggregates';
import { COUNT, leastCount } from './count';
import { grouped, type Grouped } from './grouping';
import { periodsOver } from './periods';
import { watchedArray } from './running';

/** A period that lacks a value is partial. `weights` are by term. */
function aggregator(
  { quantity }: Series,
  { recipe, isCovered }: Grouped,
  aggregate: Aggregate | 'count',
  work: Work,
  weights?: Float64Array,
): Combiner {
  const reduce = aggregate === 'sum' || aggregate === 'count' ? undefined : REDUCERS[quantity.nature][aggregate];
  const present = new Present(quantity);
  return (terms, at, status) => {
    const { count } = present.take(terms, at, weights, recipe.starts[terms.field]);
    if (count < terms.count || !isCovered[terms.field]) status[0] = Math.max(status[0], STATUS.partial);
    if (aggregate === 'count') return count;
    if (count === 0) return NaN;
    const value = reduce ? reduce(present.values, present.weights, count) : present.sum;
    return Number.isNaN(value) && quantity.nature === 'direction' ? noDirection(quantity, work) : value;
  };
}

/** A mean of means weighs each by the length of its window. */
function lengthsOf({ start, end }: Series, { terms }: Recipe): Float64Array {
  return numbersAt(terms, (entry) => end[entry] - start[entry] || 1);
}

/** The weights that make amounts of mean rates, each over its window or else up to the next. */
function amountsOf(series: Series, { terms }: Recipe): { units: string; weights: Float64Array } {
  const { quantity, start, end, valid } = series;
  const seconds = end.map((own, entry) => own - start[entry]);
  for (const line of linesInTime(series))
    stepsOf(valuesAt(valid, line)).forEach((step, i) => (seconds[line[i]] ||= step));
  const [units, millimetres] = /^in/.test(quantity.units) ? ['in', 25.4] : ['mm', 1];
  const rate = millimetresASecond(quantity) ?? NaN;
  return { units, weights: numbersAt(terms, (entry) => (seconds[entry] * rate) / millimetres) };
}

function spanOf(all: Series[]): [first: number, last: number] {
  let [first, last] = [Infinity, -Infinity];
  for (const { valid, start, end } of all) {
    for (let entry = 0; entry < valid.length; entry++) {
      const time = end[entry] > start[entry] ? start[entry] : valid[entry];
      if (time < first) first = time;
      if (time > last) last = time;
    }
  }
  return [first, last];
}

const WORDS: Record<Aggregate, string> = { mean: 'mean', min: 'minimum', max: 'maximum', sum: 'sum' };

/** A row for each period, with some aggregates of each quantity and the number of values in them. */
export const every: Step = async (arrays, { options, work }) => {
  if (!options.every) return arrays;
  const { aggregate: given = [] } = options;
  const { all, timeless } = await toSeries(arrays, 'A period', work);
  const mayRun = all.map(
    ({ process, start, quantity }) => process === 'sum' && start.includes(NaN) && !isEmptiedEachStep(quantity),
  );
  for (const [index, series] of all.entries())
    all[index] = withWindows(await asTimeline(series, work), 'summed or averaged', onMinute, work);
  const names = all.map(({ quantity }) => quantity.name);
  const stray = given.map(splitAggregate).find(({ name }) => name !== undefined && !names.includes(name));
  if (stray) throw new UsageError(`There is no "${stray.name}" to aggregate; choose from ${listed(distinct(names))}.`);
  const calendars = calendarsOf(all);
  if (calendars.length > 1)
    throw new InputError(
      `The ${calendars.join(' and the ')} calendar have no periods in common; pick each on its own.`,
    );

  const periods = periodsOver(periodOf(options.every), zoneOf(options.timezone), all[0].calendar, ...spanOf(all));
  const counts: PickedArray[] = [];
  const aggregated = all.flatMap((series, index) => {
    const groups = grouped(series, periods, work);
    const axes = [{ ...periods.label, codes: Float64Array.from(groups.periods) }];
    const variable = variableOf(series, groups.recipe, { axes, process: 'instant' });
    counts.push(derivedArray(variable, COUNT, aggregator(series, groups, 'count', work), work));
    return aggregatesFor(series, given, work).map((aggregate) => {
      const quantity = statisticOf(series.quantity, aggregate, `${WORDS[aggregate]} of the period`);
      if (aggregate === 'mean' && groups.isUneven)
        work.warn(
          `The times of ${series.quantity.name} are unevenly spaced within a period, and its mean counts each once; select evenly spaced times.`,
        );
      if (aggregate === 'sum' && isIntegrable(series)) {
        const { units, weights } = amountsOf(series, groups.recipe);
        return derivedArray(variable, { ...quantity, units }, aggregator(series, groups, 'sum', work, weights), work);
      }
      const weights = aggregate === 'mean' && series.process === 'mean' ? lengthsOf(series, groups.recipe) : undefined;
      const combine = aggregator(series, groups, aggregate, work, weights);
      // The maximum of a running total is its period's total, if it restarts with that.
      return mayRun[index] && aggregate !== 'max'
        ? watchedArray(series, variable, quantity, combine, work)
        : derivedArray(variable, quantity, combine, work);
    });
  });
  return [
    ...inOrderOf(arrays, [...aggregated, ...timeless]),
    ...(options.layout === 'stations' ? [] : leastCount(counts, work)),
  ];
};
