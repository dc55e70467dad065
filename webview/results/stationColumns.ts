import type { ColumnSummary } from '../../src/views/result/columns';

/** Where the stations are columns, a word that names some of them keeps those columns, and the other words filter the rows. */
export function splitFilter(
  filter: string,
  all: ColumnSummary[],
  columns: number[],
): { ofRows: string; columns: number[] } {
  const names = ({ name, station }: ColumnSummary, word: string): boolean =>
    station !== undefined && `${name} ${station.name}`.toLowerCase().includes(word);
  const words = filter.toLowerCase().split(/\s+/).filter(Boolean);
  const ofColumns = words.filter((word) => all.some((column) => names(column, word)));
  if (ofColumns.length === 0) return { ofRows: filter, columns };
  return {
    ofRows: words.filter((word) => !ofColumns.includes(word)).join(' '),
    columns: columns.filter((index) => !all[index].station || ofColumns.every((word) => names(all[index], word))),
  };
}
