import { distinct, sequence } from '../collections';
import { oneOfEachHome, type Dataset, type Variable } from '../dataset/dataset';
import { InputError, listed, nameOfAll } from '../errors';
import type { Work } from '../io/work';
import type { PickOptions } from '../options/options';
import { termsOf } from './labelFilter';
import { levelsBetween, NamedLevels } from './namedLevels';

function noSuchVariable(name: string, datasets: readonly Dataset[]): InputError {
  const usable = datasets.flatMap(({ variables }) => variables).filter(({ refusal }) => !refusal);
  const lower = name.toLowerCase();
  const same = usable.filter((own) =>
    [own.name, String(own.attributes.abbreviation)].some((known) => known.toLowerCase() === lower),
  );
  const alike = usable.filter((own) => own.name.toLowerCase().startsWith(lower));
  const names = (variables: Variable[]): string => listed(distinct(variables.map((own) => own.name)), 12);
  const refusal = (advice: string): InputError =>
    new InputError(`There is no variable "${name}" in ${nameOfAll(datasets)}; ${advice}.`);
  if (same.length > 0) return refusal(`here it is called ${names(same)}`);
  if (alike.length > 0) return refusal(`perhaps you mean ${names(alike)}`);
  return refusal(usable.length > 0 ? `choose from ${names(usable)}` : 'it has none on a grid');
}

function filesOf(variable: Variable): string[] {
  if (variable.hasOneHome && variable.count > 0) return [variable.fileOf(0)];
  return oneOfEachHome({ variable, fields: sequence(variable.count) }).map(({ field }) => variable.fileOf(field));
}

const countFiles = (variables: readonly Variable[]): number => new Set(variables.flatMap(filesOf)).size;

/** Whether two files have different variables of the same times, as ERA5's instants and totals come. Each lists its own by name. */
function complement(own: Variable[][], other: Variable[][]): boolean {
  if (own.some((variables, index) => variables.length > 0 && other[index].length > 0)) return false;
  const [dates, others] = [own, other].map((named) => named.flat()[0]?.timing.valid?.codes);
  return dates !== undefined && dates.length === others?.length && dates.every((date, i) => date === others[i]);
}

/** A bare name stands for all its namesakes where none of them kept it. */
function namedIn({ variables }: Dataset, name: string): Variable[] {
  const exact = variables.filter((variable) => variable.name === name || variable.sameAs === name);
  return exact.length > 0 ? exact : variables.filter(({ aliases }) => aliases.includes(name));
}

/** A file that has the quantity only under a longer name would add nothing to the result. */
function warnOfIdleFiles(dataset: Dataset, name: string, chosen: Variable[], work: Work): void {
  const others = dataset.variables.filter((variable) => variable.aliases.includes(name) && !chosen.includes(variable));
  if (others.length === 0) return;
  const used = new Set(chosen.flatMap(filesOf));
  for (const other of others) {
    const idle = filesOf(other).filter((file) => !used.has(file));
    if (idle.length > 0)
      work.warn(
        `There is no ${name} in ${listed(distinct(idle), 3)}, but there is ${other.name}; name it too to have it.`,
      );
  }
}

/** The variables that some names stand for, given the selection that will be made of them. */
export function namedVariables(
  datasets: readonly Dataset[],
  given: readonly string[],
  options: PickOptions,
  work: Work,
): Variable[] {
  const names = distinct(given);
  const terms = termsOf(options.select ?? []);
  const inEach = datasets.map((dataset) => {
    const named = names.map((name) => namedIn(dataset, name));
    const levels = new NamedLevels(dataset, terms, named.flat());
    const found = names.map(
      (name, index) => levelsBetween(dataset, name, named[index], options) ?? levels.variablesFor(name, named[index]),
    );
    for (const name of names) warnOfIdleFiles(dataset, name, [...named.flat(), ...found.flat()], work);
    return found;
  });
  return names.flatMap((name, index) => {
    const found = inEach.map((own) => own[index]);
    const all = found.flat();
    const [refusal] = all.flatMap((variable) => variable.refusal ?? []);
    if (all.length === 0) throw noSuchVariable(name, datasets);
    if (refusal && all.every((variable) => variable.refusal)) throw refusal;
    for (const variable of all) if (variable.refusal) work.lack(variable.refusal);
    const isPaired = (own: number): boolean =>
      inEach.some((other) => other[index].length > 0 && complement(inEach[own], other));
    const without = datasets.filter((_, own) => found[own].length === 0 && !isPaired(own)).map(({ name }) => name);
    if (without.length > 0) {
      const own = found.reduce((count, variables) => count + countFiles(variables), 0);
      const total = datasets.reduce((count, dataset) => count + (countFiles(dataset.variables) || 1), 0);
      work.warn(
        `${name} is in ${own} of the ${total} files, and is picked from there; it is not in ${listed(without, 3)}.`,
      );
    }
    return all.filter((variable) => !variable.refusal);
  });
}
