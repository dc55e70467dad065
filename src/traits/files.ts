import { distinct, groupBy, product } from '../collections';
import { codesIn, isConstant, type Axis } from '../dataset/axis';
import type { Dataset } from '../dataset/dataset';
import { isMemberAxis } from '../dataset/members';
import { isNamedRunning, isTotal } from '../dataset/totals';
import { InputError } from '../errors';
import type { Work } from '../io/work';
import type { PickOptions } from '../options/options';
import { AGGREGATES } from '../options/periods';
import type { FileTraits, QuantityTraits, RunningTotal } from '../options/traits';
import { Companions } from '../pick/companions';
import { storedArray, type PickedArray } from '../pick/pickedArray';
import { select } from '../pick/select';
import { readStations } from '../stations/read';
import { applySteps } from '../steps';
import { aggregatesFor } from '../steps/every/aggregates';
import { anyInTurn, linesOf } from '../steps/time/lines';
import { HOUR, toSeries, type Series } from '../steps/time/series';
import { levelsOf } from '../steps/vertical/levels';
import { verticalOptionsFor } from './vertical';

/** Where a step refuses, the pick says why, and the form makes do with less. */
function orElse<Result>(fallback: Result): (error: unknown) => Result {
  return (error) => {
    if (error instanceof InputError) return fallback;
    throw error;
  };
}

/** The arrays as the steps of time get them. The steps before those read nothing, and need no real station. */
async function arraysOf(datasets: readonly Dataset[], options: PickOptions, work: Work): Promise<PickedArray[]> {
  const { wind, derive, height, pressure } = options;
  const selections = select(datasets, options, work);
  const stations = await readStations('', 'latitude,longitude\n0,0');
  const context = { datasets, stations, companions: new Companions(datasets, work), work };
  return applySteps(selections, {
    ...context,
    options: { variables: options.variables, wind, derive, height, pressure },
  }).catch(orElse(selections.map(storedArray)));
}

function isSummed({ process, quantity, start }: Series): boolean {
  return isTotal(quantity) || ((process === 'sum' || process === 'mean') && !start.every(Number.isNaN));
}

function runningTotalOf(series: Series): RunningTotal | undefined {
  const { quantity, process, run, valid, start, end, version } = series;
  const lines = linesOf(series, [run, version], [valid, end]);
  const neverRestarts = start.every(Number.isNaN) && isNamedRunning(quantity) && !run.some(Number.isNaN);
  if (!anyInTurn(lines, (before, entry) => neverRestarts || start[entry] < end[before])) return undefined;
  const isHourly = !anyInTurn(lines, (before, entry) => valid[entry] - valid[before] > HOUR);
  const isRain = quantity.meaning.isPrecipitation && /precip|rain/i.test(quantity.longName);
  return {
    name: quantity.name,
    kind: process === 'mean' ? 'mean' : isRain ? 'rain' : 'total',
    isHourly,
    neverRestarts,
  };
}

function isForecast({ run, valid }: Series): boolean {
  return valid.some((time, entry) => time > run[entry]);
}

function repeatsTimes(series: Series): boolean {
  const { valid } = series;
  if (valid.every((time, entry) => entry === 0 || time > valid[entry - 1])) return false;
  return anyInTurn(linesOf(series, [], [valid]), (before, entry) => valid[entry] === valid[before]);
}

/** Whether a forecast is valid at the time of another quantity's analysis, and so has a row apart from it. */
function splitsRows(all: Series[]): boolean {
  const analysis = all.find((series) => !isForecast(series));
  // A run that only an attribute states, as in WRF, is no label, and parts no rows.
  const forecasts = all.filter((series) => isForecast(series) && series.pool.arrays[0].variable.timing.run);
  if (!analysis || forecasts.length === 0) return false;
  const analysed = new Set(analysis.valid);
  return forecasts.some(({ run, valid }) => valid.some((time, entry) => time > run[entry] && analysed.has(time)));
}

function sharedLevelsOf(arrays: PickedArray[]): number {
  const axesOf = ({ variable }: PickedArray): Axis[] =>
    variable.wideAxes.filter((axis) => axis.role !== 'time' && axis.name !== 'window' && !isMemberAxis(axis));
  const kinds = distinct(
    arrays.map((array) =>
      axesOf(array)
        .map(({ name }) => name)
        .join(),
    ),
  );
  if (kinds.length > 1) return 0;
  const counts = distinct(
    arrays.map((array) => product(axesOf(array).map((axis) => codesIn(axis, array.fields).length))),
  );
  return counts.length === 1 ? counts[0] : 0;
}

function memberCountOf(arrays: PickedArray[]): number {
  const members = arrays.flatMap((array) =>
    array.variable.axes.filter(isMemberAxis).flatMap((axis) => [...codesIn(axis, array.fields)]),
  );
  return distinct(members).length;
}

function quantitiesOf(arrays: PickedArray[], all: Series[], work: Work): QuantityTraits[] {
  const byName = groupBy(all, ({ quantity }) => quantity.name);
  return distinct(arrays.map(({ quantity }) => quantity.name)).map((name) => {
    const series = byName.get(name)?.[0];
    return {
      name,
      aggregates: series ? distinct([[], AGGREGATES].flatMap((given) => aggregatesFor(series, given, work))) : [],
    };
  });
}

/** The files may have levels that the chosen variables lack. */
function verticalOf(datasets: readonly Dataset[], arrays: PickedArray[]): FileTraits['vertical'] {
  const { height, pressure, aboveGround, derive } = verticalOptionsFor(datasets);
  const kinds = arrays.flatMap(({ variable }) => levelsOf(variable)?.kind ?? []);
  const isAloft = kinds.some((kind) => kind !== 'height');
  return {
    height: height && kinds.length > 0,
    pressure: pressure && isAloft,
    aboveGround: aboveGround && isAloft,
    derive,
  };
}

/** From the files' labels alone: no value is read. */
export async function fileTraitsOf(
  datasets: readonly Dataset[],
  options: PickOptions,
  work: Work,
): Promise<FileTraits> {
  const arrays = await arraysOf(datasets, options, work);
  const { all } = await toSeries(arrays, 'A series', work).catch(orElse({ all: [] as Series[] }));
  const totals = all.filter(isSummed);
  const running = totals.flatMap((series) => runningTotalOf(series) ?? []);
  const hasSplitRows = splitsRows(all);
  return {
    quantities: quantitiesOf(arrays, all, work),
    hasDates: all.length > 0,
    hasSeveralTimes: all.some(({ valid }) => !isConstant(valid)),
    hasRuns:
      hasSplitRows ||
      all.some((series) => (isForecast(series) && !isConstant(series.run)) || !isConstant(series.version)),
    hasRepeatedTimes: all.some(repeatsTimes),
    hasSplitRows,
    hasTotals: totals.length > 0,
    hasTotalsWithoutWindows: totals.some(({ start }) => start.some(Number.isNaN)),
    runningTotal: running.find(({ kind }) => kind === 'rain') ?? running[0],
    memberCount: memberCountOf(arrays),
    sharedLevels: sharedLevelsOf(arrays),
    hasWinds: arrays.some(({ quantity: { meaning } }) => meaning.wind ?? meaning.hasBearing),
    vertical: verticalOf(datasets, arrays),
  };
}
