import type * as vscode from 'vscode';
import { distinct, groupBy } from '../../collections';
import type { Labels } from '../../dataset/labels';
import type { CatalogueHit, CatalogueLabel } from '../../engine/catalogue';
import { findTyped } from '../../views/typedLabel';
import { labelName, labelText } from '../../views/words';
import { literal } from './quickPick';
import { askToTick } from './tickList';

type Level = CatalogueHit['levels'][number];

interface LevelItem extends vscode.QuickPickItem {
  level?: Level;
}

/** A number with its units, if it has any. */
const TYPED_LEVEL = /-?[\d.]+ ?[a-z]*/gi;

/** The terms of a selection that name the levels. */
export function levelTerms(levels: readonly Level[]): string[] {
  return [...groupBy(levels, ({ name }) => name)].map(
    ([name, own]) => `${name}=${distinct(own.map(({ value }) => value)).join()}`,
  );
}

/** Asks only where there are several. Resolves to none for all of them, or to undefined if the user gives up. */
export async function askForLevels(
  labels: readonly CatalogueLabel[],
  ticked: readonly Level[],
  onMap: Labels = {},
): Promise<Level[] | undefined> {
  const kinds = labels.filter(({ isLevel, count, values }) => isLevel && values.length === count);
  if (kinds.length === 0) return [...ticked];
  const groups = kinds.map((kind) => {
    const { name, values } = kind;
    const title = labelName(kind, kinds);
    const items = values.map((value): LevelItem => ({
      label: literal(labelText(kind, value)),
      description: literal(onMap[name] === value ? `${title} · on the map` : title),
      level: { name, value: Number(value) },
    }));
    return { items, axis: { ...kind, stride: 1, codes: Float64Array.from(values, Number) } };
  });
  const all = groups.flatMap(({ items, axis }) => (axis.role === 'pressure' ? items.toReversed() : items));
  const first = all.filter(({ level }) =>
    ticked.some(({ name, value }) => name === level?.name && value === level.value),
  );
  const shown = all.filter(({ level }) => level && onMap[level.name] === level.value);
  const exactly = (text: string): LevelItem[] =>
    groups.flatMap(({ items, axis }) => {
      const found = findTyped(axis, text);
      return 'place' in found && found.isExact ? items[found.place] : [];
    });
  const chosen = await askToTick({
    title: 'Pick Points: the levels',
    placeholder: `${first.length > 0 ? 'Tick the levels, or none for all' : 'Enter for all levels, or tick some'}; or type them, such as 850 500`,
    items: distinct([...first, ...shown, ...all]),
    ticked: first,
    find(text) {
      const each = (text.match(TYPED_LEVEL) ?? []).map(exactly);
      // One level that is not there must not be lost among others that are.
      return each.every(({ length }) => length > 0) ? distinct(each.flat()) : [];
    },
    // A bare number may be a level of several kinds, and a tick says which.
    meant: (found, own) =>
      found.every(({ level }) => level?.value === found[0].level?.value) && found.some((item) => own.includes(item))
        ? []
        : found,
  });
  return chosen?.flatMap(({ level }) => level ?? []);
}
