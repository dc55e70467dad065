import { distinct, extremesOf } from '../../collections';
import { distinctCodes } from '../../dataset/axis';
import { calendarNamed, formatTime, SECONDS_A_DAY } from '../../dataset/calendar';
import { emptySamples } from '../../dataset/samples';
import { InputError } from '../../errors';
import type { Work } from '../../io/work';
import { chosen } from '../../options/options';
import { ofLeads, RecipeBuilder } from '../../pick/derivedVariable';
import { rounded, type PickedArray } from '../../pick/pickedArray';
import { STATUS } from '../../pick/status';
import { findColumn } from '../../stations/columns';
import { sitesOf } from '../../stations/sites';
import { stationTimes } from '../../stations/times';
import { inOrderOf } from '../order';
import type { Step } from '../step';
import { variableOf } from '../time/labels';
import { linesInTime, linesOf } from '../time/lines';
import { calendarsOf, HOUR, hoursOf, toSeries, type Series } from '../time/series';
import { refuseRunning, throughMinute, withWindows } from '../time/windows';
import { asTimeline, doRunsOverlap, seriesInTime, timelineOf } from '../timeline';
import { holdsWholeDates, isDaily, lacksWindows, momentsOf, type Between } from './moments';
import { roundsOf, scheduleOf, type Schedule } from './rounds';

const STEP = { name: 'step', units: 'h', role: 'time' } as const;

/** A field for each set of other labels, whose rows each have their own time. With `leads`, there is one for each step too. */
function atOwnTimes(
  series: Series,
  schedule: Schedule,
  between: Between,
  leads: Float64Array | undefined,
  work: Work,
): PickedArray {
  const { quantity, valid, start, end, version } = series;
  const lengths = end.map((own, entry) => own - start[entry]);
  const lines = linesOf(series, leads ? [leads] : [], [valid, lengths, version]).map((line) =>
    line.filter((entry, i) => i === 0 || valid[entry] !== valid[line[i - 1]]),
  );
  const builder = new RecipeBuilder();
  for (const [lead] of lines) builder.add([], lead);
  const recipe = builder.finish();
  const variable = variableOf(series, recipe, {
    axes: leads ? [ofLeads(STEP, leads, recipe)] : [],
    process: 'instant',
  });
  return {
    variable,
    fields: variable.allFields,
    quantity,
    // Its rows have no one time, so no field lies behind them.
    atCells(fields, { cells }) {
      const samples = emptySamples(fields.length, cells.length);
      samples.values.fill(NaN);
      return Promise.resolve(() => samples);
    },
    async atStations(fields, at, reads) {
      await at.complete();
      const samples = emptySamples(fields.length, at.rows.status.length);
      const out = { ...samples, statuses: new Uint8Array(samples.values.length).fill(STATUS.no_time) };
      out.values.fill(NaN);
      out.isSingle.fill(1);
      fields.forEach((field, place) => {
        const moments = momentsOf(series, lines[field], schedule, between);
        reads.inRounds(roundsOf(series, schedule, moments, at, { out, place }, work));
      });
      return () => rounded(out);
    },
  };
}

/** In seconds, of the shortest step between leads. */
function halfStep(leads: Float64Array): number {
  const hours = distinctCodes(leads);
  const [shortest] = extremesOf(hours.map((own, i) => own - hours[i - 1]));
  return shortest < Infinity ? (shortest * HOUR) / 2 : 0;
}

function warnOfMisses(all: Series[], { times, dateOf }: Schedule, name: string, work: Work): void {
  if (dateOf && all.some((series) => linesInTime(series).some((line) => line.length > 1 && !isDaily(series, line))))
    work.warn(
      `The dates of ${name} have no time of day, so they were taken as midnight; for a day’s mean or sum, make periods of a day.`,
    );
  const ofFields = extremesOf(...all.flatMap(({ valid, start, end }) => [valid, start, end]));
  const ofRows = extremesOf(times);
  const slack = dateOf ? SECONDS_A_DAY - 1 : 0;
  const holdsLastDay = all.every((series) => linesInTime(series).every((line) => holdsWholeDates(series, line)));
  const beyond = holdsLastDay ? SECONDS_A_DAY - 1 : slack / 2;
  if (ofRows[0] + slack >= ofFields[0] && ofRows[1] - beyond <= ofFields[1]) return;
  const [fields, rows] = [ofFields, ofRows].map((span) =>
    distinct(span)
      .map((time) => formatTime(calendarNamed(all[0].calendar), time))
      .join(' to '),
  );
  work.warn(
    `The times of ${name} (${rows}) reach beyond those of the fields (${fields}); such rows get no value (no_time).`,
  );
}

function warnOfMixedTotals(series: Series, work: Work): void {
  if (linesInTime(series).some((line) => lacksWindows(series, line) && !holdsWholeDates(series, line)))
    work.warn(
      `A time between two totals of ${series.quantity.name} gets a mix of both, which is the total of neither; give the file time bounds, or the rows the file’s own times.`,
    );
}

/** Each station row gets the value of its own time. Where runs overlap, it gets that of each run that has its very time, by step. */
export const at: Step = async (arrays, { options, stations, work }) => {
  if (!options.at) return arrays;
  const { all, timeless } = await toSeries(arrays, 'A row’s own time', work);
  const between = chosen(options, 'between');
  const isByStep = all.some(doRunsOverlap);
  for (const [index, series] of all.entries()) {
    if (isByStep) refuseRunning(await seriesInTime(series, timelineOf(series, work), work), 'taken at a time');
    else all[index] = withWindows(await asTimeline(series, work), 'taken at a time', throughMinute, work);
  }
  if (calendarsOf(all).length > 1)
    throw new InputError(
      'The files have different calendars, so a row’s time is not the same in all; pick each on its own.',
    );

  if (isByStep)
    work.warn(
      `Several runs have the same times, so each step has its own rows, with values only ${between === 'nearest' ? 'near' : 'at'} the times of its fields; for one series, take the shortest lead.`,
      { remedy: { timeline: true } },
    );

  // The elevation is the only other thing of a row that its value depends on.
  const sites = sitesOf(stations, options.elevation ? findColumn(stations, options.elevation) : undefined);
  const schedule = scheduleOf(stationTimes(stations, options, calendarNamed(all[0].calendar), work), sites);
  warnOfMisses(all, schedule, stations.name, work);
  if (!isByStep && !schedule.dateOf && between === 'linear') for (const series of all) warnOfMixedTotals(series, work);
  const made = all.map((series) => {
    if (!isByStep) return atOwnTimes(series, schedule, between, undefined, work);
    const leads = series.valid.map((time, entry) => hoursOf(time - series.run[entry]));
    return atOwnTimes(series, schedule, between === 'nearest' ? halfStep(leads) : 0, leads, work);
  });
  return inOrderOf(arrays, [...made, ...timeless]);
};
