import { Axis } from './axis';
import type { Grid } from './grid';
import { Position, wrapLongitude } from './sphere';

const SAMPLES = 20_000;

/** Beyond this gap between its longitudes a grid does not go round the globe. */
const WIDEST_GLOBAL_GAP = 12;

/** The cells that bound a grid's latitudes and longitudes: all of a small one, or the edges and a sample of a large one. */
export function sampleCells(grid: Grid, withEdges = true): number[] {
  if (grid.size <= SAMPLES) return Array.from({ length: grid.size }, (_, cell) => cell);
  // The golden ratio spreads the sample evenly, whatever the length of a row.
  const sample = Array.from({ length: SAMPLES }, (_, i) => Math.floor(((i * 0.6180339887498949) % 1) * grid.size));
  return withEdges ? [...sample, grid.size - 1, ...(grid.edgeCells?.() ?? [])] : sample;
}

export function compass(degrees: number, positive: string, negative: string, decimals = 2): string {
  const size = Number(Math.abs(degrees).toFixed(decimals));
  return `${size}°${size === 0 || size === 180 ? '' : degrees < 0 ? negative : positive}`;
}

/** The range of the cells' latitudes and longitudes, in words. */
export function describeExtent(grid: Grid): string {
  const position = new Position();
  const longitudes = new Set<number>();
  let [south, north] = [Infinity, -Infinity];
  for (const cell of sampleCells(grid)) {
    grid.position(cell, position);
    if (Number.isNaN(position.latitude)) continue;
    [south, north] = [Math.min(south, position.latitude), Math.max(north, position.latitude)];
    longitudes.add(Math.round(position.longitude * 1000) / 1000);
  }
  if (longitudes.size === 0) return 'no cell has a position';
  const { values, closed } = Axis.longitudes([...longitudes]);
  const [west, east] = [values[0], values[values.length - 1]];

  const isGlobal = closed || 360 - (east - west) < WIDEST_GLOBAL_GAP;
  const across = isGlobal
    ? 'all longitudes'
    : `${compass(wrapLongitude(west), 'E', 'W')} to ${compass(wrapLongitude(east), 'E', 'W')}`;
  return `${compass(south, 'N', 'S')} to ${compass(north, 'N', 'S')}, ${across}`;
}
