import { namesIn } from '../../dataset/categories';
import type { Meaning } from '../../dataset/quantity';
import { leafName, numbers, text, type RawFile, type RawVariable } from '../raw/file';
import { wrfNames } from '../wrf/classes';

/** CF section 3.5: a value is one of `flag_values`, or has the bits of several `flag_masks`, or both. */
export function categoryNames(file: RawFile, variable: RawVariable): Meaning['nameOf'] {
  const meanings = text(variable, 'flag_meanings').split(/\s+/).filter(Boolean);
  const [values, masks] = [numbers(variable, 'flag_values'), numbers(variable, 'flag_masks')];
  // Lists of other lengths cannot be matched up without guessing.
  if (meanings.length === 0 || [values, masks].some(({ length }) => length > 0 && length !== meanings.length))
    return wrfNames(file, leafName(variable)) ?? namesIn(text(variable, 'units'));
  const has = (value: number, flag: number): boolean => {
    if (masks.length === 0) return value === values[flag];
    return values.length === 0 ? (value & masks[flag]) !== 0 : (value & masks[flag]) === (values[flag] | 0);
  };
  return (value) =>
    meanings
      .filter((_, flag) => has(value, flag))
      .join(', ')
      .replaceAll('_', ' ') || undefined;
}
