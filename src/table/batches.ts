import { sortByGroup, take } from '../collections';
import type { Work } from '../io/work';
import type { Evaluated, Evaluator, Wanted } from '../pick/evaluate';
import { toBlocks, type Blocks, type LinedPiece } from './blocks';
import type { Arrangement } from './layout';
import type { Schema } from './result';

/** A batch of lines is read together. It ends at about this many bytes, so memory stays flat. */
const BATCH_BYTES = 32 * 2 ** 20;
/** What a field costs on its way through a batch, beside its values. */
const FIELD_BYTES = 96;

interface WantedLines extends Wanted {
  column: number;
  /** For each field, counted from the batch's first. */
  lines: Int32Array;
}

function wantedOf(
  { frames, entries, lines: { order, starts } }: Arrangement,
  firstLine: number,
  endLine: number,
): WantedLines[] {
  const own = order.subarray(starts[firstLine], starts[endLine]);
  const lineOf = new Int32Array(own.length);
  for (let line = firstLine, at = 0; line < endLine; line++)
    while (at < starts[line + 1] - starts[firstLine]) lineOf[at++] = line - firstLine;
  const frameOf = new Int32Array(own.length);
  for (let i = 0; i < own.length; i++) frameOf[i] = entries.owners[own[i]];
  const byFrame = sortByGroup(frameOf, frames.length);
  return frames.flatMap(({ members }, frame) => {
    const places = byFrame.order.subarray(byFrame.starts[frame], byFrame.starts[frame + 1]);
    if (places.length === 0) return [];
    const fields = new Int32Array(places.length);
    for (let i = 0; i < fields.length; i++) fields[i] = entries.fields[own[places[i]]];
    const lines = take(lineOf, places);
    return members.map((member) => ({ ...member, fields, lines }));
  });
}

function linedPiece(
  { array, column, lines }: WantedLines,
  { fields, places, placement, samples, weights }: Evaluated,
): LinedPiece {
  const own = samples.faults.size > 0 ? take(lines, places).slice() : take(lines, places);
  for (const place of samples.faults.keys()) own[place] = -1;
  return {
    piece: { array, column, fields, placement, values: samples.values, statuses: samples.statuses, weights },
    lines: own,
  };
}

/** The lines of each batch. `valuesAField` is about how many numbers a field needs, at its cells and in its rows. */
function* spansOf(
  { frames, entries, lines }: Arrangement,
  valuesAField: number,
): Generator<[first: number, end: number]> {
  const mostFields = BATCH_BYTES / (FIELD_BYTES + 8 * valuesAField);
  const costs = frames.map(({ members }) => members.reduce((sum, { array }) => sum + (array.cost ?? 1), 0));
  for (let first = 0, end = 0; first < lines.count; first = end) {
    for (let fieldCount = 0; end < lines.count && fieldCount < mostFields; end++) {
      for (let i = lines.starts[end]; i < lines.starts[end + 1]; i++)
        fieldCount += costs[entries.owners[lines.order[i]]];
    }
    yield [first, end];
  }
}

/** Makes the rows, a batch at a time. */
export async function* batchesOf(
  arrangement: Arrangement,
  schema: Schema,
  evaluator: Evaluator,
  valuesAField: number,
  work: Work,
): AsyncGenerator<Blocks> {
  const { count } = arrangement.lines;
  for (const [first, end] of spansOf(arrangement, valuesAField)) {
    work.begin('Reading fields', first / count, end / count);
    const wanted = wantedOf(arrangement, first, end);
    const results = await evaluator.evaluate(wanted);
    yield toBlocks(
      results.map((result) => linedPiece(wanted[result.wanted], result)),
      first,
      end - first,
      schema,
    );
  }
  evaluator.finish();
}

/** Plans the same batches' reads, for an evaluator whose work is a survey. */
export async function surveyBatches(
  arrangement: Arrangement,
  evaluator: Evaluator,
  valuesAField: number,
  work: Work,
): Promise<void> {
  for (const [first, end] of spansOf(arrangement, valuesAField)) {
    await work.pause({ message: 'Finding what to fetch', fraction: first / arrangement.lines.count });
    await evaluator.evaluate(wantedOf(arrangement, first, end));
  }
}
