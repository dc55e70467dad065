import { distinct, groupBy } from '../collections';
import type { Dataset, Field } from '../dataset/dataset';
import { counted, listed } from '../errors';
import type { Work } from '../io/work';
import type { Stations } from '../stations/stations';
import { columnsOf, type Block, type Schema } from '../table/result';
import { arrange, type Entry } from './arrange';
import { Companions } from './corrections/companions';
import { correctForElevation } from './corrections/elevation';
import { convertUnits } from './corrections/units';
import { correctWinds, warnOfGridWinds } from './corrections/wind';
import { Evaluator, type Evaluated, type Placed } from './evaluate';
import { checkOptions, neighbourCount, type PickOptions } from './options';
import { storedOutput, type Output } from './output';
import { hasRowForEachCell } from './placement';
import { Placer } from './placer';
import { selectFields } from './select';
import { ValueReader } from './values';

/** A batch of fields is read together. It ends at this many bytes of values or this many files, so memory stays flat. */
const BATCH = { bytes: 32 * 2 ** 20, bytesOfEntry: 600, files: 32 };
const MOST_STATION_WARNINGS = 10;

/** A block, with what the views need to show where its values came from. */
export interface PickedBlock extends Block {
  sources: Evaluated[];
}

/** A pick whose columns are known, and whose rows are made on demand. */
export interface Plan {
  schema: Schema;
  /** About how large the whole result is. */
  rowCount: number;
  bytes: number;

  blocks(): AsyncGenerator<PickedBlock>;
}

function reportInputs(datasets: readonly Dataset[], stations: Stations, work: Work): void {
  for (const { problems, cautions } of datasets) {
    for (const problem of problems) work.lack(problem);
    for (const caution of cautions) work.warn(caution);
  }
  for (const caution of stations.cautions) work.warn(caution);
  const shown = stations.problems.slice(0, MOST_STATION_WARNINGS);
  for (const { line, message } of shown)
    work.warn(`${stations.name}, line ${line}: ${message}; that station has the status invalid.`);
  if (stations.invalidCount > shown.length)
    work.warn(
      `${stations.name} has ${counted(stations.invalidCount - shown.length, 'more row')} without a usable position.`,
    );
}

/** Six hours of rain at step 120 would otherwise pass for five days'. */
function warnOfHiddenWindows(fields: Field[], work: Work): void {
  const variables = distinct(fields.map(({ variable }) => variable));
  for (const [windows, own] of groupBy(variables, ({ hiddenWindows }) => hiddenWindows)) {
    if (!windows) continue;
    work.warn(
      `${listed(
        own.map(({ name }) => name),
        6,
      )} ${own.length > 1 ? 'cover' : 'covers'} windows of ${windows} up to the valid time, which the wide layout does not show; the long layout has a window column.`,
    );
  }
}

function correct(
  fields: Field[],
  datasets: readonly Dataset[],
  stations: Stations,
  options: PickOptions,
  companions: Companions,
  work: Work,
): Output[] {
  const { wind, elevation, units = 'stored', surface, stat, neighbors } = options;
  if (surface === 'land' || surface === 'sea') companions.require('mask');
  let outputs = fields.map(storedOutput);
  if (wind) outputs = correctWinds(outputs, datasets, options, companions, work);
  if (elevation) outputs = correctForElevation(outputs, stations, elevation, companions, work);
  return units === 'stored' ? outputs : convertUnits(outputs, units, stat === 'std' && !neighbors, work);
}

function hasSameWeights({ weights: a }: Evaluated, { weights: b }: Evaluated): boolean {
  return !a || !b || a.every((weight, i) => Object.is(weight, b[i]));
}

/** In the wide layout, entries share rows where they have the same cells and the same weights. */
function toBlocks(group: Evaluated[], layout: Schema['layout']): PickedBlock[] {
  const blocks: PickedBlock[] = [];
  for (const result of group) {
    const { entry, placement, values, weights } = result;
    let block =
      layout === 'wide'
        ? blocks.find(({ rows, sources }) => rows === placement.rows && hasSameWeights(sources[0], result))
        : undefined;
    if (!block)
      blocks.push((block = { labels: entry.labels, rows: placement.rows, weights, values: new Map(), sources: [] }));
    block.values.set(entry.column, values);
    block.sources.push(result);
  }
  return blocks;
}

async function* pickBlocks(
  groups: Entry[][],
  evaluator: Evaluator,
  layout: Schema['layout'],
  work: Work,
): AsyncGenerator<PickedBlock> {
  for (let start = 0, end = 0; start < groups.length; start = end) {
    const batch: Placed[] = [];
    const files = new Set<string>();
    for (let bytes = 0; end < groups.length && bytes < BATCH.bytes && files.size < BATCH.files; end++) {
      for (const entry of groups[end]) {
        await work.pause();
        const placed = await evaluator.place(entry);
        if (!placed) continue;
        batch.push(placed);
        files.add(entry.output.field.file);
        bytes += BATCH.bytesOfEntry + 8 * (placed.placement.cells.length + placed.placement.rows.status.length);
      }
    }
    work.begin('Reading fields', start / groups.length, end / groups.length);
    const results = await evaluator.evaluate(batch);
    for (const group of groups.slice(start, end))
      yield* toBlocks(
        group.flatMap((entry) => results.get(entry) ?? []),
        layout,
      );
  }
  evaluator.finish();
}

export async function planPick(
  datasets: readonly Dataset[],
  stations: Stations,
  options: PickOptions,
  work: Work,
): Promise<Plan> {
  checkOptions(options);
  const { layout = 'wide', neighbors = false } = options;
  reportInputs(datasets, stations, work);
  const fields = selectFields(datasets, options, work);
  const companions = new Companions(datasets, work);
  const outputs = correct(fields, datasets, stations, options, companions, work);
  await warnOfGridWinds(fields, options.wind ?? false, work);
  if (layout === 'wide') warnOfHiddenWindows(fields, work);

  const { labels, values, groups } = arrange(outputs, datasets, layout, work);
  const k = neighbourCount(options);
  const hasRank = hasRowForEachCell(options) && (k > 1 || neighbors);
  const rowsInBlock = stations.count * (hasRank ? k : 1);
  const reader = new ValueReader(options, work);
  const evaluator = new Evaluator(options, new Placer(stations, options, companions, reader, work), reader, work);
  return {
    schema: {
      layout,
      stations,
      labels,
      values,
      columns: columnsOf({ layout, stations, labels, values, hasRank, hasWeight: neighbors }),
    },
    rowCount: rowsInBlock * (layout === 'wide' ? groups.length : outputs.length),
    bytes: outputs.length * (BATCH.bytesOfEntry + 8 * rowsInBlock * (neighbors ? 2 : 1)) + 53 * stations.count * k,
    blocks: () => pickBlocks(groups, evaluator, layout, work),
  };
}
