import { sequence } from '../../collections';
import type { Inventory } from '../../dataset/dataset';
import { entriesOf, toLines, type Entries } from '../../dataset/join';
import type { Records } from '../scan/records';
import type { GribVariable } from './variable';

/** By the numbers of their messages, which start again in each file. */
export function inventoryOf(records: Records, variables: readonly GribVariable[]): Inventory {
  let listed: (Entries & { order: Int32Array }) | undefined;
  const list = (): NonNullable<typeof listed> => {
    const entries = entriesOf(variables.map(({ count }) => ({ fields: sequence(count) })));
    const keyOf = (column: Int32Array): { codes: Float64Array } => ({
      codes: new Float64Array(records.count).map(
        (_, i) => column[variables[entries.owners[i]].recordOf(entries.fields[i])],
      ),
    });
    return {
      ...entries,
      order: toLines([keyOf(records.columns.number), keyOf(records.columns.part)], records.count).order,
    };
  };
  return {
    count: records.count,
    at(index) {
      const { owners, fields, order } = (listed ??= list());
      return { variable: variables[owners[order[index]]], field: fields[order[index]] };
    },
  };
}
