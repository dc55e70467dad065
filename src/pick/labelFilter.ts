import { compareLabels, type Label, type Labels } from '../dataset/labels';
import { UsageError } from '../errors';

type Test = (label: Label) => boolean;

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

/** Negative where the label is before the wanted value, zero where it is that value, NaN where they cannot be compared. */
function compareTo(wanted: string): (label: Label) => number {
  const [number, prefix] = [Number(wanted), timePrefix(wanted)];
  return (label) => {
    if (typeof label === 'number')
      return label === number || (!Number.isInteger(label) && Math.abs(label - number) <= 1e-6 * Math.abs(number))
        ? 0
        : label - number;
    if (/^-?\d{4,}-\d\d-\d\dT/.test(label))
      return prefix === undefined ? NaN : label.startsWith(prefix) ? 0 : compareLabels(label, prefix);
    return compareLabels(label, wanted);
  };
}

function testOf(term: string): Test {
  if (!term.includes('..')) {
    const compare = compareTo(term);
    return (label) => compare(label) === 0;
  }
  const [from, to] = term.split('..').map((end) => (end.trim() === '' ? undefined : compareTo(end.trim())));
  // The ends may come in either order: pressure is often given from the ground up.
  if (from && to) return (label) => Math.sign(from(label)) * Math.sign(to(label)) <= 0;
  return (label) => (from?.(label) ?? 0) >= 0 && (to?.(label) ?? 0) <= 0;
}

/** The `--sel` terms. A field passes a term on a label that it does not have, as in xarray. */
export class LabelFilter {
  /** For each label, its alternatives. */
  readonly terms = new Map<string, { text: string; test: Test }[]>();

  constructor(selections: readonly string[] = []) {
    for (const selection of selections) {
      const [, name, values] = /^\s*([^=]*[^=\s])\s*=(.*\S.*)$/.exec(selection) ?? [];
      if (!name) throw new UsageError(`"${selection}" is not a selection; write NAME=VALUE or NAME=FROM..TO.`);
      const terms = values.split(',').map((text) => ({ text: text.trim(), test: testOf(text.trim()) }));
      this.terms.set(name, [...(this.terms.get(name) ?? []), ...terms.filter(({ text }) => text !== '')]);
    }
  }

  passes(labels: Labels): boolean {
    for (const [name, alternatives] of this.terms) {
      const label = labels[name];
      if (label !== undefined && !alternatives.some(({ test }) => test(label))) return false;
    }
    return true;
  }
}
