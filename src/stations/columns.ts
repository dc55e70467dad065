import { InputError, listed } from '../errors';
import type { Stations } from './stations';
import type { TextColumn } from './textColumn';

/** By its heading in the file or in the result, in any case. */
export function findColumn({ columns }: Stations, name: string): TextColumn | undefined {
  return (
    columns.find((own) => own.name === name) ??
    columns.find((own) => [own.name, `point_${own.name}`].some((form) => form.toLowerCase() === name.toLowerCase()))
  );
}

/** `what` says what it should hold, as in "times". */
export function columnOf(stations: Stations, name: string, what: string): TextColumn {
  const column = findColumn(stations, name);
  if (column) return column;
  const names = stations.columns.map((own) => own.name);
  throw new InputError(
    `${stations.name} has no column "${name}" of ${what}; ${names.length > 0 ? `choose from ${listed(names)}` : 'add one'}.`,
  );
}
