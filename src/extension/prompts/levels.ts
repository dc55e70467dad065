import { distinct, groupBy } from '../../collections';
import type { Labels } from '../../dataset/labels';
import type { CatalogueHit, CatalogueLabel } from '../../search/catalogue';
import { levelChoicesOf } from '../../search/levelChoices';
import { literal } from '../plainText';
import { askToTick } from './tickList';

type Level = CatalogueHit['levels'][number];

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
  const choices = levelChoicesOf(labels);
  if (choices.all.length === 0) return [...ticked];
  const all = choices.all.map((level) => ({
    level,
    label: literal(level.text),
    description: literal(onMap[level.name] === level.value ? `${level.kind} · on the map` : level.kind),
  }));
  const first = all.filter(({ level }) =>
    ticked.some(({ name, value }) => name === level.name && value === level.value),
  );
  const shown = all.filter(({ level }) => onMap[level.name] === level.value);
  const chosen = await askToTick({
    title: 'Pick Points: the levels',
    placeholder: `${first.length > 0 ? 'Tick the levels, or none for all' : 'Enter for all levels, or tick some'}; or type them, such as 850 500`,
    items: distinct([...first, ...shown, ...all]),
    ticked: first,
    find: (text) => choices.typed(text).map((level) => all[choices.all.indexOf(level)]),
    meant(found, own) {
      // A bare number may be a level of several kinds, and a tick says which.
      const isOneNumber = found.every(({ level }) => level.value === found[0].level.value);
      return isOneNumber && found.some((item) => own.includes(item)) ? [] : found;
    },
  });
  return chosen?.map(({ level }) => level);
}
