import type { RawVariable } from '../../cf/raw/file';
import type { Attributes } from '../../dataset/dataset';

type Description = Pick<RawVariable, 'name' | 'shape' | 'dimensions' | 'attributes' | 'floatAttributes'>;

const MOST_REMEMBERED = 1000;
/** The latest description at each place in a file. */
const latest: (Description | undefined)[] = [];

function isSameList(a: ArrayLike<unknown>, b: ArrayLike<unknown>): boolean {
  let isSame = a.length === b.length;
  for (let i = 0; isSame && i < a.length; i++) isSame = Object.is(a[i], b[i]);
  return isSame;
}

function areSameAttributes(a: Attributes, b: Attributes): boolean {
  const names = Object.keys(a);
  if (!isSameList(names, Object.keys(b))) return false;
  for (let i = 0; i < names.length; i++) {
    const own = a[names[i]];
    const other = b[names[i]];
    if (typeof own === 'string' || typeof other === 'string' ? own !== other : !isSameList(own, other)) return false;
  }
  return true;
}

/** The files of a series describe their variables alike, and one copy serves them all. So nobody may change it. */
export function shareDescription(description: Description, place: number): Description {
  const known = latest[place];
  const isSame =
    known?.name === description.name &&
    isSameList(known.shape, description.shape) &&
    isSameList(known.dimensions, description.dimensions) &&
    isSameList(known.floatAttributes, description.floatAttributes) &&
    areSameAttributes(known.attributes, description.attributes);
  if (isSame) return known;
  if (place < MOST_REMEMBERED) latest[place] = description;
  return description;
}
