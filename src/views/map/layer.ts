import { sequence, valuesAt } from '../../collections';
import type { Quantity } from '../../dataset/quantity';
import { sampleCells } from '../../grids/extent';
import type { Grid } from '../../grids/grid';
import type { Work } from '../../io/work';
import type { Cells } from '../../pick/pickedArray';
import { Tally } from './tally';

/** A field is read in parts of this many cells, which hold one of HRRR's. */
const PART_CELLS = 2 ** 21;
/** A larger field is known only by a sample. */
const MOST_TALLIED = 2 ** 26;

/** What a map shows: a value for any cells of a grid, with its codes. */
export interface Layer {
  readonly grid: Grid;
  readonly quantity: Quantity;
  read(at: Cells): Promise<Float64Array>;
}

/** What a colour scale is chosen from. */
export interface Survey {
  sample: Float64Array;
  tally: Tally;
  isWhole: boolean;
}

let firstCells: Int32Array | undefined;
const samples = new WeakMap<Grid, Int32Array>();

function sampleOf(grid: Grid): Int32Array {
  if (!samples.has(grid)) samples.set(grid, Int32Array.from(new Set(sampleCells(grid, false))).sort());
  return samples.get(grid) as Int32Array;
}

export async function surveyOfSample(layer: Layer): Promise<Survey> {
  const sample = await layer.read({ grid: layer.grid, cells: sampleOf(layer.grid) });
  return { sample, tally: new Tally(layer.quantity).add(sample), isWhole: sample.length === layer.grid.size };
}

/** Reads every cell. Where one part holds them all, the layer that it gives has them at hand. */
export async function surveyOfAll(layer: Layer, work: Work): Promise<{ survey: Survey; layer: Layer }> {
  const { grid, quantity } = layer;
  if (grid.size > MOST_TALLIED) return { survey: await surveyOfSample(layer), layer };
  const [tally, wanted] = [new Tally(quantity), sampleOf(grid)];
  const survey = { sample: new Float64Array(wanted.length), tally, isWhole: true };
  for (let start = 0, next = 0; start < grid.size; start += PART_CELLS) {
    await work.pause();
    const count = Math.min(PART_CELLS, grid.size - start);
    const cells =
      start > 0 ? sequence(count, start) : (firstCells = firstCells?.length === count ? firstCells : sequence(count));
    const values = await layer.read({ grid, cells });
    tally.add(values);
    for (; wanted[next] < start + count; next++) survey.sample[next] = values[wanted[next] - start];
    if (count === grid.size)
      return { survey, layer: { grid, quantity, read: (at) => Promise.resolve(valuesAt(values, at.cells)) } };
  }
  return { survey, layer };
}
