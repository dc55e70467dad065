/** Stations that a program or a command gives one by one. Each keeps its place, whatever it holds. */
import type { StationOptions } from '../options/options';
import { collectStations } from './collect';
import { findHeader, unclearColumns } from './header';
import type { Rows, Stations } from './stations';

/** Columns of one length by their names, with `latitude` and `longitude` among them. */
export type StationList = readonly (readonly [name: string, cells: readonly (string | number)[]])[];

function rowsOf(list: StationList): Rows {
  let point = -1;
  return {
    areAllStations: true,
    lineWord: 'point',
    next: () => ++point < list[0][1].length,
    get line() {
      return point;
    },
    length: list.length,
    cell: (index) => String(list[index]?.[1][point] ?? '').trim(),
    number(index) {
      const cell = list[index][1][point];
      return typeof cell === 'number' ? cell : NaN;
    },
  };
}

export function readList(name: string, list: StationList, options: StationOptions): Stations {
  const headings = [{ line: 1, cells: list.map(([heading]) => heading) }];
  const { latitudeColumn = 'latitude', longitudeColumn = 'longitude' } = options;
  const header = findHeader(headings, { latitudeColumn, longitudeColumn });
  if (!header) throw unclearColumns(name, [headings], options);
  return collectStations(name, rowsOf(list), { ...header, line: -1 });
}
