import { groupBy, memo, sequence } from '../../collections';
import type { Dataset, Field, Variable } from '../../dataset/dataset';
import { entriesOf, gatherAxes, toLines, type Entries } from '../../dataset/join';

/** For each field of a variable, the other component of its wind: an index into `variables`, or -1, and a field. */
export interface Partners extends Entries {
  variables: Variable[];
}

/** Among several files with the same labels, such as members, only the file's name tells which belongs with which. */
function partnerAmong<One extends Field>(field: One, own: One[], others: One[]): One | undefined {
  const fileOf = (one: Field): string => one.variable.fileOf(one.field);
  const isBeside = (one: Field): boolean => fileOf(one) === fileOf(field);
  if (others.some(isBeside)) return others.filter(isBeside)[own.filter(isBeside).indexOf(field)];
  const namesakes = others.filter(
    (other) => fileOf(other) === fileOf(field).replaceAll(field.variable.name, other.variable.name),
  );
  return namesakes.length === 1 ? namesakes[0] : undefined;
}

/** Joins all fields of one name with all of the other, by their labels. */
function pairUp(own: Variable[], others: Variable[]): Map<Variable, Partners> {
  const all = [...own, ...others];
  const entries = entriesOf(all.map(({ count }) => ({ fields: sequence(count) })));
  const { owners, fields } = entries;
  const axes = gatherAxes(
    all.map((variable) => variable.axes),
    entries,
  );
  const { count, order, starts } = toLines(axes, fields.length);
  const partners = own.map((variable): Partners => ({
    variables: others,
    owners: new Int32Array(variable.count).fill(-1),
    fields: new Int32Array(variable.count),
  }));
  const isOwn = (entry: number): boolean => owners[entry] < own.length;
  const marry = (entry: number, other: number): void => {
    partners[owners[entry]].owners[fields[entry]] = owners[other] - own.length;
    partners[owners[entry]].fields[fields[entry]] = fields[other];
  };
  for (let line = 0; line < count; line++) {
    const [first, end] = [starts[line], starts[line + 1]];
    if (end - first === 2 && isOwn(order[first]) && !isOwn(order[first + 1])) marry(order[first], order[first + 1]);
    else if (end - first > 2) {
      const twins = Array.from(order.subarray(first, end), (entry) => ({
        entry,
        variable: all[owners[entry]],
        field: fields[entry],
      }));
      const [mine, theirs] = [true, false].map((side) => twins.filter(({ entry }) => isOwn(entry) === side));
      for (const field of mine) {
        const partner = partnerAmong(field, mine, theirs);
        if (partner) marry(field.entry, partner.entry);
      }
    }
  }
  return new Map(own.map((variable, index) => [variable, partners[index]]));
}

/** Finds the other component of a wind, in the same file or, as climate archives keep them, in another. */
export class WindPairs {
  private readonly byName: Map<string, Variable[]>;
  private readonly known = new Map<string, Map<Variable, Partners>>();

  constructor(private readonly datasets: readonly Dataset[]) {
    this.byName = groupBy(
      datasets.flatMap(({ variables }) => variables),
      ({ name }) => name,
    );
  }

  partnersOf(variable: Variable): Partners | undefined {
    const names = [variable.name, variable.meaning.wind?.partner ?? ''];
    const isProfile = !this.byName.get(variable.name)?.includes(variable);
    const named = (name: string): Variable[] => {
      const profiles = isProfile ? this.datasets.flatMap((dataset) => dataset.profiles ?? []) : [];
      const own = profiles.filter((profile) => profile.name === name);
      return own.length > 0 ? own : (this.byName.get(name) ?? []);
    };
    const pair = (): Map<Variable, Partners> => pairUp(named(names[0]), named(names[1]));
    return memo(this.known, JSON.stringify([names, isProfile]), pair).get(variable);
  }
}
