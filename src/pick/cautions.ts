import { distinct, groupBy } from '../collections';
import type { Selection } from '../dataset/dataset';
import { listed, nameOfAll } from '../errors';
import type { Work } from '../io/work';

/** Says each caution of the chosen variables once, with all that it is about. */
export function sayCautions(selections: readonly Selection[], work: Work): void {
  const all = selections.flatMap(({ variable, fields }) =>
    variable.cautions.map((caution) => ({ caution, name: variable.name, file: variable.fileOf(fields[0]) })),
  );
  for (const [caution, own] of groupBy(all, (entry) => entry.caution)) {
    const files = distinct(own.map(({ file }) => file)).map((name) => ({ name }));
    work.warn(`${listed(distinct(own.map(({ name }) => name)), 6)} in ${nameOfAll(files)}: ${caution}.`);
  }
}
