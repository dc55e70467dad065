import { distinct } from '../collections';
import { calendarNamed, formatTime, parseTime } from './calendar';
import { compareLabels, type Label, type LabelInfo, type Labels } from './labels';

/**
 * One label of many fields, as a column of codes. A code is the number itself, a date's seconds on its calendar's
 * count, or an index into `texts`; NaN is no label. Codes are in the order of their labels.
 */
export interface Axis extends LabelInfo {
  readonly codes: Float64Array;
  readonly texts?: readonly Label[];
  /** Where the texts name periods: when each starts, on the calendar's count. */
  readonly seconds?: Float64Array;
  /** How many fields in a row share a code. After the last code comes the first again, as along an array's axis. */
  readonly stride: number;
  /** It has a column even where no chosen field has a value. */
  readonly isDeclared?: boolean;
}

/** Which of the axis's codes a field has. */
export function placeAlong({ codes, stride }: Axis, field: number): number {
  const place = stride === 1 ? field : Math.floor(field / stride);
  return place < codes.length ? place : place % codes.length;
}

export function codeAt(axis: Axis, field: number): number {
  return axis.codes[placeAlong(axis, field)];
}

export function codesAt(axis: Axis, fields: Int32Array): Float64Array {
  const codes = new Float64Array(fields.length);
  for (let i = 0; i < codes.length; i++) codes[i] = codeAt(axis, fields[i]);
  return codes;
}

export function labelOf({ texts, calendar }: Axis, code: number): Label | undefined {
  if (Number.isNaN(code)) return undefined;
  return texts ? texts[code] : calendar ? formatTime(calendarNamed(calendar), code) : code;
}

export function labelAt(axis: Axis, field: number): Label | undefined {
  return labelOf(axis, codeAt(axis, field));
}

/** The inverse of `labelOf`; NaN for a label that the axis cannot have. */
export function codeOf({ texts, calendar }: Axis, label: Label | undefined): number {
  if (texts) return label !== undefined && texts.includes(label) ? texts.indexOf(label) : NaN;
  if (calendar) return typeof label === 'string' ? parseTime(calendarNamed(calendar), label) : NaN;
  return typeof label === 'number' ? label : NaN;
}

/** The labels of one field, to show or to name it. */
export function labelsAt(axes: readonly Axis[], field: number): Labels {
  const entries = axes.map((axis) => [axis.name, labelAt(axis, field)] as const);
  return Object.fromEntries(entries.filter(([, label]) => label !== undefined));
}

export function findAxis<Own extends Axis>(axes: readonly Own[], name: string): Own | undefined {
  return axes.findLast((axis) => axis.name === name);
}

export function isSameCode(a: number, b: number): boolean {
  return a === b || (Number.isNaN(a) && Number.isNaN(b));
}

export function isConstant(codes: Float64Array): boolean {
  for (let i = 1; i < codes.length; i++) if (!isSameCode(codes[i], codes[0])) return false;
  return true;
}

/** The lower, where two are in the middle. */
export function median(numbers: Float64Array): number {
  return (isConstant(numbers) ? numbers : numbers.slice().sort())[(numbers.length - 1) >> 1];
}

/** An axis of any labels, with a code for each. */
export function axisOfLabels(info: LabelInfo, labels: readonly (Label | undefined)[]): Axis {
  if (labels.every((label) => typeof label !== 'string'))
    return { ...info, stride: 1, codes: Float64Array.from(labels, (label) => label ?? NaN) };
  const texts = distinct(labels.filter((label) => label !== undefined)).sort(compareLabels);
  const indices = new Map<Label | undefined, number>(texts.map((text, index) => [text, index]));
  return { ...info, stride: 1, texts, codes: Float64Array.from(labels, (label) => indices.get(label) ?? NaN) };
}

/** Ascending, each once, and without NaN. */
export function distinctCodes(codes: Float64Array): Float64Array {
  const sorted = new Float64Array(codes.length);
  let [count, isSorted] = [0, true];
  for (let i = 0; i < codes.length; i++) {
    if (Number.isNaN(codes[i]) || (count > 0 && codes[i] === sorted[count - 1])) continue;
    if (count > 0 && codes[i] < sorted[count - 1]) isSorted = false;
    sorted[count++] = codes[i];
  }
  return isSorted ? sorted.slice(0, count) : distinctCodes(sorted.subarray(0, count).sort());
}

/** The `distinctCodes` that some fields have. */
export function codesIn(axis: Axis, fields: Int32Array): Float64Array {
  return distinctCodes(codesAt(axis, fields));
}

/** The first place among ascending codes whose own is not before this one. */
export function firstFrom(sorted: Float64Array, code: number): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] < code) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The place of a code among ascending ones, or -1. */
export function placeAmong(sorted: Float64Array, code: number): number {
  const place = firstFrom(sorted, code);
  return sorted[place] === code ? place : -1;
}
