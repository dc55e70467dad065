/** What the stations are called in the layouts that have no row of their own for each. */
import { sequence } from '../collections';
import { idColumn, nameColumn } from './ids';
import { sitesOf } from './sites';
import type { Stations } from './stations';
import type { TextColumn } from './textColumn';

/** Some rows of the station file, and the id of each by its place among those. */
export interface Named {
  readonly rows: Int32Array;
  readonly idAt: (place: number) => string;
}

const NUMBERING = /(^|[_ -])no\.?$|(nr\.?|num|number|nummer|[ck]ode)$/i;

/** Bare digits may as well be elevations or observations, so they need a heading that says otherwise. */
function tellsApart({ name, at }: TextColumn, count: number): boolean {
  const pattern = NUMBERING.test(name) ? /./ : /^\p{L}/u;
  const seen = new Set<string>();
  for (let point = 0; point < count; point++)
    if (!pattern.test(at(point)) || seen.add(at(point)).size <= point) return false;
  return true;
}

/** The column whose cells head the columns of the stations layout. */
export function headingColumn(stations: Stations): TextColumn | undefined {
  return idColumn(stations) ?? stations.columns.find((column) => tellsApart(column, stations.count));
}

/** The stations layout has a column for each row of the file. */
export function namedColumns(stations: Stations): Named {
  const ids = headingColumn(stations);
  return { rows: sequence(stations.count), idAt: (point) => ids?.at(point) || `point_${point}` };
}

/** An id that would head the columns of several stations. */
export function repeatedId(stations: Stations): string | undefined {
  const { rows, idAt } = namedColumns(stations);
  const seen = new Set<string>();
  const point = rows.find((own) => seen.add(idAt(own)).size <= own);
  return point === undefined ? undefined : idAt(point);
}

/** The scores layout has a row for each site. */
export function namedSites(stations: Stations): Named {
  const ids = idColumn(stations);
  const rows = sitesOf(stations, ids).firsts;
  return { rows, idAt: (site) => ids?.at(rows[site]) || `point ${site}` };
}

/** Such as "18700, Blindern (59.94, 10.72)". */
export function describeStation(stations: Stations, point: number, id: string): string {
  const { latitudes, longitudes } = stations;
  const name = nameColumn(stations)?.at(point);
  const position = Number.isNaN(latitudes[point]) ? 'no position' : `${latitudes[point]}, ${longitudes[point]}`;
  return `${id}${name && name !== id ? `, ${name}` : ''} (${position})`;
}
