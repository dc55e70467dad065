import { claimName, groupBy } from '../collections';
import { quantityOf, type Quantity } from '../dataset/quantity';
import { areSameUnits, conversionOf } from '../dataset/units';
import type { Work } from '../io/work';
import type { PickedArray } from '../pick/pickedArray';
import type { ValueColumn } from './result';

/** Arrays in the same units, however they spell them. */
function byUnits(arrays: PickedArray[]): PickedArray[][] {
  const groups: PickedArray[][] = [];
  for (const array of arrays) {
    const group = groups.find(([{ quantity }]) => areSameUnits(quantity.units, array.quantity.units));
    if (group) group.push(array);
    else groups.push([array]);
  }
  return groups;
}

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
  const taken = new Set<string>();
  const names = new Set(arrays.map(({ quantity }) => quantity.name));
  const headingOf = ({ quantity: { name }, variable }: PickedArray): string =>
    name === variable.name && variable.sameAs && names.has(variable.sameAs) ? variable.sameAs : name;
  for (const [name, namesakes] of groupBy(arrays, headingOf)) {
    const groups = byUnits(namesakes);
    for (const alike of groups) {
      for (const array of alike) columnOf.set(array, values.length);
      values.push({ name: claimName(alike[0].quantity.name, taken), quantity: quantityOf(alike[0].quantity) });
    }
    if (groups.length > 1) warnOfUnits(name, values.slice(-groups.length), work);
  }
  return { values, columnOf };
}
