import { distinct, groupBy } from '../collections';
import type { Dataset } from '../dataset/dataset';
import { compareLabels, type Label } from '../dataset/labels';
import { MissingPositionsError } from '../dataset/missingPositions';
import { InputError } from '../errors';
import type { Work } from '../io/work';
import type { PickOptions } from '../pick/options';
import { selectFields } from '../pick/select';

/** What can be chosen from some files, for the prompts and the options form. */
export interface Catalogue {
  variables: { name: string; longName: string; units: string; fields: number; abbreviation?: string }[];
  /** The labels that have several values, among the given variables' fields. */
  labels: { name: string; units: string; values: Label[] }[];
}

/** Throws where nothing can be picked, as the pick itself would. The options narrow the labels, not the variables. */
export async function catalogueOf(
  datasets: readonly Dataset[],
  { variables: chosen, layout = 'wide' }: PickOptions,
  work: Work,
): Promise<Catalogue> {
  const fields = selectFields(datasets, {}, work);
  const variables = [...groupBy(fields, ({ variable }) => variable.name).values()].map((own) => {
    const { name, longName, units, attributes } = own[0].variable;
    return {
      name,
      longName,
      units,
      fields: own.length,
      abbreviation: own[0].inventory && String(attributes.abbreviation),
    };
  });
  // A file may list its fields and still lack their positions. Other faults are for the pick to report, field by field.
  await fields[0].grid(work).catch((error: unknown) => {
    if (error instanceof MissingPositionsError || !(error instanceof InputError)) throw error;
  });
  const all = fields
    .filter(({ variable }) => !chosen?.length || chosen.includes(variable.name))
    .map(({ labels, wideLabels }) => (layout === 'wide' ? wideLabels : labels));
  const infos = [
    ...groupBy(
      datasets.flatMap(({ labels }) => labels),
      ({ name }) => name,
    ).values(),
  ].map(([first]) => first);
  const labels = infos.map(({ name, units }) => ({
    name,
    units,
    values: distinct(all.flatMap((own) => own[name] ?? [])).sort(compareLabels),
  }));
  return { variables, labels: labels.filter(({ values }) => values.length > 1) };
}
