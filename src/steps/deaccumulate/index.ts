import { distinct, keep, sequence, valuesAt } from '../../collections';
import { findAxis, isSameCode } from '../../dataset/axis';
import { gatherAxes } from '../../dataset/join';
import type { Quantity } from '../../dataset/quantity';
import { isEmptiedEachStep, isIntensive, isTotal, slackOf } from '../../dataset/totals';
import { InputError, listed } from '../../errors';
import type { Work } from '../../io/work';
import { restartHours } from '../../options/periods';
import { derivedArray, type Combiner } from '../../pick/derived';
import { ofLeads, RecipeBuilder, type Recipe } from '../../pick/derivedVariable';
import type { PickedArray } from '../../pick/pickedArray';
import { inOrderOf } from '../order';
import type { Step } from '../step';
import { variableOf, WINDOW } from '../time/labels';
import { linesOf } from '../time/lines';
import { findRepeat, warnOfRepeats } from '../time/repeats';
import { HOUR, hoursOf, toSeries, type Series } from '../time/series';
import { WindowColumn } from './windowColumn';

/** Files that name no run are one run, unless they share a time: then each is its own, and is known by its first time. */
function withRuns(series: Series, work: Work): Series {
  const { quantity, pool, valid } = series;
  if (pool.arrays.length === 1) return series;
  const areApart = findRepeat(series) !== undefined;
  work.warn(
    `The files do not say which run ${quantity.name} is of, so ${areApart ? 'each was taken as a run of its own' : 'they were taken as one; if they are several, pick each on its own'}.`,
  );
  if (!areApart) return series;
  const firsts = new Float64Array(pool.arrays.length).fill(Infinity);
  valid.forEach((time, entry) => time < firsts[pool.owners[entry]] && (firsts[pool.owners[entry]] = time));
  return { ...series, run: series.run.map((run, entry) => run || firsts[pool.owners[entry]]) };
}

/** A total that its file gives no window starts with its run, or again every so many hours from midnight. */
function withStarts(series: Series, restart: string | undefined, work: Work): Series {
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
  const started = { ...series, start, end };
  return period === Infinity && start.includes(-Infinity) ? withRuns(started, work) : started;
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

/** A long name that said "accumulated" would pass the amounts off as the running total. */
function ofEachStep(quantity: Quantity): Quantity {
  const longName = quantity.longName
    .replace(/(?<=\(|, )accumulated(?=[,)])/, 'per step')
    .replace(/^accumulated (.)(.*)/is, (_, first: string, rest: string) => `${first.toUpperCase()}${rest} (per step)`);
  return { ...quantity, longName };
}

function deaccumulated(
  given: Series,
  chosen: Map<PickedArray, Int32Array>,
  restart: string | undefined,
  column: WindowColumn,
  work: Work,
): PickedArray {
  const series = withStarts(given, restart, work);
  warnOfRepeats(series, work);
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
      isNote: column.admits(valuesAt(series.run, recipe.leads), ends, hours),
      stride: 1,
      codes: hours,
      ends,
    },
    process,
  });
  return derivedArray(variable, ofEachStep(quantity), differenceOf(series, recipe, starts, work), work);
}

/** Sums and means become those of the shortest interval that ends at each time, within its run. */
export const deaccumulate: Step = async (arrays, { options, work }) => {
  if (!options.deaccumulate) return arrays;
  const own: PickedArray[] = [];
  for (const array of arrays) {
    const { quantity, variable } = array;
    const { process } = variable.timing;
    const isSum = process === 'sum' || (process === 'instant' && isTotal(quantity));
    if ((isSum && !isEmptiedEachStep(quantity)) || (process !== 'instant' && (await variable.timing.windows(work))))
      own.push(array);
  }
  if (own.length === 0) {
    work.warn(
      `None of ${listed(distinct(arrays.map(({ quantity }) => quantity.name)), 4)} is a running total or mean, so nothing was de-accumulated.`,
    );
    return arrays;
  }
  // Only a name tells a total in a file with no windows, and one may be missed.
  const doubtful = arrays.filter((array) => options.restart && !own.includes(array) && !isIntensive(array.quantity));
  if (doubtful.length > 0)
    work.warn(
      `These were taken for no running totals, and left as they are: ${listed(distinct(doubtful.map(({ quantity }) => quantity.name)), 12)}.`,
    );
  const chosen = new Map(own.map((array) => [withAllFields(array), array.fields]));
  const { all, timeless } = await toSeries([...chosen.keys()], 'De-accumulating', work);
  const column = new WindowColumn();
  const rank = ({ process, quantity }: Series): number =>
    ['sum', 'mean'].includes(process) ? Number(!quantity.meaning.isPrecipitation) : 2;
  const changed = all
    .toSorted((a, b) => rank(a) - rank(b))
    .map((series) => deaccumulated(series, chosen, options.restart, column, work));
  const asChosen = timeless.map((array) => ({ ...array, fields: chosen.get(array) ?? array.fields }));
  return inOrderOf(arrays, [...arrays.filter((array) => !own.includes(array)), ...asChosen, ...changed]);
};
