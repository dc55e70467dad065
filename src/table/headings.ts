import { claimName, distinct } from '../collections';
import type { Column, Result } from './result';

/** Those of all the column's cells; empty where it has none, or where they differ by row. */
export function unitsOf(column: Column): string {
  if (column.kind === 'station') return column.typed?.units ?? column.units;
  const all = column.kind === 'value' && column.rowUnits ? distinct(column.rowUnits) : [column.units];
  return all.length === 1 ? all[0] : '';
}

/** `t2m (°C)`. GRIB's tables give some units brackets of their own, as in `(0 - 1)`. */
export function heading(name: string, units: string): string {
  return units ? `${name} (${units.replace(/^\(([^()]*)\)$/, '$1')})` : name;
}

/** Mapping programs find a position by its bare name. */
export function headingUnitsOf(column: Column): string {
  return 'partOf' in column && column.units === '°' ? '' : unitsOf(column);
}

export function withUnitsInNames({ schema, batches }: Result): Result {
  const taken = new Set<string>();
  const columns = schema.columns.map((column) => ({
    ...column,
    name: claimName(heading(column.name, headingUnitsOf(column)), taken),
  }));
  return { schema: { ...schema, columns }, batches };
}
