import { distinct, groupBy } from '../collections';
import { distinctCodes, labelOf } from '../dataset/axis';
import type { Dataset } from '../dataset/dataset';
import { entriesOf, gatherAxes } from '../dataset/join';
import type { Label } from '../dataset/labels';
import { MissingPositionsError } from '../dataset/missingPositions';
import { InputError } from '../errors';
import type { Work } from '../io/work';
import { chosen, type PickOptions } from '../options/options';
import { select } from '../pick/select';

/** What can be chosen from some files, for the prompts and the options form. */
export interface Catalogue {
  variables: { name: string; longName: string; units: string; fields: number; abbreviation?: string }[];
  /** The labels that have several values, among the given variables' fields. `values` has all, or the first and the last. */
  labels: { name: string; units: string; count: number; values: Label[] }[];
}

/** A longer list of values is typed, not chosen from. */
const MOST_LISTED = 300;

/** Throws where nothing can be picked, as the pick itself would. The options narrow the labels, not the variables. */
export async function catalogueOf(datasets: readonly Dataset[], options: PickOptions, work: Work): Promise<Catalogue> {
  const all = select(datasets, {}, work);
  const variables = [...groupBy(all, ({ variable }) => variable.name).values()].map((own) => {
    const { name, longName, units, attributes, lineOf } = own[0].variable;
    const fields = own.reduce((sum, { variable }) => sum + variable.count, 0);
    return { name, longName, units, fields, abbreviation: lineOf && String(attributes.abbreviation) };
  });
  // A file may list its fields and still lack their positions. Other faults are for the pick to report, field by field.
  await all[0].variable.grid(0, work).catch((error: unknown) => {
    if (error instanceof MissingPositionsError || !(error instanceof InputError)) throw error;
  });

  const wanted = all.filter(({ variable }) => !options.variables?.length || options.variables.includes(variable.name));
  const byAxes = new Map(
    wanted.map((own) => [own.variable[chosen(options, 'layout') === 'long' ? 'axes' : 'wideAxes'], own]),
  );
  const names = distinct(datasets.flatMap(({ labels }) => labels).map(({ name }) => name));
  const labels = gatherAxes([...byAxes.keys()], entriesOf([...byAxes.values()]), names).map((axis) => {
    const codes = distinctCodes(axis.codes);
    const listed = codes.length > MOST_LISTED ? [codes[0], codes[codes.length - 1]] : [...codes];
    return {
      name: axis.name,
      units: axis.units,
      count: codes.length,
      values: listed.flatMap((code) => labelOf(axis, code) ?? []),
    };
  });
  return { variables, labels: labels.filter(({ count }) => count > 1) };
}
