import { distinct } from '../../collections';
import { distinctCodes } from '../../dataset/axis';
import { calendarNamed, formatTime, SECONDS_A_DAY } from '../../dataset/calendar';
import { emptySamples } from '../../dataset/samples';
import { InputError } from '../../errors';
import type { Work } from '../../io/work';
import { chosen } from '../../options/options';
import { RecipeBuilder } from '../../pick/derivedVariable';
import { rounded, type PickedArray } from '../../pick/pickedArray';
import { STATUS } from '../../pick/status';
import { findColumn } from '../../stations/columns';
import { sitesOf } from '../../stations/sites';
import { stationTimes } from '../../stations/times';
import { inOrderOf } from '../order';
import type { Step } from '../step';
import { roundsOf, scheduleOf, type Schedule } from './rounds';
import { isDaily, momentsOf, type Between } from './moments';
import { HOUR, hoursOf, linesInTime, linesOf, ofLeads, toSeries, variableOf, type Series } from '../time/series';
import { asTimeline, doRunsOverlap, seriesInTime, timelineOf } from '../timeline';
import { refuseRunning, withWindows } from '../time/windows';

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
  const shortest = hours.reduce((least, own, i) => (own - hours[i - 1] < least ? own - hours[i - 1] : least), Infinity);
  return shortest < Infinity ? (shortest * HOUR) / 2 : 0;
}

function warnOfMisses(all: Series[], { times, dateOf }: Schedule, name: string, work: Work): void {
  if (dateOf && all.some((series) => linesInTime(series).some((line) => line.length > 1 && !isDaily(series, line))))
    work.warn(
      `The dates of ${name} have no time of day, so they were taken as midnight; for a day’s mean or sum, make periods of a day.`,
    );
  const spanOf = (columns: Float64Array[]): number[] => [
    Math.min(...columns.map((own) => own.reduce((least, time) => (time < least ? time : least), Infinity))),
    Math.max(...columns.map((own) => own.reduce((most, time) => (time > most ? time : most), -Infinity))),
  ];
  const [ofFields, ofRows] = [spanOf(all.flatMap(({ valid, start, end }) => [valid, start, end])), spanOf([times])];
  const slack = dateOf ? SECONDS_A_DAY - 1 : 0;
  if (ofRows[0] + slack >= ofFields[0] && ofRows[1] - slack / 2 <= ofFields[1]) return;
  const [fields, rows] = [ofFields, ofRows].map((span) =>
    distinct(span)
      .map((time) => formatTime(calendarNamed(all[0].calendar), time))
      .join(' to '),
  );
  work.warn(
    `The times of ${name} (${rows}) reach beyond those of the fields (${fields}); such rows have the status no_time.`,
  );
}

/** Each station row gets the value of its own time. Where runs overlap, it gets that of each run that has its very time, by step. */
export const at: Step = async (arrays, { options, stations, work }) => {
  if (!options.at) return arrays;
  const { all, timeless } = await toSeries(arrays, 'A row’s own time', work);
  const between = chosen(options, 'between');
  const isByStep = all.some(doRunsOverlap);
  for (const [index, series] of isByStep ? [] : all.entries())
    all[index] = withWindows(await asTimeline(series, work), 'taken at a time', work);
  if (distinct(all.map(({ calendar }) => calendar.replace('proleptic_gregorian', 'standard'))).length > 1)
    throw new InputError(
      'The files have different calendars, so a row’s time is not the same in all; pick each on its own.',
    );
  for (const series of isByStep ? all : [])
    refuseRunning(await seriesInTime(series, timelineOf(series, work), work), 'taken at a time');
  if (isByStep)
    work.warn(
      `Several runs have the same times, so each step has its own rows, with values only ${between === 'nearest' ? 'near' : 'at'} the times of its fields; for one series, take the shortest lead.`,
      { remedy: { timeline: true } },
    );

  // The elevation is the only other thing of a row that its value depends on.
  const sites = sitesOf(stations, options.elevation ? findColumn(stations, options.elevation) : undefined);
  const schedule = scheduleOf(stationTimes(stations, options, calendarNamed(all[0].calendar), work), sites);
  warnOfMisses(all, schedule, stations.name, work);
  const made = all.map((series) => {
    const leads = isByStep ? series.valid.map((time, entry) => hoursOf(time - series.run[entry])) : undefined;
    return atOwnTimes(series, schedule, leads ? (between === 'nearest' ? halfStep(leads) : 0) : between, leads, work);
  });
  return inOrderOf(arrays, [...made, ...timeless]);
};
