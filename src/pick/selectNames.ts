import { distinct, sequence } from '../collections';
import { findAxis } from '../dataset/axis';
import { oneOfEachHome, type Dataset, type Variable } from '../dataset/dataset';
import { InputError, listed, nameOfAll } from '../errors';
import type { Work } from '../io/work';

function noSuchVariable(name: string, datasets: readonly Dataset[]): InputError {
  const usable = datasets.flatMap(({ variables }) => variables).filter(({ refusal }) => !refusal);
  const lower = name.toLowerCase();
  const alike = usable.filter(
    (variable) =>
      variable.name.toLowerCase().startsWith(lower) || String(variable.attributes.abbreviation).toLowerCase() === lower,
  );
  const names = distinct((alike.length > 0 ? alike : usable).map((variable) => variable.name));
  return new InputError(
    `There is no variable "${name}" in ${nameOfAll(datasets)}; ${names.length > 0 ? `choose from ${listed(names, 12)}` : 'it has none on a grid'}.`,
  );
}

function filesOf(variable: Variable): string[] {
  return oneOfEachHome({ variable, fields: sequence(variable.count) }).map(({ field }) => variable.fileOf(field));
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

/**
 * Gives a name the levels that have names of their own, such as u10 for u, where levels are what is asked for: it has
 * several, or the selection names a kind of level. `labels` are those of the selection.
 */
function withNamedLevels(dataset: Dataset, name: string, found: Variable[], labels: readonly string[]): Variable[] {
  const levels = dataset.labels.filter(({ layout }) => layout === 'wide').map((label) => label.name);
  if (levels.length === 0) return found;
  if (found.length === 0) return dataset.profiles?.filter(({ aliases }) => aliases.includes(name)) ?? [];
  const isByLevel = ({ axes }: Variable): boolean =>
    labels.includes('level') ||
    levels.some((level) => (findAxis(axes, level)?.codes.length ?? 0) > (labels.includes(level) ? 0 : 1));
  return found.map(
    (variable) => (isByLevel(variable) && dataset.profiles?.find((own) => own.name === variable.name)) || variable,
  );
}

/** In a model's file `u` is on pressure levels. A selection of heights means its namesakes on those. */
function onLevels(dataset: Dataset, name: string, level: string): Variable[] {
  const isMeant = ({ aliases, axes }: Variable): boolean =>
    aliases.includes(name) && findAxis(axes, level) !== undefined;
  const profiles = dataset.profiles?.filter(isMeant) ?? [];
  return [
    ...profiles,
    ...dataset.variables.filter((own) => isMeant(own) && !profiles.some((profile) => profile.name === own.name)),
  ];
}

/** The variables that some names stand for. `labels` are those that the selection names. */
export function namedVariables(
  datasets: readonly Dataset[],
  given: readonly string[],
  labels: readonly string[],
  work: Work,
): Variable[] {
  const names = distinct(given);
  const named = names.map((name) => datasets.map((dataset) => namedIn(dataset, name)));
  const hasLabel = (label: string): boolean => named.flat(2).some(({ axes }) => findAxis(axes, label));
  const lacking = labels.filter((label) => !hasLabel(label));
  return names.flatMap((name, index) => {
    const found = datasets.map((dataset, own) => {
      const elsewhere = lacking.flatMap((label) => onLevels(dataset, name, label));
      if (elsewhere.length > 0 && dataset.profiles) return elsewhere;
      warnOfIdleFiles(dataset, name, named[index][own], work);
      return withNamedLevels(dataset, name, named[index][own], labels);
    });
    const all = found.flat();
    const [refusal] = all.flatMap((variable) => variable.refusal ?? []);
    if (all.length === 0) throw noSuchVariable(name, datasets);
    if (refusal && all.every((variable) => variable.refusal)) throw refusal;
    for (const variable of all) if (variable.refusal) work.lack(variable.refusal);
    const without = datasets.filter((_, own) => found[own].length === 0).map((dataset) => dataset.name);
    if (without.length > 0) work.warn(`There is no variable "${name}" in ${listed(without, 3)}.`);
    return all.filter((variable) => !variable.refusal);
  });
}
