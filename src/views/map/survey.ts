/** Goes through a field for its extremes, and for the sample that its colours are chosen from. */
import { memo, sequence, valuesAt } from '../../collections';
import { sampleCells } from '../../grids/extent';
import type { Grid } from '../../grids/grid';
import type { Work } from '../../io/work';
import type { Layer } from './layer';
import type { Painter } from './painter';
import { Tally } from './tally';

/** A field is read in parts of this many cells, which hold one of HRRR's. */
const PART_CELLS = 2 ** 21;
/** A field that takes more values than this to make is known only by a sample. */
const MOST_TALLIED = 2 ** 26;
const SURVEY_BYTES = 200_000;

export interface Survey {
  sample: Float64Array;
  tally: Tally;
  of: 'cells' | 'sample';
}

interface Surveyed extends Survey {
  /** The same layer, with its values at hand where they have just been read in one part. */
  layer: Layer;
}

let firstCells: Int32Array | undefined;
const samples = new WeakMap<Grid, Int32Array>();
const numbers = new WeakMap<object, number>();
let lastNumber = 0;

/** Stands for the very object in a key. */
export function numberOf(owner: object): number {
  return memo(numbers, owner, () => ++lastNumber);
}

function cellsFrom(start: number, count: number): Int32Array {
  if (start > 0) return sequence(count, start);
  return (firstCells = firstCells?.length === count ? firstCells : sequence(count));
}

async function survey(layer: Layer, cost: number, work: Work): Promise<Surveyed> {
  const { grid, quantity } = layer;
  const tally = new Tally(quantity);
  const wanted = memo(samples, grid, () => Int32Array.from(new Set(sampleCells(grid, false))).sort());
  if (wanted.length < grid.size && cost * grid.size > MOST_TALLIED) {
    const sample = await layer.read({ grid, cells: wanted });
    return { sample, tally: tally.add(sample), of: 'sample', layer };
  }
  const sample = new Float64Array(wanted.length);
  let atHand = layer;
  for (let start = 0, next = 0; start < grid.size; start += PART_CELLS) {
    await work.pause();
    const count = Math.min(PART_CELLS, grid.size - start);
    const values = await layer.read({ grid, cells: cellsFrom(start, count) });
    tally.add(values);
    for (; wanted[next] < start + count; next++) sample[next] = values[wanted[next] - start];
    if (count === grid.size) atHand = { grid, quantity, read: (at) => Promise.resolve(valuesAt(values, at.cells)) };
  }
  return { sample, tally, of: 'cells', layer: atHand };
}

/**
 * A field with one `key` is gone through once, and a pan or a zoom then reads only the cells that it shows. `cost` is
 * about how many stored values one of its own takes.
 */
export async function surveyOf(
  layer: Layer,
  key: unknown[],
  cost: number,
  painter: Painter,
  work: Work,
): Promise<Surveyed> {
  const kept = painter.keep<{ survey?: Survey; notes?: string[] }>(
    `survey ${JSON.stringify(key)}`,
    SURVEY_BYTES,
    () => ({}),
  );
  for (const note of kept.notes ?? []) work.warn(note);
  if (kept.survey) return { ...kept.survey, layer };
  const before = work.notices.length;
  const { layer: atHand, ...made } = await survey(layer, cost, work);
  Object.assign(kept, { survey: made, notes: work.notices.slice(before).map(({ message }) => message) });
  return { ...made, layer: atHand };
}
