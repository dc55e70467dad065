import { parentPort } from 'node:worker_threads';
import { decodeField } from '../grib/decode';
import type { Grid } from '../grids/grid';
import { fromRecipe, type GridRecipe } from '../grids/recipe';
import { closeSources } from '../io/source';
import type { TaskKind } from '../io/work';
import { fillPositions } from '../pick/cellPositions';
import { searchPart } from '../pick/search';
import { formatRows } from '../table/csvRows';
import type { HelperBatch, HelperReply } from './helperPool';

let lastGrid: { key: string; grid: Promise<Grid> } | undefined;

/** The tasks of a batch are all on one grid. */
function onGrid<Task>(run: (grid: Grid, task: Task) => void): (task: Task & { recipe: GridRecipe }) => Promise<void> {
  return async (task) => {
    const { recipe } = task;
    if (lastGrid?.key !== recipe.key) lastGrid = { key: recipe.key, grid: fromRecipe(recipe) };
    run(await lastGrid.grid, task);
  };
}

const TASKS: Record<TaskKind, (task: never) => unknown> = {
  decode: decodeField,
  search: onGrid(searchPart),
  positions: onGrid(fillPositions),
  rows: formatRows,
};

/** The arrays of a result are its own, and are handed over, not copied. */
function buffersOf(result: unknown): ArrayBuffer[] {
  const parts: unknown[] = ArrayBuffer.isView(result) ? [result] : Object.values(result ?? {});
  return parts.flatMap((part) => (ArrayBuffer.isView(part) ? (part.buffer as ArrayBuffer) : []));
}

async function help({ id, kind, tasks, next }: HelperBatch): Promise<void> {
  for (let index; (index = Atomics.add(next, 0, 1)) < tasks.length;) {
    const result = await TASKS[kind](tasks[index] as never);
    parentPort?.postMessage({ id, index, result } satisfies HelperReply, buffersOf(result));
  }
  closeSources();
}

parentPort?.on('message', (batch: HelperBatch) => void help(batch));
