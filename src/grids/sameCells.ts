import type { Grid } from './grid';
import { Origin, Position } from './sphere';

/** Two formats round the same positions differently, by far less than this. */
const SAME_CELL_KM = 0.05;
const COMPARED_CELLS = 200;

export function hasSameCells(grid: Grid, other: Grid): boolean {
  if (grid.key === other.key || grid.size !== other.size) return grid.key === other.key;
  const [here, there, origin] = [new Position(), new Position(), new Origin()];
  for (let i = 0; i <= COMPARED_CELLS; i++) {
    const cell = Math.round((i * (grid.size - 1)) / COMPARED_CELLS);
    grid.position(cell, here);
    other.position(cell, there);
    if (origin.moveTo(here.latitude, here.longitude).kmTo(there.latitude, there.longitude) > SAME_CELL_KM) return false;
  }
  return true;
}
