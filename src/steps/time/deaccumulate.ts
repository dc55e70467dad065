import { distinct, keep, sequence, valuesAt } from '../../collections';
import { findAxis, isSameCode } from '../../dataset/axis';
import { gatherAxes } from '../../dataset/join';
import { InputError, listed } from '../../errors';
import type { Work } from '../../io/work';
import { restartHours } from '../../options/periods';
import { derivedArray, type Combiner } from '../../pick/derived';
import { RecipeBuilder, type Recipe } from '../../pick/derivedVariable';
import type { PickedArray } from '../../pick/pickedArray';
import type { Step } from '../step';
import { inOrderOf } from '../order';
import { HOUR, hoursOf, linesOf, ofLeads, toSeries, variableOf, WINDOW, type Series } from './series';
import { isTotal, slackOf } from './totals';

/** A total that its file gives no window starts with its run, or again every so many hours from midnight. */
function withStarts(series: Series, restart: string | undefined): Series {
  const { quantity, pool, run, valid } = series;
  const unstated = keep(
    sequence(valid.length),
    (entry) => Number.isNaN(series.start[entry]) && !Number.isNaN(valid[entry]),
  );
  if (unstated.length === 0) return series;
  if (restart === undefined) {
    const [{ variable, fields }] = pool.arrays;
    throw new InputError(
      `${variable.fileOf(fields[0])} does not say what times the totals of ${quantity.name} cover; say when they restart (never in WRF and ECMWF’s forecasts, 24h in ERA5-Land).`,
      { restart: null },
    );
  }
  const period = restartHours(restart) * HOUR;
  const [start, end] = [series.start.slice(), series.end.slice()];
  for (let i = 0; i < unstated.length; i++) {
    const entry = unstated[i];
    start[entry] = period < Infinity ? (Math.ceil(valid[entry] / period) - 1) * period : run[entry] || -Infinity;
    end[entry] = valid[entry];
  }
  return { ...series, process: series.process === 'instant' ? 'sum' : series.process, start, end };
}

/** For each chosen end within a run, the shortest interval: a stored one, or one less an earlier one of the same start. */
function intervalsOf(
  series: Series,
  isChosen: (entry: number) => boolean,
): { recipe: Recipe; starts: Float64Array; isWhole: boolean } {
  const { start, end, process } = series;
  const [builder, starts] = [new RecipeBuilder(end.length), new Float64Array(end.length)];
  const subtracts = process === 'sum' || process === 'mean';
  let [count, isWhole] = [0, true];
  for (const line of linesOf(series, [series.run, series.version], [end])) {
    const latest = new Map<number, number>();
    for (let first = 0, next = 0; first < line.length; first = next) {
      let best = -1;
      let before = -1;
      let from = -Infinity;
      for (; next < line.length && isSameCode(end[line[next]], end[line[first]]); next++) {
        const entry = line[next];
        const earlier = subtracts ? latest.get(start[entry]) : undefined;
        const own = earlier === undefined ? start[entry] : end[earlier];
        const isShorter = own > from || (own === from && earlier === undefined && before >= 0);
        if (!isChosen(entry)) continue;
        isWhole &&= own > -Infinity;
        if (!(own < end[entry] && isShorter)) continue;
        best = entry;
        before = earlier ?? -1;
        from = own;
      }
      // A total of no time is zero, and in some files is noise.
      for (let i = first; i < next; i++) if (start[line[i]] < end[line[i]]) latest.set(start[line[i]], line[i]);
      if (best < 0) continue;
      builder.add(before < 0 ? [best] : [best, before]);
      starts[count++] = from;
    }
  }
  return { recipe: builder.finish(), starts: starts.subarray(0, count), isWhole };
}

function differenceOf(series: Series, { leads }: Recipe, starts: Float64Array, work: Work): Combiner {
  const { quantity, start, end, process } = series;
  const slack = slackOf(quantity);
  return ({ values, count, width, field }, at) => {
    const all = end[leads[field]] - start[leads[field]];
    const earlier = starts[field] - start[leads[field]];
    const value =
      count === 1
        ? values[at]
        : process === 'mean'
          ? (values[at] * all - values[width + at] * earlier) / (all - earlier)
          : values[at] - values[width + at];
    if (slack === undefined || !(value < 0)) return value;
    if (value >= -slack || count === 1) return count === 1 && value < -slack ? value : 0;
    work.lack(
      `${quantity.name} falls from one time to the next, so it is no running total there, or it restarts; those steps are empty.`,
    );
    return NaN;
  };
}

/** The step of a chosen field may need an earlier one that the selection left out. */
function withAllFields(array: PickedArray): PickedArray {
  const { variable, fields } = array;
  return fields.length === variable.count || variable.meaning.wind
    ? array
    : { ...array, fields: sequence(variable.count) };
}

function deaccumulated(
  given: Series,
  chosen: Map<PickedArray, Int32Array>,
  restart: string | undefined,
  work: Work,
): PickedArray {
  const series = withStarts(given, restart);
  const { pool, end, quantity, process } = series;
  const sets = pool.arrays.map((array) =>
    chosen.get(array) === array.fields ? undefined : new Set(chosen.get(array)),
  );
  const { recipe, starts, isWhole } = intervalsOf(
    series,
    (entry) => sets[pool.owners[entry]]?.has(pool.fields[entry]) ?? true,
  );
  if (!isWhole) work.warn(`The first total of ${quantity.name} has no known start, so that time has no amount.`);

  // The labels of time stay as they are, so that a step's rain shares its row with that step's temperature.
  const owned = pool.arrays.map(({ variable }) => variable.axes);
  const kept = distinct(owned.flat().map(({ name }) => name)).filter(
    (name) => name !== 'window' && !findAxis(series.others, name),
  );
  const axes = gatherAxes(owned, pool, kept).map((axis) => ofLeads(axis, axis.codes, recipe));
  const date = (name: string, codes: Float64Array) =>
    ofLeads({ name, units: '', role: 'time' as const, calendar: series.calendar }, codes, recipe);
  const [ends, hours] = [valuesAt(end, recipe.leads), new Float64Array(starts.length)];
  for (let field = 0; field < hours.length; field++) hours[field] = hoursOf(ends[field] - starts[field]);
  const variable = variableOf(series, recipe, {
    axes,
    run: date('time', series.run),
    valid: date('valid_time', series.valid),
    windows: {
      ...WINDOW,
      isNote: true,
      stride: 1,
      codes: hours,
      ends,
    },
    process,
  });
  return derivedArray(variable, quantity, differenceOf(series, recipe, starts, work), work);
}

/** Sums and means become those of the shortest interval that ends at each time, within its run. */
export const deaccumulate: Step = async (arrays, { options, work }) => {
  if (!options.deaccumulate) return arrays;
  const hasWindows = ({ variable: { timing }, quantity }: PickedArray): boolean =>
    timing.process !== 'instant' || isTotal(quantity);
  const states = async ({ variable, quantity }: PickedArray): Promise<boolean> =>
    isTotal(quantity) || (await variable.timing.windows(work)) !== undefined;
  const own: PickedArray[] = [];
  for (const array of arrays) if (hasWindows(array) && (await states(array))) own.push(array);
  if (own.length === 0) {
    work.warn(
      `None of ${listed(distinct(arrays.map(({ quantity }) => quantity.name)), 4)} is a total or a mean over time, so nothing was de-accumulated.`,
    );
    return arrays;
  }
  const chosen = new Map(own.map((array) => [withAllFields(array), array.fields]));
  const { all, timeless } = await toSeries([...chosen.keys()], 'De-accumulating', work);
  const changed = all.map((series) => deaccumulated(series, chosen, options.restart, work));
  const asChosen = timeless.map((array) => ({ ...array, fields: chosen.get(array) ?? array.fields }));
  return inOrderOf(arrays, [...arrays.filter((array) => !own.includes(array)), ...asChosen, ...changed]);
};
