import { memo, numbersAt, sequence } from '../collections';
import type { Dataset, Field, Variable } from '../dataset/dataset';
import { InputError } from '../errors';
import type { Work } from '../io/work';
import type { UnitSystem } from '../options/options';
import { Companions } from '../pick/companions';
import { asStored } from '../pick/derivedVariable';
import { levelsOf } from '../steps/vertical/levels';
import { hold } from '../table/held';
import { fieldOf } from '../views/shownField';
import { courseOfLabel } from '../views/plot/course';
import { inOneBuffer } from '../views/plot/oneBuffer';
import { Picked } from '../views/result/picked';
import { plotOf } from '../views/plot/plot';
import { axisOf } from '../views/plot/plotAxis';
import { toSkewT, type Site } from '../views/plot/skewT';
import type { FieldRef } from '../views/types';
import type { Plot } from '../views/plot/types';
import type { OpenFiles } from './openFiles';
import { planPick } from './plan';
import { isRunning, profileThrough, seriesThrough, suitsSkewT, temperaturesBeside } from './pointFields';
import type { GridFiles } from './request';
import { stationsAt } from './sites';

/** `amounts` is the series of a running total, taken apart into its steps. */
export type PointKind = 'amounts' | 'series' | 'skewT' | 'profile';

export interface PointQuery {
  ref: FieldRef;
  /** With none, the page wants nothing more, and what it asked for last is dropped. */
  stations: Site[];
  units: UnitSystem;
  /** Taken where the variable has it. */
  kind?: PointKind;
  /** Tells one page from another, since a page's question ends its last one. */
  page: number;
  /** The key of the drawing that the page has. */
  known?: string;
  /** Asks for no drawing, where that would fetch too much. */
  isForKinds?: boolean;
}

export interface PointDrawing {
  plot: Plot;
  /** The fields that the map can go to, and the place or the skew-T's level of each. */
  stops: { fields: Int32Array; places: Float64Array };
}

export interface PointPlot {
  kinds: PointKind[];
  kind?: PointKind;
  /** The map's. */
  field: number;
  /** The same for all the fields of one series or profile. */
  key: string;
  /** Left out where the page has it already. */
  drawing?: PointDrawing;
}

interface Job {
  key: string;
  dataset: Dataset;
  controller: AbortController;
  drawing: Promise<PointDrawing>;
}

interface Asked extends Pick<PointQuery, 'stations' | 'units'> {
  kind: PointKind;
  files: GridFiles;
  dataset: Dataset;
  variable: Variable;
  fields: Int32Array;
}

/** What is being drawn for each page. */
const jobs = new WeakMap<OpenFiles, Map<number, Job>>();

/** There is no table here, and no option to change. A list of what keeps its units says nothing that the axis does not. */
function notesOf({ notices }: Work): string[] {
  return notices
    .filter(({ message }) => !message.startsWith('These keep their stored units'))
    .map(({ message, remedy, isAboutStatus }) =>
      remedy || isAboutStatus ? message.replace(/; [^;]*$/, '.') : message,
    );
}

async function draw(
  { kind, files, dataset, variable, fields, stations, units }: Asked,
  open: OpenFiles,
  work: Work,
): Promise<PointDrawing> {
  // A skew-T reads its own fields, and needs of this pick only the labels.
  const own = kind === 'skewT' ? work.fork() : work;
  // The long layout hides no label, so the pick has none to warn of.
  const isSeries = kind === 'series' || kind === 'amounts';
  const options = { units, layout: 'long', deaccumulate: kind === 'amounts' } as const;
  const request = { ...files, stations: stationsAt(stations, 'the map’s stations'), options };
  const plan = await planPick(request, open, own, [{ variable, fields }]);
  const { schema, blocks } = await hold(plan.picked);
  const picked = new Picked(schema, options, blocks, plan.labels);
  const query = { kind: isSeries ? 'series' : 'sounding', points: 'all', labels: {} } as const;
  const axis = axisOf(picked, query.kind);
  if (!axis) throw new InputError(notesOf(own)[0] ?? `${variable.name} has nothing to draw a ${kind} along.`);
  const plot = await plotOf(picked, courseOfLabel(picked, axis), query, own);
  const storedAt = (item: number): number =>
    asStored({ variable: picked.pieceOf(item).array.variable, field: picked.fieldOf(item) }).field;
  const stops = { fields: sequence(picked.count).map(storedAt), places: axis.places };
  if (kind === 'skewT') {
    const datasets = [dataset];
    const context = {
      options: {},
      datasets,
      stations: schema.stations,
      companions: new Companions(datasets, work),
      work,
    };
    const [soundings] = (await plan.sound([await temperaturesBeside(variable, fields, context)], stations, work)) ?? [];
    const places = numbersAt(fields, (field) => levelsOf(variable)?.at(field) ?? NaN);
    const skewT = soundings && toSkewT(stations, soundings);
    if (skewT) return { plot: { ...plot, skewT, panels: [], notes: notesOf(work) }, stops: { fields, places } };
  }
  const notes = new Set([...notesOf(work), ...notesOf(own), ...plot.notes]);
  return { plot: { ...plot, notes: [...notes] }, stops };
}

/** The kinds of plot that a field has, the usual one first, each with the fields that it draws. */
async function plotsThrough(own: Field, { variables }: Dataset, work: Work): Promise<Map<PointKind, Int32Array>> {
  const [series, profile] = [seriesThrough(own), profileThrough(own)];
  const plots = new Map<PointKind, Int32Array>();
  if (await isRunning(own.variable, series, work)) plots.set('amounts', series);
  if (series.length > 1) plots.set('series', series);
  if (profile.length > 1 && suitsSkewT(own.variable, variables)) plots.set('skewT', profile);
  if (profile.length > 1) plots.set('profile', profile);
  return plots;
}

/** The series or the profile through the map's field, at the map's stations. */
export async function pointPlotOf(
  files: GridFiles,
  query: PointQuery,
  open: OpenFiles,
  work: Work,
): Promise<PointPlot> {
  const { ref, stations, units, page } = query;
  const running = memo(jobs, open, () => new Map<number, Job>());
  const { datasets } = await open.open(files, work);
  const dataset = datasets[ref.dataset] ?? datasets[0];
  const variable = dataset.variables.find(({ name, refusal, count }) => name === ref.variable && !refusal && count > 0);
  const nothing = (): PointPlot => {
    running.get(page)?.controller.abort();
    running.delete(page);
    return { kinds: [], field: 0, key: '' };
  };
  if (!variable || stations.length === 0) return nothing();

  const { field } = fieldOf(variable, ref.field);
  const offered = await plotsThrough({ variable, field }, dataset, work);
  const kinds = [...offered.keys()];
  const kind = query.kind && offered.has(query.kind) ? query.kind : kinds[0];
  const fields = offered.get(kind);
  if (!fields) return nothing();
  const sum = fields.reduce((hash, own) => (Math.imul(hash, 31) + own) | 0, 0);
  const key = JSON.stringify([ref.dataset, variable.name, kind, fields[0], fields.length, sum, stations, units]);
  if (key === query.known || query.isForKinds) return { ...nothing(), kinds, kind, field, key };

  let job = running.get(page);
  if (job?.key !== key || job.dataset !== dataset) {
    job?.controller.abort();
    const controller = new AbortController();
    const signal = AbortSignal.any([controller.signal, work.options.signal ?? []].flat());
    const drawing = draw({ kind, files, dataset, variable, fields, stations, units }, open, work.fork({ signal }));
    running.set(page, (job = { key, dataset, controller, drawing }));
  }
  try {
    return { kinds, kind, field, key, drawing: inOneBuffer(await job.drawing) };
  } catch (error) {
    // The page has asked for something else since, and will not look at this answer.
    if (job.controller.signal.aborted) return { kinds, kind, field, key };
    throw error;
  } finally {
    if (running.get(page) === job) running.delete(page);
  }
}
