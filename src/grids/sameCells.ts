import type { Grid } from './grid';
import { Origin, Position } from './sphere';

/** Two formats round the same positions differently, by far less than this. */
const SAME_CELL_KM = 0.05;
/** On a grid of a few metres, that would be several cells. */
const SAME_CELL_SHARE = 0.4;
const COMPARED_CELLS = 200;

export function hasSameCells(grid: Grid, other: Grid): boolean {
  if (grid.key === other.key || grid.size !== other.size) return grid.key === other.key;
  const [here, there, origin] = [new Position(), new Position(), new Origin()];
  const [offsets, steps]: number[][] = [[], []];
  for (let i = 0; i <= COMPARED_CELLS; i++) {
    const cell = Math.round((i * (grid.size - 1)) / COMPARED_CELLS);
    grid.position(cell, here);
    other.position(cell, there);
    offsets.push(origin.moveTo(here.latitude, here.longitude).kmTo(there.latitude, there.longitude));
    grid.position((cell + 1) % grid.size, there);
    steps.push(origin.kmTo(there.latitude, there.longitude) || Infinity);
  }
  const usualStep = steps.sort((a, b) => a - b)[COMPARED_CELLS / 2];
  return !offsets.some((km) => km > Math.min(SAME_CELL_KM, SAME_CELL_SHARE * usualStep));
}
