import { inParts } from '../collections';
import { roundTo } from '../dataset/precision';
import type { Grid, Points } from '../grids/grid';
import type { Neighbours } from '../grids/neighbours';
import { Position, wrapLongitude } from '../grids/sphere';
import { partToSend, sharedArray } from '../io/shared';
import type { Work } from '../io/work';
import type { RowCells } from './status';

export type CellPositions = Pick<RowCells, 'latitudes' | 'longitudes' | 'km'>;

/** Some stations, their cells, and where the rounded positions and distances of the first `perStation` of those go. */
export interface PositionsTask {
  stationLongitudes: Float64Array;
  neighbours: Pick<Neighbours, 'k' | 'cells' | 'km'>;
  perStation: number;
  /** A longitude from 0 to 180 fits both conventions, so the other stations decide. */
  countsEastward: boolean;
  out: CellPositions;
}

/** Rows described between two chances to cancel, and roughly the milliseconds that they take. */
const [ROWS_AT_A_TIME, THEIR_MS] = [32_768, 4];

export function fillPositions(
  grid: Grid,
  { stationLongitudes, neighbours, perStation, countsEastward, out }: PositionsTask,
): void {
  const { cells, km, k } = neighbours;
  const position = new Position();
  for (let point = 0, row = 0; point < stationLongitudes.length; point++) {
    const own = stationLongitudes[point];
    for (let i = point * k, end = i + perStation; i < end; i++, row++) {
      if (cells[i] < 0) {
        out.latitudes[row] = out.longitudes[row] = out.km[row] = NaN;
        continue;
      }
      grid.position(cells[i], position);
      const longitude = wrapLongitude(roundTo(position.longitude, 6));
      const isShifted = longitude < 0 && (own > 180 || (own >= 0 && (countsEastward || longitude === -180)));
      out.latitudes[row] = roundTo(position.latitude, 6);
      out.longitudes[row] = roundTo(isShifted ? longitude + 360 : longitude, 6);
      out.km[row] = roundTo(km[i], 5);
    }
  }
}

function isEastward(longitudes: Float64Array): boolean {
  let isAnyPast180 = false;
  for (let point = 0; point < longitudes.length; point++) {
    if (longitudes[point] < 0) return false;
    isAnyPast180 ||= longitudes[point] > 180;
  }
  return isAnyPast180;
}

/** Where the cell of each row is, in its station's convention of longitude, and how far. They are there once `finish` is done. */
export async function cellPositions(
  grid: Grid,
  stations: Points,
  { count, k, cells, km }: Neighbours,
  perStation: number,
  work: Work,
): Promise<{ positions: CellPositions; finish: () => Promise<unknown> }> {
  const [latitudes, longitudes, distances] = [0, 1, 2].map(() => sharedArray(Float64Array, count * perStation));
  const countsEastward = isEastward(stations.longitudes);
  const tasks = inParts(count, Math.ceil(ROWS_AT_A_TIME / perStation), (start, end): PositionsTask => {
    const rows = (all: Float64Array): Float64Array => all.subarray(start * perStation, end * perStation);
    return {
      stationLongitudes: partToSend(stations.longitudes, start, end),
      neighbours: { k, cells: partToSend(cells, start * k, end * k), km: partToSend(km, start * k, end * k) },
      perStation,
      countsEastward,
      out: { latitudes: rows(latitudes), longitudes: rows(longitudes), km: rows(distances) },
    };
  });
  const onGrid = tasks.map((task) => ({ ...task, recipe: grid.recipe }));
  const finish = await work.handOut('positions', onGrid, THEIR_MS * (tasks.length - 1), (task) =>
    fillPositions(grid, task),
  );
  return { positions: { latitudes, longitudes, km: distances }, finish };
}
