import { distinct, keep, memo, sequence } from '../collections';
import type { Dataset, Field, Selection, Variable } from '../dataset/dataset';
import { MissingPositionsError } from '../dataset/missingPositions';
import { InputError, listed, nameOfAll } from '../errors';
import type { Work } from '../io/work';
import { searchPattern } from '../options/check';
import type { PickOptions } from '../options/options';
import { selectByLabels } from './selectLabels';
import { namedVariables } from './selectNames';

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
  for (const refusal of unusable) work.lack(refusal);
  const all = datasets.flatMap(({ variables }) => variables);
  for (const { refusal, isLoss } of all) if (refusal && isLoss) work.lack(refusal);
  return all.filter(({ refusal }) => !refusal);
}

/** What a search matches: the inventory's line, or in formats without one the variable's names. */
function searchText({ variable, field }: Field): string {
  return variable.lineOf?.(field) ?? `:${variable.name}:${variable.longName}:`;
}

function searched(selections: Selection[], search: string, where: string): Selection[] {
  const pattern = searchPattern(search);
  const found = selections.flatMap(({ variable, fields }) => {
    const isMatch = (field: number): boolean => {
      const line = searchText({ variable, field });
      const listed = variable.listedAs?.(field, line);
      return pattern.test(line) || (listed !== undefined && pattern.test(listed));
    };
    if (!variable.lineOf) return isMatch(0) ? { variable, fields } : [];
    return { variable, fields: keep(fields, isMatch) };
  });
  if (selections.length === 0 || found.some(hasFields)) return found.filter(hasFields);
  const example = searchText({ variable: selections[0].variable, field: 0 });
  throw new InputError(`The search "${search}" matches no field of ${where}; its lines look like ${example}`);
}

function hasFields({ fields }: Selection): boolean {
  return fields.length > 0;
}

/** The fields that the options ask for, in the order of their variables, and only of any `members` given. */
export function select(
  datasets: readonly Dataset[],
  options: PickOptions,
  work: Work,
  members?: readonly number[],
): Selection[] {
  const { variables: names = [], search } = options;
  const where = nameOfAll(datasets);
  const variables = distinct(
    names.length > 0 ? namedVariables(datasets, names, options, work) : everyVariable(datasets, work),
  );
  // Variables with the same axes get the very same list of fields, by which they are later known to go together.
  const everyField = new Map<number, Int32Array>();
  const wholly = (variable: Variable): Selection => ({
    variable,
    fields: memo(everyField, variable.count, () => sequence(variable.count)),
  });
  let selections = variables.map(wholly).filter(hasFields);
  if (search) selections = searched(selections, search, where);
  if (members) selections = selectByLabels(selections, [`number=${members.join(',')}`], where, work).filter(hasFields);
  if (options.select?.length) selections = selectByLabels(selections, options.select, where, work).filter(hasFields);
  if (selections.length === 0)
    throw new InputError(`No field of ${where} is left to pick; choose other variables, or widen the selection.`);
  const left = new Set(selections.flatMap(({ variable: { name, sameAs } }) => [name, sameAs]));
  const lost = distinct(variables.map(({ name }) => name)).filter((name) => names.includes(name) && !left.has(name));
  if (lost.length > 0) work.lack(`No field of ${listed(lost)} matches the selection.`);
  return selections;
}
