import { withDigits } from '../../src/views/words';
import { withUnits } from '../shared/format';

/** A value under the pointer or at a station. A code or a category goes by its meaning. */
export function valueText(value: number | undefined, units: string, meaning?: string): string {
  if (value === undefined || Number.isNaN(value)) return 'no value';
  return meaning ? `${meaning} (code ${withDigits(value)})` : withUnits(withDigits(value), units);
}
