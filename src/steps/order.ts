import { InputError } from '../errors';
import type { PickedArray } from '../pick/pickedArray';

/** A step's arrays, with their columns in the order of the quantities that they came from. Those with no fields are left out. */
export function inOrderOf(before: readonly PickedArray[], after: PickedArray[]): PickedArray[] {
  const places = new Map<string, number>();
  before.forEach(({ quantity: { name } }, index) => places.set(name, places.get(name) ?? index));
  const placeOf = ({ quantity, variable }: PickedArray): number =>
    places.get(quantity.name) ?? places.get(variable.name) ?? before.length;
  const kept = after.filter(({ fields }) => fields.length > 0);
  if (kept.length === 0)
    throw new InputError('No field is left after the options for time; choose other fields or options.');
  return kept.sort((a, b) => placeOf(a) - placeOf(b));
}
