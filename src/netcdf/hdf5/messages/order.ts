import { DamagedError } from '../../../errors';

interface Listed {
  name: string;
  creationOrder: number;
}

const byCreation = (a: Listed, b: Listed): number => a.creationOrder - b.creationOrder;
const byName = (a: Listed, b: Listed): number => (a.name < b.name ? -1 : a.name > b.name ? 1 : 0);

/** Sorts links or attributes as HDF5 lists them: in the order of their creation where that is indexed, else by name. */
export function sortAsListed<Item extends Listed>(items: Item[], isOrderIndexed: boolean): Item[] {
  const compare = isOrderIndexed ? byCreation : byName;
  let isSorted = true;
  for (let i = 1; i < items.length && isSorted; i++) isSorted = compare(items[i - 1], items[i]) < 0;
  if (isSorted) return items;
  items.sort(compare);
  for (let i = 1; i < items.length; i++)
    if (items[i - 1].name === items[i].name) throw new DamagedError(`it lists ${items[i].name} twice`);
  return items;
}
