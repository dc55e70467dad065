import { distinct, groupBy } from '../collections';
import { codesIn, distinctCodes, findAxis, labelOf } from '../dataset/axis';
import type { Dataset } from '../dataset/dataset';
import { entriesOf, gatherAxes } from '../dataset/join';
import type { Label, LabelInfo } from '../dataset/labels';
import { MissingPositionsError } from '../dataset/missingPositions';
import { InputError, listed } from '../errors';
import type { Work } from '../io/work';
import { chosen, type PickOptions } from '../options/options';
import { select } from '../pick/select';
import { atLevels } from './atLevels';
import { isLevelAxis } from './byLabels';
import { termFor, type FieldOptions } from './express';
import { findMatches } from './find';
import { matchedText, saidAxes } from './matched';

export interface CatalogueQuery extends Pick<PickOptions, 'variables' | 'layout'> {
  /** Asks for `hits` alone. */
  phrase?: string;
  /** Asks for `pick` alone: the variables at these terms of a selection. */
  terms?: string[];
}

export interface CatalogueLabel extends LabelInfo {
  isLevel: boolean;
  count: number;
  /** All, or the first and the last. */
  values: Label[];
}

/** A variable that a phrase finds, in all the files. */
export interface CatalogueHit {
  name: string;
  /** Which of its levels or times were found, in words. */
  matched: string;
  levels: { name: string; value: number }[];
  /** The terms that select the rest of what was found. */
  terms: string[];
  /** The other component of a wind. */
  partner?: string;
}

/** What can be chosen from some files, for the prompts and the options form. */
export interface Catalogue {
  variables: { name: string; longName: string; units: string; fields: number; abbreviation?: string }[];
  /** The labels that have several values, among the given variables' fields. */
  labels: CatalogueLabel[];
  /** The best first. */
  hits?: CatalogueHit[];
  pick?: FieldOptions;
}

/** A longer list of values is typed, not chosen from. */
const MOST_LISTED = { levels: 5000, others: 300 };

async function hitsOf(datasets: readonly Dataset[], phrase: string, work: Work): Promise<CatalogueHit[]> {
  const matches = (await findMatches(datasets, phrase, work)).filter(({ variable }) => !variable.refusal);
  return [...groupBy(matches, ({ variable }) => variable.name)].map(([name, own]) => {
    const axes = saidAxes(own[0]);
    const valuesOf = (label: string): number[] =>
      own.flatMap(({ variable, fields }) => {
        const axis = findAxis(variable.axes, label);
        return axis ? [...codesIn(axis, fields)] : [];
      });
    return {
      name,
      matched: listed(distinct(own.map(matchedText)), 2),
      levels: axes
        .filter(isLevelAxis)
        .flatMap((axis) => valuesOf(axis.name).map((value) => ({ name: axis.name, value }))),
      terms: axes.filter((axis) => !isLevelAxis(axis)).map((axis) => termFor(axis.name, own)),
      partner: own[0].variable.meaning.wind?.partner,
    };
  });
}

/** Throws where nothing can be picked, as the pick itself would. The options narrow the labels, not the variables. */
export async function catalogueOf(
  datasets: readonly Dataset[],
  options: CatalogueQuery,
  work: Work,
): Promise<Catalogue> {
  const { phrase, terms } = options;
  if (phrase !== undefined) return { variables: [], labels: [], hits: await hitsOf(datasets, phrase, work) };
  if (terms) return { variables: [], labels: [], pick: atLevels(datasets, options.variables ?? [], terms) };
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
    const { name, units, role, calendar } = axis;
    const isLevel = isLevelAxis(axis);
    const isLong = codes.length > MOST_LISTED[isLevel ? 'levels' : 'others'];
    const values = (isLong ? [codes[0], codes[codes.length - 1]] : [...codes]).flatMap(
      (code) => labelOf(axis, code) ?? [],
    );
    return { name, units, role, calendar, isLevel, count: codes.length, values };
  });
  return { variables, labels: labels.filter(({ count }) => count > 1) };
}
