import { groupBy } from '../collections';
import { areSameUnits } from '../dataset/units';
import type { PickedArray } from './pickedArray';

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

/** The arrays of each quantity, from whichever files, by their units. Each inner list is one column, or one series. */
export function byQuantity(arrays: readonly PickedArray[]): Map<string, PickedArray[][]> {
  const names = new Set(arrays.map(({ quantity }) => quantity.name));
  const nameOf = ({ quantity: { name }, variable }: PickedArray): string =>
    name === variable.name && variable.sameAs && names.has(variable.sameAs) ? variable.sameAs : name;
  return new Map([...groupBy(arrays, nameOf)].map(([name, namesakes]) => [name, byUnits(namesakes)]));
}
