/** Puts a set of fields into a pick's options, which a workspace can store and a command line can repeat. */
import { distinct, groupBy } from '../collections';
import { codesIn, distinctCodes, findAxis, labelOf, placeAmong, type Axis } from '../dataset/axis';
import type { Dataset, Selection } from '../dataset/dataset';
import { InputError } from '../errors';
import { Work } from '../io/work';
import type { PickOptions } from '../options/options';
import { termsOf } from '../pick/labelFilter';
import { select } from '../pick/select';
import { narrowedAxes } from './matched';

export type FieldOptions = Pick<PickOptions, 'variables' | 'search' | 'select'>;

/** More values than this are written as ranges, where they follow each other. */
const FEW_VALUES = 6;

function together(lists: Float64Array[]): Float64Array {
  const all = new Float64Array(lists.reduce((sum, { length }) => sum + length, 0));
  lists.reduce((start, list) => (all.set(list, start), start + list.length), 0);
  return distinctCodes(all);
}

/** The `--sel` term that keeps all that the selections have of one label. */
export function termFor(name: string, selections: readonly Selection[]): string {
  const own = selections.flatMap(({ variable, fields }) => {
    const axis = findAxis(variable.axes, name);
    return axis ? { axis, codes: codesIn(axis, fields) } : [];
  });
  const text = (axis: Axis, code: number): string => String(labelOf(axis, code));
  if (own[0].axis.texts)
    return `${name}=${distinct(own.flatMap(({ axis, codes }) => Array.from(codes, (code) => text(axis, code)))).join()}`;
  const wanted = together(own.map(({ codes }) => codes));
  const all = together(distinct(own.map(({ axis }) => axis.codes)));
  const runs: number[][] = [];
  for (const code of wanted) {
    const last = runs.at(-1);
    if (last && wanted.length > FEW_VALUES && all[placeAmong(all, code) - 1] === last.at(-1)) last[1] = code;
    else runs.push([code]);
  }
  return `${name}=${runs.map((ends) => ends.map((code) => text(own[0].axis, code)).join('..')).join()}`;
}

const escaped = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
const anyOf = (texts: string[]): string => (texts.length === 1 ? texts[0] : `(?:${texts.join('|')})`);

function linesIn({ variable, fields }: Selection): string[] {
  return Array.from(fields, (field) => variable.lineOf?.(field) ?? '');
}

/** The same expression for a search that heeds case. */
function caseless(pattern: string): string {
  return pattern.replace(/\\.|\[(?:\\.|[^\]])*\]|([a-z])/gi, (whole, letter?: string) =>
    letter ? `[${letter.toUpperCase()}${letter.toLowerCase()}]` : whole,
  );
}

/** Searches of the inventory, the shortest to read first. A line is `number:offset:date:name:level:time:details`. */
function* searchesFor(wanted: readonly Selection[], filter?: string): Generator<string> {
  const lines = wanted.flatMap(linesIn).map((line) => line.split(':'));
  const partsFrom = (own: string[][], start: number, end?: number): string =>
    anyOf(distinct(own.map((parts) => escaped(parts.slice(start, end).join(':')))));
  const byName = (end: number): string =>
    [...groupBy(lines, (parts) => escaped(parts[3]))]
      .map(([name, own]) => `:${name}:${partsFrom(own, 4, end)}:`)
      .join('|');
  yield byName(5);
  if (filter) yield caseless(filter);
  yield byName(6);
  yield `^${partsFrom(lines, 0, 1)}:`;
  yield `^${partsFrom(lines, 0)}$`;
}

function* candidatesFor(wanted: readonly Selection[], given?: FieldOptions): Generator<FieldOptions> {
  const variables = distinct(wanted.map(({ variable }) => variable.name));
  const hasLines = wanted.every(({ variable }) => variable.lineOf);
  if (given) yield given;
  // The command line would part a name at its comma.
  const named: FieldOptions = variables.some((name) => name.includes(','))
    ? { search: `^:${anyOf(variables.map(escaped))}:` }
    : { variables: given?.variables ?? variables };
  yield named;
  const labels = distinct([
    ...wanted.flatMap(narrowedAxes).map(({ name }) => name),
    ...termsOf(given?.select ?? []).keys(),
  ]).filter((name) => wanted.some(({ variable }) => findAxis(variable.axes, name)));
  const terms = labels.map((name) => termFor(name, wanted));
  for (const term of terms) yield { ...named, select: [term] };
  if (terms.length > 1) {
    const needed = terms.filter((_, index) => labels[index] !== 'valid_time');
    if (needed.length < terms.length) yield { ...named, select: needed };
    yield { ...named, select: terms };
  }
  for (const search of hasLines ? searchesFor(wanted, given?.search) : []) yield* [{ ...named, search }, { search }];
}

/** A name may stand for a profile that joins several variables, whose fields have other numbers but the same lines. */
function areSame(picked: readonly Selection[], wanted: readonly Selection[]): boolean {
  const fit = (own: Selection, other: Selection): boolean =>
    own.variable === other.variable
      ? own.fields.length === other.fields.length && own.fields.every((field, place) => field === other.fields[place])
      : own.variable.name === other.variable.name &&
        own.variable.lineOf !== undefined &&
        linesIn(own).join('\n') === linesIn(other).join('\n');
  const byName = groupBy(picked, ({ variable }) => variable.name);
  return (
    picked.length === wanted.length &&
    wanted.every((own) => byName.get(own.variable.name)?.some((other) => fit(own, other)))
  );
}

/**
 * The `given` options, or else the plainest, that the pick itself turns into just the wanted fields. Without an
 * inventory a selection holds for every variable with its label. Where that must give more, `picked` says which.
 */
export function express(
  datasets: readonly Dataset[],
  wanted: readonly Selection[],
  given?: FieldOptions,
): { options: FieldOptions; picked: readonly Selection[] } {
  let closest: ReturnType<typeof express> | undefined;
  for (const options of candidatesFor(wanted, given)) {
    try {
      const picked = select(datasets, options, new Work());
      if (areSame(picked, wanted)) return { options, picked: wanted };
      closest = { options, picked };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }
  if (!closest) throw new InputError('These fields cannot be picked together; choose fewer variables.');
  return closest;
}
