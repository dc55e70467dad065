import { claimName, distinct, groupBy } from '../collections';
import type { Dataset } from '../dataset/dataset';
import { compareLabels, labelsKey, type LabelInfo, type Labels } from '../dataset/labels';
import type { Work } from '../io/work';
import type { ValueColumn } from '../table/result';
import type { Output } from './output';

/** An output with its place in the result. */
export interface Entry {
  output: Output;
  labels: Labels;
  /** Its index among the value columns. */
  column: number;
}

export interface Arrangement {
  labels: LabelInfo[];
  values: ValueColumn[];
  /** In order. The entries of a group have the same labels, and may share rows. */
  groups: Entry[][];
}

/** A column for each name; files that give it other units get their own, so that no column mixes units. */
function assignColumns(
  outputs: Output[],
  work: Work,
): { values: ValueColumn[]; columnOf: Map<Output['quantity'], number> } {
  const values: ValueColumn[] = [];
  const columnOf = new Map<Output['quantity'], number>();
  const taken = new Set<string>();
  for (const [name, namesakes] of groupBy(
    distinct(outputs.map(({ quantity }) => quantity)),
    (quantity) => quantity.name,
  )) {
    const byUnits = [...groupBy(namesakes, ({ units }) => units).values()];
    for (const quantities of byUnits) {
      for (const quantity of quantities) columnOf.set(quantity, values.length);
      const [{ units, longName, nature }] = quantities;
      values.push({ name: claimName(name, taken), variable: name, units, longName, nature });
    }
    const columns = values.slice(-byUnits.length).map((column) => `${column.name} in ${column.units || 'no units'}`);
    if (byUnits.length > 1)
      work.warn(`The files give ${name} different units, so it has a column for each: ${columns.join(', ')}.`);
  }
  return { values, columnOf };
}

/** Labels fields that nothing else tells apart: by `file` where they are in different datasets, or else by `occurrence`. */
function tellTwinsApart(entries: Entry[], datasets: readonly Dataset[], file: string, occurrence: string): void {
  const twins = (): Entry[][] =>
    [...groupBy(entries, ({ column, labels }) => `${column}\n${labelsKey(labels)}`).values()].filter(
      (group) => group.length > 1,
    );
  let found = twins();
  const datasetOf = new Map(
    datasets.flatMap((dataset) => dataset.variables.map((variable) => [variable, dataset] as const)),
  );
  const spansDatasets = (group: Entry[]): boolean =>
    distinct(group.map(({ output }) => datasetOf.get(output.field.variable))).length > 1;
  if (found.some(spansDatasets)) {
    for (const entry of entries) entry.labels = { ...entry.labels, [file]: entry.output.field.file };
    found = twins();
  }
  for (const group of found)
    group.slice(1).forEach((entry, index) => (entry.labels = { ...entry.labels, [occurrence]: index + 2 }));
}

function warnOfMixedUnits(infos: LabelInfo[], work: Work): void {
  for (const [name, namesakes] of groupBy(infos, (info) => info.name)) {
    const kinds = distinct(namesakes.map(({ units, calendar }) => (calendar ? 'dates' : units || 'no units')));
    if (kinds.length > 1)
      work.warn(
        `The column ${name} mixes ${kinds.join(' and ')}, as the files do; its order and selections may mislead.`,
      );
  }
}

/** Decides the result's columns and the order of its rows, before any value is read. */
export function arrange(
  outputs: Output[],
  datasets: readonly Dataset[],
  layout: 'wide' | 'long',
  work: Work,
): Arrangement {
  const { values, columnOf } = assignColumns(outputs, work);
  const known = datasets.flatMap(({ labels }) => labels).filter((info) => (info.layout ?? layout) === layout);
  const entries = outputs.map((output): Entry => ({
    output,
    labels: layout === 'wide' ? output.field.wideLabels : output.field.labels,
    column: columnOf.get(output.quantity) ?? 0,
  }));
  const taken = new Set(known.map(({ name }) => name));
  const added = ['file', 'occurrence'].map((name): LabelInfo => ({
    name: claimName(name, taken),
    units: '',
    role: 'other',
  }));
  tellTwinsApart(entries, datasets, added[0].name, added[1].name);

  const present = new Set<string>();
  for (const { labels } of entries) for (const name in labels) present.add(name);
  const used = [...known, ...added].filter(({ name }) => present.has(name));
  warnOfMixedUnits(used, work);
  const labels = [...groupBy(used, ({ name }) => name).values()].map(([first]) => first);
  // Dates lead, then other counts of time; among those the dataset's own order holds.
  const sorted = [...labels.filter(({ role }) => role === 'time'), ...labels.filter(({ role }) => role !== 'time')];
  const compare = (a: Entry, b: Entry): number => {
    for (const { name } of sorted) {
      const order = compareLabels(a.labels[name], b.labels[name]);
      if (order !== 0) return order;
    }
    return 0;
  };
  entries.sort((a, b) => compare(a, b) || a.column - b.column);

  const groups: Entry[][] = [];
  entries.forEach((entry, index) => {
    if (index > 0 && compare(entries[index - 1], entry) === 0) groups[groups.length - 1].push(entry);
    else groups.push([entry]);
  });
  return { labels: sorted, values, groups };
}
