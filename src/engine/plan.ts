import { distinct } from '../collections';
import type { Dataset, Selection } from '../dataset/dataset';
import { firstOfEachName, type LabelInfo } from '../dataset/labels';
import { counted, InputError } from '../errors';
import { needText, Survey } from '../io/traffic';
import type { Work } from '../io/work';
import { checkOptions } from '../options/check';
import { chosen, neighbourCount, type PickOptions } from '../options/options';
import { sayCautions } from '../pick/cautions';
import { Companions } from '../pick/companions';
import { Evaluator } from '../pick/evaluate';
import type { PickedArray } from '../pick/pickedArray';
import { hasRowForEachCell } from '../pick/placement';
import { Placer } from '../pick/placer';
import { select } from '../pick/select';
import { hidesStatuses } from '../pick/strays';
import { TooMuchToFetchError } from '../remote/faults';
import { loadStations } from '../stations/load';
import { headingColumn, repeatedId } from '../stations/names';
import type { Stations } from '../stations/stations';
import { applySteps } from '../steps';
import { batchesOf, surveyBatches } from '../table/batches';
import { warnOfHiddenWindows } from '../table/hiddenWindows';
import { arrange } from '../table/layout';
import { reshaperOf } from '../table/reshape';
import { schemaOf, type Result } from '../table/result';
import type { Sounder } from '../views/plot/skewT';
import { warnOfGaps } from './remote/forecastGaps';
import type { Opened } from './open';
import type { OpenFiles, OpenSet } from './openFiles';
import { isRemote, type PickRequest } from './request';

const MOST_STATION_WARNINGS = 10;
const MOST_TERMS = 200_000_000;
/** What a held result keeps for a field, and for a station's cell, beside their values. */
const HELD_BYTES = { field: 48, cell: 53 };

/** A pick whose columns are known, and whose rows are made on demand. */
export interface Plan extends Result {
  /** The same with a row for each station and set of labels, as maps and plots need it, and what makes the table of that. */
  readonly picked: Result;
  readonly reshape: (picked: Result) => Result;
  /** About how large the whole result is. */
  readonly rowCount: number;
  readonly bytes: number;
  /** Every label of the files, whichever the layout shows. */
  readonly labels: readonly LabelInfo[];
  /** The paths that an export must not overwrite. */
  readonly inputs: readonly string[];
  /** Whose data it is, where that is known. */
  readonly credits: readonly string[];
  /** Those of its forecast, ascending, in seconds since 1970. */
  readonly runs: readonly number[];
  /** Adds up what making the rows would fetch. */
  survey(survey: Survey): Promise<void>;
  /** Reads what a skew-T of its temperatures needs beside them. */
  readonly sound: Sounder;
}

function reportInputs({ datasets, problems }: Opened, stations: Stations, options: PickOptions, work: Work): void {
  for (const problem of problems) work.lack(problem);
  for (const dataset of datasets) {
    for (const problem of dataset.problems) work.lack(problem);
    for (const caution of dataset.cautions) work.warn(caution);
  }
  for (const caution of stations.cautions) work.warn(caution);
  const shown = stations.problems.slice(0, MOST_STATION_WARNINGS);
  const outcome = hidesStatuses(options) ? 'gets no values' : 'has the status invalid';
  for (const { line, message } of shown)
    work.warn(`${stations.name}, ${stations.lineWord} ${line}: ${message}; that station ${outcome}.`);
  if (stations.invalidCount > shown.length)
    work.warn(
      `${stations.name} has ${counted(stations.invalidCount - shown.length, 'more row')} without a usable position.`,
    );
  const repeated = options.layout === 'stations' && repeatedId(stations);
  if (repeated)
    work.warn(
      `Several stations of ${stations.name} are called "${repeated}", so the later ones’ columns have a number added; give each its own id.`,
    );
  if (options.layout === 'stations' && stations.columns.length > 0 && !headingColumn(stations))
    work.warn(
      `No column of ${stations.name} is known to hold ids or names, so the stations are numbered from point_0; to name them, give a column the heading id.`,
      { isNote: true },
    );
}

/** Those of the files, and then those that steps have added. */
function labelsOf(datasets: readonly Dataset[], arrays: readonly PickedArray[], options: PickOptions): LabelInfo[] {
  const ofFiles = datasets.flatMap((dataset) => dataset.labels);
  const names = new Set(ofFiles.map(({ name }) => name));
  const axes = distinct(arrays.map(({ variable }) => variable.axes)).flat();
  const added = firstOfEachName(axes.filter(({ name }) => !names.has(name)));
  // Heights, pressures and periods that were asked for have their own units, whatever a file's namesake has.
  const askedFor = new Map<string, unknown>([
    ['height', options.height],
    ['pressure', options.pressure],
    ['period', options.every],
  ]);
  const relabelled = ofFiles.map((info) => {
    const own = askedFor.get(info.name) ? axes.find(({ name }) => name === info.name) : undefined;
    return own ? { ...info, units: own.units, role: own.role, layout: undefined } : info;
  });
  return [...relabelled, ...added.map(({ name, units, role, calendar }) => ({ name, units, role, calendar }))];
}

/** A period's fields, or a time's members, are held together at all the stations. */
function checkDepth(arrays: readonly PickedArray[], stations: Stations, cellCount: number): void {
  const { cost = 1, quantity } = arrays.reduce((most, array) => ((array.cost ?? 1) > (most.cost ?? 1) ? array : most));
  if (cost > 2 && cost * cellCount > MOST_TERMS)
    throw new InputError(
      `Each value of ${quantity.name} is made from about ${counted(Math.round(cost), 'field')}, too many at once for the ${counted(stations.count, 'station')} of ${stations.name}; split the stations, or choose shorter periods.`,
    );
}

async function planFor(
  request: PickRequest,
  stations: Stations,
  opened: OpenSet,
  work: Work,
  given?: Selection[],
): Promise<Plan> {
  const { options } = request;
  const { datasets } = opened;
  reportInputs(opened, stations, options, work);

  const selections = given ?? select(datasets, options, work, opened.members);
  warnOfGaps(selections, opened.archived, options, work);
  sayCautions(selections, work);
  if (isRemote(request)) await (await import('./remote/gridsAhead')).buildGridsAhead(selections, work);
  const companions = new Companions(datasets, work);
  const placer = new Placer(stations, options, companions, work);
  const arrays = await applySteps(selections, { options, datasets, stations, companions, work });
  const layout = chosen(options, 'layout') === 'long' ? 'long' : 'wide';
  if (layout === 'wide') await warnOfHiddenWindows(arrays, work);
  const labels = labelsOf(datasets, arrays, options);
  const arrangement = arrange(arrays, labels, layout, work);

  const { neighbors = false } = options;
  const cellCount = stations.count * neighbourCount(options);
  const hasRank = hasRowForEachCell(options) && (cellCount > stations.count || neighbors);
  const rowsAField = hasRank ? cellCount : stations.count;
  const fieldCount = arrays.reduce((sum, { fields }) => sum + fields.length, 0);
  checkDepth(arrays, stations, cellCount);
  const schema = schemaOf(
    { layout, stations, labels: arrangement.labels, values: arrangement.values },
    hasRank,
    neighbors,
  );
  const picked: Result = {
    schema,
    batches: () => batchesOf(arrangement, schema, new Evaluator(options, placer, work), cellCount + rowsAField, work),
  };
  const reshape = reshaperOf(options, arrangement);
  return {
    ...reshape(picked),
    picked,
    reshape,
    labels,
    credits: opened.credits,
    runs: opened.runs,
    survey(survey) {
      const surveying = work.fork({ survey });
      return surveyBatches(arrangement, new Evaluator(options, placer, surveying), cellCount + rowsAField, work);
    },
    sound: async (...asked) => (await import('./sounding')).soundingsOf(datasets, options, ...asked),
    inputs: [...opened.paths, ...(request.stations.path ? [request.stations.path] : [])],
    rowCount: rowsAField * (layout === 'wide' ? arrangement.lines.count : fieldCount),
    bytes: fieldCount * (HELD_BYTES.field + 8 * rowsAField * (neighbors ? 2 : 1)) + HELD_BYTES.cell * cellCount,
  };
}

/** Tells what a remote pick needs, and checks its plan, before it fetches values. */
async function size(plan: Plan, work: Work): Promise<void> {
  const survey = new Survey();
  await plan.survey(survey);
  const { need } = survey;
  if (need.bytes > (work.options.mostFetchedBytes ?? Infinity))
    throw new TooMuchToFetchError(`This needs ${needText(need)}.`, need.bytes);
  if (work.traffic.expect(need)) work.options.onNeed?.(need);
  await survey.settle(work);
}

/** Standard input can be read only once, and a remote pick may start again. */
const stationsRead = new WeakMap<PickRequest, Stations>();

/** The one path from a request to rows, for every front. `given` are fields that stand in for those that the options select. */
export async function planPick(request: PickRequest, files: OpenFiles, work: Work, given?: Selection[]): Promise<Plan> {
  checkOptions(request.options);
  const stations = stationsRead.get(request) ?? (await loadStations(request.stations, work));
  if (!isRemote(request)) return planFor(request, stations, await files.open(request, work), work, given);
  stationsRead.set(request, stations);
  const planSized = async (own: Work): Promise<Plan> => {
    const plan = await planFor(request, stations, await files.open(request, own, !given), own, given);
    await size(plan, own);
    return plan;
  };
  // Given fields are of the files as they were, so their caller must start again.
  return given ? planSized(work) : files.steadily(work, planSized);
}
