import { distinct } from '../collections';
import type { Dataset, Field, Variable } from '../dataset/dataset';
import { compareLabels } from '../dataset/labels';
import { MissingPositionsError } from '../dataset/missingPositions';
import { counted, InputError, listed } from '../errors';
import type { Work } from '../io/work';
import { LabelFilter } from './labelFilter';
import { searchPattern, type PickOptions } from './options';

export function nameOfAll(datasets: readonly Dataset[]): string {
  return datasets.length === 1
    ? datasets[0].name
    : `${datasets[0].name} and ${counted(datasets.length - 1, 'other file')}`;
}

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

function namedVariables(datasets: readonly Dataset[], names: string[], work: Work): Variable[] {
  return distinct(names).flatMap((name) => {
    // A bare name stands for all its namesakes where none of them kept it.
    const found = datasets.map(({ variables }) => {
      const exact = variables.filter((variable) => variable.name === name);
      return exact.length > 0 ? exact : variables.filter(({ baseName }) => baseName === name);
    });
    const all = found.flat();
    const [refusal] = all.flatMap((variable) => variable.refusal ?? []);
    if (all.length === 0) throw noSuchVariable(name, datasets);
    if (refusal && all.every((variable) => variable.refusal)) throw refusal;
    for (const variable of all) if (variable.refusal) work.lack(variable.refusal.message);
    const without = datasets.filter((_, index) => found[index].length === 0).map((dataset) => dataset.name);
    if (without.length > 0) work.warn(`There is no variable "${name}" in ${listed(without, 3)}.`);
    return all.filter((variable) => !variable.refusal);
  });
}

function everyVariable(datasets: readonly Dataset[], work: Work): Variable[] {
  const unusable = datasets
    .filter(({ variables }) => variables.every(({ refusal }) => refusal))
    .map(({ name, variables }) => {
      // The variable with the most dimensions is the likeliest to be the data.
      const refusals = [...variables]
        .sort((a, b) => b.dimensions.length - a.dimensions.length)
        .flatMap(({ refusal }) => refusal ?? []);
      return (
        refusals.find((refusal) => refusal instanceof MissingPositionsError) ??
        refusals[0] ??
        new InputError(`${name} has no variables; choose another file.`)
      );
    });
  if (unusable.length === datasets.length) throw unusable[0];
  for (const { message } of unusable) work.lack(message);
  const all = datasets.flatMap(({ variables }) => variables);
  for (const { refusal, isLoss } of all) if (refusal && isLoss) work.lack(refusal.message);
  return all.filter(({ refusal }) => !refusal);
}

function filterByLabels(fields: Field[], selections: string[], where: string, work: Work): Field[] {
  const filter = new LabelFilter(selections);
  const labels = fields.map((field) => field.labels);
  for (const [name, alternatives] of filter.terms) {
    const values = distinct(labels.flatMap((own) => (Object.hasOwn(own, name) ? (own[name] ?? []) : []))).sort(
      compareLabels,
    );
    if (values.length === 0) {
      const names = distinct(labels.flatMap(Object.keys));
      throw new InputError(
        `The chosen fields of ${where} have no label "${name}"; ${names.length > 0 ? `select by ${listed(names, 12)}` : 'leave out the selection'}.`,
      );
    }
    const isDate = /^-?\d{4,}-\d\d-\d\dT/.test(String(values[0]));
    const otherwiseDated = fields.find(
      (_, index) =>
        isDate && labels[index][name] === undefined && /\d-\d\d-\d\dT/.test(String(Object.values(labels[index]))),
    );
    if (otherwiseDated)
      work.warn(
        `The fields of ${otherwiseDated.file} have dates under another label than ${name}, so the selection kept them all.`,
      );
    const unmet = alternatives.filter(({ test }) => !values.some(test)).map(({ text }) => text);
    const message = `No chosen field of ${where} has ${name} = ${unmet.join(', ')}; choose from ${listed(values, 12)}.`;
    if (unmet.length === alternatives.length) throw new InputError(message);
    if (unmet.length > 0) work.lack(message);
  }
  return fields.filter((_, index) => filter.passes(labels[index]));
}

/** What `--search` matches: the inventory's line, or in formats without one the variable's names. */
function searchText({ inventory, variable }: Field): string {
  return inventory ?? `:${variable.name}:${variable.longName}:`;
}

/** The fields that the options ask for, in the order of their variables. */
export function selectFields(
  datasets: readonly Dataset[],
  { variables: names, search, select }: PickOptions,
  work: Work,
): Field[] {
  const where = nameOfAll(datasets);
  const variables = distinct(names?.length ? namedVariables(datasets, names, work) : everyVariable(datasets, work));
  let fields = variables.flatMap((variable) => variable.fields());
  if (search) {
    const pattern = searchPattern(search);
    const example = fields[0] && searchText(fields[0]);
    fields = fields.filter((field) => pattern.test(searchText(field)));
    if (example && fields.length === 0)
      throw new InputError(`The search "${search}" matches no field of ${where}; its lines look like ${example}`);
  }
  if (select?.length) fields = filterByLabels(fields, select, where, work);
  if (fields.length === 0)
    throw new InputError(`No field of ${where} is left to pick; choose other variables, or widen the selection.`);
  const left = new Set(fields.map(({ variable }) => variable.name));
  const lost = distinct(variables.map(({ name }) => name)).filter((name) => names?.includes(name) && !left.has(name));
  if (lost.length > 0) work.lack(`No field of ${listed(lost)} matches the selection.`);
  return fields;
}
