import type { PickOptions } from '../../src/options/options';
import type { Traits } from '../../src/options/traits';

/** What a control needs of the pick. Each change runs it again. */
export interface Form {
  options: PickOptions;
  traits: Traits;
  onChange(changes: PickOptions, encoding?: string): void;
}
