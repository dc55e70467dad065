/** The levels that a pick can be asked for, in words, and those that typed text means. */
import { distinct } from '../collections';
import { findTyped } from '../views/typedLabel';
import { labelName, labelText } from '../views/words';
import type { CatalogueLabel } from './catalogue';

export interface LevelChoice {
  name: string;
  value: number;
  /** Such as `500 hPa`, and `pressure`. */
  text: string;
  kind: string;
}

/** A number with its units, if it has any. */
const TYPED_LEVEL = /-?[\d.]+ ?[a-z]*/gi;

/** Pressures run from the ground up. */
export function levelChoicesOf(labels: readonly CatalogueLabel[]): {
  all: LevelChoice[];
  typed(text: string): LevelChoice[];
} {
  const kinds = labels.filter(({ isLevel, count, values }) => isLevel && values.length === count);
  const groups = kinds.map((label) => {
    const axis = { ...label, stride: 1, codes: Float64Array.from(label.values, Number) };
    const kind = labelName(label, kinds);
    return {
      axis,
      choices: Array.from(axis.codes, (value) => ({ name: label.name, value, text: labelText(label, value), kind })),
    };
  });
  const exactly = (text: string): LevelChoice[] =>
    groups.flatMap(({ axis, choices }) => {
      const found = findTyped(axis, text);
      return 'place' in found && found.isExact ? choices[found.place] : [];
    });
  return {
    all: groups.flatMap(({ axis, choices }) => (axis.role === 'pressure' ? choices.toReversed() : choices)),
    typed(text) {
      const each = (text.match(TYPED_LEVEL) ?? []).map(exactly);
      // One level that is not there must not be lost among others that are.
      return each.every(({ length }) => length > 0) ? distinct(each.flat()) : [];
    },
  };
}
