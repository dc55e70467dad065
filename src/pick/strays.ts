import { keep, sequence } from '../collections';
import { counted, listed } from '../errors';
import type { Grid } from '../grids/grid';
import type { Work } from '../io/work';
import type { PickOptions } from '../options/options';
import { describeStation, namedColumns, namedSites } from '../stations/names';
import type { Stations } from '../stations/stations';
import type { Placement } from './placement';
import { countStatuses, STATUS } from './status';

const MOST_NAMED = 20;

/** The other layouts give each station's status in its rows. */
export function hidesStatuses({ layout }: PickOptions): boolean {
  return layout === 'stations' || layout === 'scores';
}

/** For a layout that hides their statuses. The placement is that of all the stations. */
export function nameStrays(
  { rows: { status, perStation }, stencil: { neighbours } }: Placement,
  file: string,
  stations: Stations,
  { layout }: PickOptions,
  work: Work,
): void {
  const { rows, idAt } = layout === 'scores' ? namedSites(stations) : namedColumns(stations);
  const describe = (place: number): string => {
    const km = neighbours.km[rows[place] * neighbours.k];
    const distance = km < Infinity ? ` at ${km < 100 ? Number(km.toPrecision(2)) : Math.round(km)} km` : '';
    return describeStation(stations, rows[place], idAt(place)) + distance;
  };
  const warn = (own: number, what: string, remedy: string): void => {
    const places = keep(sequence(rows.length), (place) => status[rows[place] * perStation] === own);
    const { length } = places;
    if (length === 0) return;
    const names = listed(Array.from(places.subarray(0, MOST_NAMED), describe), MOST_NAMED, length);
    const rest = length > MOST_NAMED ? ', which the wide layout shows' : '';
    work.warn(`${ofAll(length, rows.length)} ${what}: ${names}${rest}; ${remedy}.`, { remedy: { maxDistance: null } });
  };
  const scored = layout === 'scores' ? ' that count in the scores' : '';
  warn(
    STATUS.outside,
    `outside the grid of ${file}, with values from its edge${scored}`,
    'to leave such values out, set a limit',
  );
  warn(
    STATUS.too_far,
    `too far from the cells of ${file} to get values (too_far)`,
    'check the positions, or raise the limit',
  );
}

function ofAll(count: number, all: number): string {
  return `${count} of ${counted(all, 'station')} ${count === 1 ? 'is' : 'are'}`;
}

/** Counts the stations that are off the grid, and where all are, looks for the slip in their file that put them there. */
export function warnOfStrays(
  { rows, grid, stencil }: Placement,
  file: string,
  stations: Stations,
  options: PickOptions,
  work: Work,
): void {
  const { outside, too_far: tooFar } = countStatuses([rows]);
  if (outside > 0 && !hidesStatuses(options))
    work.warn(
      `${ofAll(outside, stations.count)} outside the grid of ${file}, with values from its edge; see the status column.`,
      {
        isAboutStatus: true,
      },
    );
  if (tooFar > 0 && !hidesStatuses(options))
    work.warn(
      `${ofAll(tooFar, stations.count)} too far from the cells of ${file} to get values; see the status column.`,
      {
        isAboutStatus: true,
      },
    );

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
