import { memo } from '../collections';
import { placeAlong, type Axis } from '../dataset/axis';
import { calendarNamed, formatTime, type Calendar } from '../dataset/calendar';
import { compareLabels, isLayerEnd } from '../dataset/labels';
import { splitSelection } from '../options/check';
import { stepsAlong, type Steps } from './rangeSteps';

/** Negative where a code is before the wanted value, zero where it is that value, NaN where they cannot be compared. */
type Comparison = (code: number) => number;

/** Beyond any time that is decoded. */
const FARTHEST_MILLISECONDS = 9e15;

/** `2024-03-01 6:00` as the start of an ISO time, so that it matches whatever lies within it. */
function timePrefix(text: string): string | undefined {
  const parts = /^(-?\d{4,})(?:-(\d\d?)(?:-(\d\d?)(?:[T _](\d\d?)(?::(\d\d)(?::(\d\d(?:\.\d+)?))?)?)?)?)?Z?$/i.exec(
    text,
  );
  return parts
    ?.slice(1)
    .map((part, i) => (part === undefined ? '' : ['', '-', '-', 'T', ':', ':'][i] + part.padStart(2, '0')))
    .join('');
}

function compareDate(date: string, prefix: string): number {
  const exact = date.replace(/(?<=:\d\d)Z$/, '.000Z');
  return parseFloat(exact) - parseFloat(prefix) || (exact.startsWith(prefix) ? 0 : compareLabels(exact, prefix));
}

/**
 * The times that a prefix stands for, found by bisection. That needs no rule for a day that the calendar lacks, so
 * `..2024-02-31` ends with February in any calendar.
 */
function spanOf(calendar: Calendar, prefix: string): [first: number, end: number] {
  const firstWhere = (test: (order: number) => boolean): number => {
    let [low, high] = [-FARTHEST_MILLISECONDS, FARTHEST_MILLISECONDS];
    while (high - low > 1) {
      const middle = Math.floor(low / 2 + high / 2);
      if (test(compareDate(formatTime(calendar, middle / 1000), prefix))) high = middle;
      else low = middle;
    }
    return high / 1000;
  };
  return [firstWhere((order) => order >= 0), firstWhere((order) => order > 0)];
}

/** One value of a selection, or one end of a range. */
class Wanted {
  private readonly number: number;
  private readonly prefix?: string;
  private readonly spans = new Map<string, [number, number]>();

  constructor(private readonly text: string) {
    this.number = Number(text);
    this.prefix = timePrefix(text);
  }

  on({ texts, calendar }: Axis): Comparison {
    if (texts) {
      const orders = texts.map((label) => (typeof label === 'number' ? this.toNumber(label) : this.toText(label)));
      return (code) => orders[code];
    }
    if (!calendar) return (code) => this.toNumber(code);
    if (this.prefix === undefined) return () => NaN;
    const [first, end] = this.spanIn(calendar, this.prefix);
    return (code) => (code < first ? -1 : code < end ? 0 : 1);
  }

  /** The number that it stands for, or the first second of its time. */
  startOn({ calendar }: Axis): number {
    return calendar && this.prefix !== undefined ? this.spanIn(calendar, this.prefix)[0] : this.number;
  }

  /** As a day holds its hours. */
  holds({ prefix }: Wanted): boolean {
    return !!this.prefix && !!prefix?.startsWith(this.prefix) && /^\D/.test(prefix.slice(this.prefix.length));
  }

  private spanIn(calendar: string, prefix: string): [number, number] {
    return memo(this.spans, calendar, () => spanOf(calendarNamed(calendar), prefix));
  }

  private toNumber(label: number): number {
    const { number } = this;
    const isNear = !Number.isInteger(label) && Math.abs(label - number) <= 1e-6 * Math.abs(number);
    return label === number || isNear ? 0 : label - number;
  }

  private toText(label: string): number {
    if (!/^-?\d{4,}-\d\d-\d\dT/.test(label)) return compareLabels(label, this.text);
    return this.prefix === undefined ? NaN : compareDate(label, this.prefix);
  }
}

/** A value or a range, as the user wrote it. */
export interface Term {
  readonly text: string;
  on(axis: Axis): (code: number) => boolean;
  /** Only of a range with a step. They count from its start, or else from 0. */
  stepsOn?(axis: Axis): Steps;
}

function termOf(text: string): Term {
  const parts = (text.includes('..') ? text.split('..') : [text, text]).map((part) => part.trim());
  const [first, last] = parts.slice(0, 2).map((end) => (end === '' ? undefined : new Wanted(end)));
  const step = parts.slice(2).join('..');
  const isNested = first && last && (first.holds(last) || last.holds(first));
  function within(axis: Axis): (code: number) => boolean {
    const [from, to] = [first?.on(axis), last?.on(axis)];
    // The ends may come in either order: pressure is often given from the ground up.
    return from && to && !isNested
      ? (code) => Math.sign(from(code)) * Math.sign(to(code)) <= 0
      : (code) => (from?.(code) ?? 0) >= 0 && (to?.(code) ?? 0) <= 0;
  }
  if (!step) return { text, on: within };
  const stepsOn = (axis: Axis): Steps => stepsAlong(axis, text, step, first?.startOn(axis) ?? 0, within(axis));
  return {
    text,
    stepsOn,
    on(axis) {
      const { met } = stepsOn(axis);
      return (code) => met.has(code);
    },
  };
}

/** For each label of the selections, its alternatives. */
export function termsOf(selections: readonly string[]): Map<string, Term[]> {
  const byName = new Map<string, Term[]>();
  for (const { name, terms } of selections.map(splitSelection))
    byName.set(name, [...(byName.get(name) ?? []), ...terms.map(termOf)]);
  return byName;
}

/** 1 for each of the axis's codes that a term matches. */
export function matches(term: Term, axis: Axis): Uint8Array {
  const test = term.on(axis);
  const marks = new Uint8Array(axis.codes.length);
  for (let i = 0; i < marks.length; i++) marks[i] = Number(!Number.isNaN(axis.codes[i]) && test(axis.codes[i]));
  return marks;
}

/** Whether a field passes, given what the terms of its label match. As in xarray, one that lacks the label does, but for an open layer. */
export function passing(axis: Axis, matched: readonly Uint8Array[]): (field: number) => boolean {
  const passes = new Uint8Array(axis.codes.length);
  if (!isLayerEnd(axis)) axis.codes.forEach((code, place) => (passes[place] = Number(Number.isNaN(code))));
  for (const marks of matched) for (let place = 0; place < marks.length; place++) passes[place] |= marks[place];
  return (field) => passes[placeAlong(axis, field)] === 1;
}
