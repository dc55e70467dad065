/** What the table calls its columns. An export keeps their names. */
import type { Column } from '../../table/result';
import { columnName, labelName } from '../words';

const OWN_COLUMNS = new Map([
  ['point', 'station number'],
  ['point_latitude', 'station latitude'],
  ['point_longitude', 'station longitude'],
  ['latitude', 'cell latitude'],
  ['longitude', 'cell longitude'],
  ['point_grid_distance', 'distance'],
  ['k', 'neighbour'],
]);

/** No two are the same: a station file's `time` beside the forecast's is the "station time". */
export function headingsOf(columns: readonly Column[]): string[] {
  const labels = columns.flatMap((column) => (column.kind === 'label' ? column.axis : []));
  const usual = columns.map((column) => {
    if (column.kind === 'label') return labelName(column.axis, labels);
    if (column.kind === 'value') return columnName(column.name);
    return OWN_COLUMNS.get(column.name) ?? column.name.replace(/^point_/, '');
  });
  const apart = (headings: string[], other: (column: Column, heading: string) => string): string[] => {
    const counts = new Map<string, number>();
    for (const heading of headings) counts.set(heading, (counts.get(heading) ?? 0) + 1);
    return headings.map((heading, index) => (counts.get(heading) === 1 ? heading : other(columns[index], heading)));
  };
  const ofStations = apart(usual, ({ kind }, heading) => (kind === 'station' ? `station ${heading}` : heading));
  return apart(ofStations, ({ name }) => name);
}
