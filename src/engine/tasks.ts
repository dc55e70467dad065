/** The parts of a pick that another thread can do, each on plain data. */
import { decodeField } from '../grib/values/decode';
import type { Grid } from '../grids/grid';
import { fromRecipe, type GridRecipe } from '../grids/recipe';
import type { TaskKind } from '../io/work';
import { fillPositions } from '../pick/cellPositions';
import { searchPart } from '../pick/search';
import { formatRows } from '../table/csvRows';
import type { SamplingTask } from '../zarr/sampling';

let lastGrid: { key: string; grid: Promise<Grid> } | undefined;

/** The tasks of a batch are all on one grid. */
function onGrid<Task>(run: (grid: Grid, task: Task) => void): (task: Task & { recipe: GridRecipe }) => Promise<void> {
  return async (task) => {
    const { recipe } = task;
    if (lastGrid?.key !== recipe.key) lastGrid = { key: recipe.key, grid: fromRecipe(recipe) };
    run(await lastGrid.grid, task);
  };
}

export const TASKS: Record<TaskKind, (task: never) => unknown> = {
  decode: decodeField,
  search: onGrid(searchPart),
  positions: onGrid(fillPositions),
  rows: formatRows,
  chunks: async (task: SamplingTask) => (await import('../zarr/sampling')).sampleChunks(task),
};
