import { claimNames } from '../collections';
import { quantityOf, type Quantity } from '../dataset/quantity';
import { conversionOf } from '../dataset/units';
import type { Work } from '../io/work';
import type { PickedArray } from '../pick/pickedArray';
import { byQuantity } from '../pick/quantities';
import type { ValueColumn } from './result';

function warnOfUnits(name: string, columns: ValueColumn[], work: Work): void {
  const metric = (quantity: Quantity): string | undefined => conversionOf(quantity, 'metric')?.units;
  const units = metric(columns[0].quantity);
  const canMerge = units !== undefined && columns.every(({ quantity }) => metric(quantity) === units);
  const each = columns.map((column) => `${column.name} in ${column.quantity.units || 'no units'}`).join(', ');
  const fault = `The files give ${name} different units, so they are kept apart: ${each}`;
  if (canMerge) work.warn(`${fault}; convert them to have one series.`, { remedy: { units: 'metric' } });
  else work.warn(`${fault}.`);
}

/** A column for each quantity; files that give it other units get their own, so that no column mixes units. */
export function assignColumns(
  arrays: readonly PickedArray[],
  work: Work,
): { values: ValueColumn[]; columnOf: Map<PickedArray, number> } {
  const values: ValueColumn[] = [];
  const columnOf = new Map<PickedArray, number>();
  const quantities = [...byQuantity(arrays)];
  const wanted = quantities.flatMap(([, groups]) => groups.map(([{ quantity }]) => quantity.name));
  const names = claimNames(wanted, new Set());
  for (const [name, groups] of quantities) {
    for (const alike of groups) {
      for (const array of alike) columnOf.set(array, values.length);
      values.push({ name: names[values.length], quantity: quantityOf(alike[0].quantity) });
    }
    if (groups.length > 1) warnOfUnits(name, values.slice(-groups.length), work);
  }
  return { values, columnOf };
}
