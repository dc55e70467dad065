/** A pick of some variables at some levels, which loses none of the variables. */
import { keep } from '../collections';
import { codeAt, findAxis } from '../dataset/axis';
import type { Dataset, Selection } from '../dataset/dataset';
import { InputError } from '../errors';
import { Work } from '../io/work';
import { splitSelection } from '../options/check';
import { termsOf } from '../pick/labelFilter';
import { select } from '../pick/select';
import { isLevelAxis } from './byLabels';
import { express, type FieldOptions } from './express';

/** A variable that has none of the levels keeps those that it has. */
function narrowed({ variable, fields }: Selection, levels: readonly string[]): Selection {
  let left = fields;
  for (const [name, terms] of termsOf(levels)) {
    const axis = findAxis(variable.axes, name);
    if (!axis) continue;
    const tests = terms.map((term) => term.on(axis));
    const kept = keep(left, (field) => tests.some((test) => test(codeAt(axis, field))));
    if (kept.length > 0) left = kept;
  }
  return { variable, fields: left };
}

/** As `--sel` it would drop a 2 m temperature beside winds at 80 m. A term for a label that the variables lack goes. */
export function atLevels(datasets: readonly Dataset[], variables: string[], terms: readonly string[]): FieldOptions {
  if (terms.length === 0) return { variables };
  try {
    const axes = select(datasets, { variables }, new Work()).flatMap(({ variable }) => variable.axes);
    const ofKind = (isLevel: boolean): string[] =>
      terms.filter((term) => {
        const axis = findAxis(axes, splitSelection(term).name);
        return axis && isLevelAxis(axis) === isLevel;
      });
    const [levels, others] = [ofKind(true), ofKind(false)];
    const all = select(datasets, { variables, select: others }, new Work());
    const wanted = all.map((selection) => narrowed(selection, levels));
    // Where each file has one level, it is files that are left out, and not a variable's fields.
    const hasLevel = ({ variable }: Selection): boolean =>
      [...termsOf(levels)].some(([name, own]) => {
        const axis = findAxis(variable.axes, name);
        return axis && own.some((term) => axis.codes.some(term.on(axis)));
      });
    const withLevel = new Set(wanted.filter(hasLevel).map(({ variable }) => variable.name));
    const left = wanted.filter((own) => hasLevel(own) || !withLevel.has(own.variable.name));
    if (left.length === all.length && left.every(({ fields }, index) => fields.length === all[index].fields.length))
      return { variables, select: others.length > 0 ? others : undefined };
    return express(datasets, left, { variables, select: [...others, ...levels] }).options;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    // The pick says what is wrong, beside the controls that mend it.
    return { variables, select: [...terms] };
  }
}
