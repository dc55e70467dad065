/** Lines up the fields of several variables by their labels, as a database joins tables. */
import { distinct, extremesOf } from '../collections';
import { axisOfLabels, codeAt, findAxis, isConstant, labelOf, type Axis } from './axis';
import { areAlikeCalendars } from './calendar';

/** Fields of several owners in one list: entry i is the field `fields[i]` of the owner `owners[i]`. */
export interface Entries {
  owners: Int32Array;
  fields: Int32Array;
}

export function entriesOf(selections: readonly { fields: Int32Array }[]): Entries {
  const count = selections.reduce((sum, { fields }) => sum + fields.length, 0);
  const entries = { owners: new Int32Array(count), fields: new Int32Array(count) };
  let start = 0;
  selections.forEach(({ fields }, owner) => {
    entries.fields.set(fields, start);
    entries.owners.fill(owner, start, (start += fields.length));
  });
  return entries;
}

function shareCodes(axes: Axis[]): boolean {
  const [{ texts, calendar }] = axes;
  if (axes.some((axis) => axis.texts !== texts)) return false;
  const calendars = distinct(axes.map((axis) => axis.calendar));
  if (calendars.length === 1) return true;
  const earliest = axes.reduce((least, { codes }) => Math.min(least, extremesOf(codes)[0]), Infinity);
  return calendars.every((other) => calendar && other && areAlikeCalendars(calendar, other, earliest));
}

/** The axes with one list of texts. Dates of different calendars meet only as text. */
function withSharedTexts(axes: Axis[]): Map<Axis, Axis> {
  const labels = axes.flatMap((axis) => Array.from(axis.codes, (code) => labelOf(axis, code)));
  const { texts, codes } = axisOfLabels(axes[0], labels);
  const calendar = texts && axes[0].calendar;
  let start = 0;
  return new Map(
    axes.map((axis) => [
      axis,
      { ...axis, texts, calendar, codes: codes.subarray(start, (start += axis.codes.length)) },
    ]),
  );
}

/** One label of all the entries, from the axes of their owners. Undefined where no owner has it. */
export function gatherAxis(name: string, owned: readonly (readonly Axis[])[], entries: Entries): Axis | undefined {
  const found = owned.map((axes) => findAxis(axes, name));
  const present = distinct(found).filter((axis) => axis !== undefined);
  if (present.length === 0) return undefined;
  const recoded = shareCodes(present) ? undefined : withSharedTexts(present);
  const sources = recoded ? found.map((axis) => axis && recoded.get(axis)) : found;
  const { owners, fields } = entries;
  const codes = new Float64Array(fields.length);
  for (let i = 0; i < codes.length; i++) {
    const source = sources[owners[i]];
    codes[i] = source ? codeAt(source, fields[i]) : NaN;
  }
  const isDeclared = present.some((axis) => axis.isDeclared);
  return { ...(recoded?.get(present[0]) ?? present[0]), codes, stride: 1, isDeclared };
}

/** The named labels, or else all that the owners have. */
export function gatherAxes(
  owned: readonly (readonly Axis[])[],
  entries: Entries,
  names: readonly string[] = distinct(distinct(owned).flatMap((axes) => axes.map(({ name }) => name))),
): Axis[] {
  return names.flatMap((name) => gatherAxis(name, owned, entries) ?? []);
}

/** Entries in the order of their labels. Those with equal labels make a line, and keep their own order in it. */
export interface Lines {
  count: number;
  order: Int32Array;
  /** Where each line starts in `order`, and then the number of entries. */
  starts: Int32Array;
}

function comparerOf(axes: readonly Pick<Axis, 'codes'>[]): (a: number, b: number) => number {
  const keys = axes.map(({ codes }) => codes).filter((codes) => !isConstant(codes));
  return (a: number, b: number): number => {
    for (let key = 0; key < keys.length; key++) {
      const codes = keys[key];
      if (codes[a] === codes[b]) continue;
      if (codes[a] < codes[b]) return -1;
      if (codes[a] > codes[b]) return 1;
      const order = Number(Number.isNaN(codes[b])) - Number(Number.isNaN(codes[a]));
      if (order !== 0) return order;
    }
    return 0;
  };
}

/** The order of `toLines` alone. */
export function orderOf(axes: readonly Pick<Axis, 'codes'>[], entryCount: number): Int32Array {
  return sortedIndices(entryCount, comparerOf(axes));
}

/** `axes` have a code for each entry, and the first counts most. No label comes before any label. */
export function toLines(axes: readonly Pick<Axis, 'codes'>[], entryCount: number): Lines {
  const compare = comparerOf(axes);
  const order = sortedIndices(entryCount, compare);
  const starts = new Int32Array(entryCount + 1);
  let count = 0;
  for (let i = 0; i < entryCount; i++) if (i === 0 || compare(order[i - 1], order[i]) !== 0) starts[count++] = i;
  starts[count] = entryCount;
  return { count, order, starts: starts.slice(0, count + 1) };
}

/** A stable merge of the runs that are in order already: each owner's fields are nearly always one such run. */
function sortedIndices(count: number, compare: (a: number, b: number) => number): Int32Array {
  let order = new Int32Array(count);
  let runs = [0];
  for (let i = 1; i < count; i++) {
    order[i] = i;
    if (compare(i - 1, i) > 0) runs.push(i);
  }
  let merged = new Int32Array(runs.length > 1 ? count : 0);
  for (; runs.length > 1; runs = runs.filter((_, run) => run % 2 === 0)) {
    for (let run = 0; run < runs.length; run += 2) {
      const [middle, end] = [runs[run + 1] ?? count, runs[run + 2] ?? count];
      for (let at = runs[run], left = at, right = middle; at < end; at++) {
        const takesLeft = right === end || (left < middle && compare(order[left], order[right]) <= 0);
        merged[at] = takesLeft ? order[left++] : order[right++];
      }
    }
    [order, merged] = [merged, order];
  }
  return order;
}

/** Each axis with a code for each line. */
export function axesOfLines(axes: readonly Axis[], { count, order, starts }: Lines): Axis[] {
  return axes.map((axis) => {
    const codes = new Float64Array(count);
    for (let line = 0; line < count; line++) codes[line] = axis.codes[order[starts[line]]];
    return { ...axis, codes };
  });
}
