import { distinct, numbersAt } from '../../collections';
import { InputError, listed, UsageError } from '../../errors';
import type { Work } from '../../io/work';
import { periodOf, splitAggregate, zoneOf, type Aggregate } from '../../options/periods';
import { derivedArray, type Combiner } from '../../pick/derived';
import { RecipeBuilder, type Recipe } from '../../pick/derivedVariable';
import type { PickedArray } from '../../pick/pickedArray';
import { REDUCERS } from '../../pick/reduce';
import { STATUS } from '../../pick/status';
import { inOrderOf } from '../order';
import { Present, statisticOf } from '../statistics';
import type { Step } from '../step';
import { aggregatesFor } from './aggregates';
import { COUNT, leastCount } from './count';
import { periodsOver, type Periods } from './periods';
import { linesInTime, toSeries, variableOf, type Series } from './series';
import { stepsOf } from './spacing';
import { asTimeline } from './timeline';
import { withWindows } from './windows';

/** The fields of each period, for each set of other labels. */
interface Grouped {
  recipe: Recipe;
  periods: number[];
  isCovered: boolean[];
}

/** Whether times without windows leave no room for another, at either end of a period or between them. */
function fills(
  times: Float64Array,
  steps: Float64Array,
  first: number,
  next: number,
  from: number,
  to: number,
): boolean {
  if (
    next === first ||
    !(times[first] - from < steps[Math.max(0, first - 1)]) ||
    !(to - times[next - 1] <= steps[next - 1])
  )
    return false;
  for (let i = first; i < next - 1; i++) if (times[i + 1] - times[i] > steps[i]) return false;
  return true;
}

function grouped(series: Series, { edges }: Periods, work: Work): Grouped {
  const { quantity, valid, start, end } = series;
  const [builder, periods, isCovered] = [new RecipeBuilder(), [] as number[], [] as boolean[]];
  const hasWindow = (entry: number): boolean => end[entry] > start[entry];
  for (const line of linesInTime(series)) {
    const times = numbersAt(line, (entry) => (hasWindow(entry) ? start[entry] : valid[entry]));
    let steps: Float64Array | undefined;
    let period = edges.findIndex((edge) => edge > times[0]) - 1;
    for (let first = 0, next = 0; first < line.length; first = next, period++) {
      const [from, to] = [edges[period], edges[period + 1]];
      while (next < line.length && times[next] < to) next++;
      const all = line.subarray(first, next);
      const held = next > first && end[line[next - 1]] > to ? all.filter((entry) => !(end[entry] > to)) : all;
      // The first period is seldom whole anyway, and a first total is often of the day before.
      if (held.length < all.length && (first > 0 || next === line.length))
        work.warn(
          `Some windows of ${quantity.name} reach from one period into the next. They count in neither, and those periods are partial.`,
        );
      builder.add(held, line[Math.min(first, line.length - 1)]);
      periods.push(period);
      let seconds = 0;
      for (let i = 0; i < held.length; i++) seconds += end[held[i]] - start[held[i]];
      isCovered.push(
        seconds > 0
          ? seconds >= to - from
          : held === all && fills(times, (steps ??= stepsOf(times)), first, next, from, to),
      );
    }
  }
  return { recipe: builder.finish(), periods, isCovered };
}

/** A mean of windows weighs each by its length. A period that lacks a value is partial. */
function aggregator(series: Series, { recipe, isCovered }: Grouped, aggregate: Aggregate | 'count'): Combiner {
  const { quantity, start, end } = series;
  const isMeanOfMeans = aggregate === 'mean' && series.process === 'mean';
  const weights = isMeanOfMeans ? numbersAt(recipe.terms, (entry) => end[entry] - start[entry] || 1) : undefined;
  const reduce = aggregate === 'sum' || aggregate === 'count' ? undefined : REDUCERS[quantity.nature][aggregate];
  const present = new Present(quantity);
  return (terms, at, status) => {
    const { count } = present.take(terms, at, weights, recipe.starts[terms.field]);
    if (count < terms.count || !isCovered[terms.field]) status[0] = Math.max(status[0], STATUS.partial);
    if (aggregate === 'count') return count;
    return count === 0 ? NaN : reduce ? reduce(present.values, present.weights, count) : present.sum;
  };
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
  for (const [index, series] of all.entries())
    all[index] = withWindows(await asTimeline(series, work), 'summed or averaged', work);
  const names = all.map(({ quantity }) => quantity.name);
  const stray = given.map(splitAggregate).find(({ name }) => name !== undefined && !names.includes(name));
  if (stray) throw new UsageError(`There is no "${stray.name}" to aggregate; choose from ${listed(distinct(names))}.`);
  const calendars = distinct(all.map(({ calendar }) => calendar.replace('proleptic_gregorian', 'standard')));
  if (calendars.length > 1)
    throw new InputError(
      `The ${calendars.join(' and the ')} calendar have no periods in common; pick each on its own.`,
    );

  const periods = periodsOver(periodOf(options.every), zoneOf(options.timezone), all[0].calendar, ...spanOf(all));
  const counts: PickedArray[] = [];
  const aggregated = all.flatMap((series) => {
    const groups = grouped(series, periods, work);
    const axes = [{ ...periods.label, codes: Float64Array.from(groups.periods) }];
    const variable = variableOf(series, groups.recipe, { axes, process: 'instant' });
    counts.push(derivedArray(variable, COUNT, aggregator(series, groups, 'count'), work));
    return aggregatesFor(series, given, work).map((aggregate) =>
      derivedArray(
        variable,
        statisticOf(series.quantity, aggregate, `${WORDS[aggregate]} of the period`),
        aggregator(series, groups, aggregate),
        work,
      ),
    );
  });
  return [
    ...inOrderOf(arrays, [...aggregated, ...timeless]),
    ...(options.layout === 'stations' ? [] : leastCount(counts, work)),
  ];
};
