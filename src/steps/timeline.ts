import { isSameCode } from '../dataset/axis';
import type { Work } from '../io/work';
import { derivedArray, firstValue } from '../pick/derived';
import { ofLeads, RecipeBuilder } from '../pick/derivedVariable';
import type { PickedArray } from '../pick/pickedArray';
import { inOrderOf } from './order';
import type { Step } from './step';
import { variableOf, windowsOf } from './time/labels';
import { anyInTurn, linesInTime, linesOf } from './time/lines';
import { warnOfRepeats } from './time/repeats';
import { seriesOf, toSeries, type Series } from './time/series';
import { isRunning } from './time/windows';

/** For each set of other labels, its entries by valid time, with the best of each time first. */
function rankedLines(series: Series): Int32Array[] {
  const { run, valid, start, end, version } = series;
  const [lead, length] = [valid.map((time, entry) => time - run[entry]), end.map((own, entry) => own - start[entry])];
  // A new run's total over no time must not beat the old run's last hour.
  const lines = linesOf(series, [], [valid, lead, length, version]);
  return length.includes(0) && series.process === 'sum'
    ? lines.map((line) => line.filter((entry) => length[entry] !== 0))
    : lines;
}

/** Whether several runs give one time. */
export function doRunsOverlap(series: Series): boolean {
  const { run, valid } = series;
  return anyInTurn(
    rankedLines(series),
    (before, entry) => valid[entry] === valid[before] && Math.abs(run[entry] - run[before]) > 0,
  );
}

/** One field for each valid time. */
export function timelineOf(series: Series, work: Work): PickedArray {
  const { quantity, calendar, process, run, valid, start, version } = series;
  warnOfRepeats(series, work);
  const builder = new RecipeBuilder();
  for (const line of rankedLines(series)) {
    for (let first = 0, next = 0; first < line.length; first = next) {
      const best = line[first];
      const terms = [best];
      // ERA5's older NetCDF files have both versions at every time, one of them empty.
      for (next = first + 1; next < line.length && valid[line[next]] === valid[best]; next++) {
        const entry = line[next];
        if (
          version[entry] > version[best] &&
          isSameCode(run[entry], run[best]) &&
          isSameCode(start[entry], start[best])
        )
          terms.push(entry);
      }
      builder.add(terms);
    }
  }
  const recipe = builder.finish();
  const dates = ofLeads({ name: 'valid_time', units: '', role: 'time' as const, calendar }, valid, recipe);
  const isNote = series.pool.arrays.some(({ variable }) => variable.wideAxes.some((axis) => axis.isNote));
  const windows = { ...windowsOf(series, recipe), isNote };
  return derivedArray(
    variableOf(series, recipe, { axes: [dates], valid: dates, windows, process }),
    quantity,
    firstValue,
    work,
  );
}

/** Whether a series can be used as it is, with one field for each time. */
function isTimeline(series: Series): boolean {
  const { valid, start, end, process } = series;
  for (let entry = 0; entry < valid.length; entry++)
    if (Number.isNaN(valid[entry]) || (process === 'sum' && start[entry] === end[entry])) return false;
  return !anyInTurn(linesInTime(series), (before, entry) => valid[before] === valid[entry]);
}

/** For a step that needs one field for each time, whether or not a timeline was asked for. */
export async function asTimeline(series: Series, work: Work): Promise<Series> {
  if (isTimeline(series)) return series;
  if (doRunsOverlap(series)) work.warn('Where several runs have a time, the one with the shortest lead was used.');
  return seriesInTime(series, timelineOf(series, work), work);
}

/** The series of a timeline that was made from another. */
export async function seriesInTime({ countsFromRun }: Series, made: PickedArray, work: Work): Promise<Series> {
  return { ...(await seriesOf([made], work)), countsFromRun };
}

/** Without the run and the step, nothing in a row would show that a total is a running one. */
async function checked(given: Series, work: Work): Promise<PickedArray> {
  const array = timelineOf(given, work);
  const series = await seriesInTime(given, array, work);
  const { quantity, process } = series;
  if (isRunning(series))
    work.warn(
      `${quantity.name} is a running ${process === 'sum' ? 'total' : 'mean'}, whose windows overlap; take each step’s own.`,
      { remedy: { deaccumulate: true } },
    );
  return array;
}

export const timeline: Step = async (arrays, { options, work }) => {
  // Periods make their own timeline.
  if (!options.timeline || options.every) return arrays;
  const { all, timeless } = await toSeries(arrays, 'A timeline', work);
  const made: PickedArray[] = [];
  for (const series of all) made.push(await checked(series, work));
  return inOrderOf(arrays, [...made, ...timeless]);
};
