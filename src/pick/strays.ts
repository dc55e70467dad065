import { counted } from '../errors';
import type { Grid } from '../grids/grid';
import type { Work } from '../io/work';
import type { Stations } from '../stations/stations';
import type { Placement } from './placement';
import { countStatuses } from './status';

/** Counts the stations that are off the grid, and where all are, looks for the slip in their file that put them there. */
export function warnOfStrays({ rows, grid, stencil }: Placement, file: string, stations: Stations, work: Work): void {
  const { outside, too_far: tooFar } = countStatuses([rows]);
  const ofAll = (count: number): string =>
    `${count} of ${counted(stations.count, 'station')} ${count === 1 ? 'is' : 'are'}`;
  if (outside > 0)
    work.warn(`${ofAll(outside)} outside the grid of ${file}, with values from its edge; see the status column.`, {
      isAboutStatus: true,
    });
  if (tooFar > 0)
    work.warn(`${ofAll(tooFar)} too far from the cells of ${file} to get values; see the status column.`, {
      isAboutStatus: true,
    });

  const strays = outside + tooFar;
  if (strays < stations.count - stations.invalidCount) return;
  if (stencil.neighbours.outside.reduce((sum, flag) => sum + flag, 0) >= strays) warnOfSlip(grid, file, stations, work);
}

function warnOfSlip(grid: Grid, file: string, stations: Stations, work: Work): void {
  const sample = [...stations.latitudes.keys()]
    .filter((point) => !Number.isNaN(stations.latitudes[point]))
    .slice(0, 20);
  const [latitudes, longitudes] = [stations.latitudes, stations.longitudes].map((all) =>
    Float64Array.from(sample, (point) => all[point]),
  );
  const fits = (ys: Float64Array, xs: Float64Array): boolean =>
    ys.every((y) => Math.abs(y) <= 90) && !grid.nearest({ latitudes: ys, longitudes: xs }, 1).outside.includes(1);

  const advice = (change: string): string =>
    `No station is on the grid of ${file}, but they would be with ${change}; check the columns of ${stations.name}.`;
  const mirrored = longitudes.map((x) => -x);
  if (fits(longitudes, latitudes))
    work.warn(advice('latitude and longitude swapped'), { remedy: { swapped: stations.swapped } });
  else if (fits(latitudes, mirrored)) work.warn(advice('the sign of their longitudes turned (west is negative)'));
}
