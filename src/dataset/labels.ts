import { groupBy } from '../collections';

export type Label = string | number;
/** Those of one field, to show it or to ask for it. Many fields have theirs as axes. */
export type Labels = Readonly<Record<string, Label | undefined>>;

export interface LabelInfo {
  readonly name: string;
  readonly units: string;
  /** `time` sorts first. The vertical roles say which way a sounding is drawn. */
  readonly role: 'time' | 'pressure' | 'depth' | 'height' | 'other';
  /** Set where the values are decoded dates. */
  readonly calendar?: string;
  /** Set where only one layout has a column for it. */
  readonly layout?: 'wide' | 'long';
  /** It has a column only where the picked fields differ in it. It can always be selected by. */
  readonly isQuiet?: boolean;
  /** It describes a field, and does not keep it from sharing a row with those that lack it. */
  readonly isNote?: boolean;
}

/** Absent labels come first. Text that starts with a number, such as a date of any year, sorts by that number first. */
export function compareLabels(a: Label | undefined, b: Label | undefined): number {
  if (a === b) return 0;
  if (a === undefined || b === undefined) return a === undefined ? -1 : 1;
  if (typeof a === 'number' && typeof b === 'number') return a - b;
  const [first, second] = [String(a), String(b)];
  return parseFloat(first) - parseFloat(second) || (first < second ? -1 : 1);
}

export function describeLabels(labels: Labels): string {
  return Object.entries(labels)
    .flatMap(([name, value]) => (value === undefined ? [] : `${name} ${value}`))
    .join(', ');
}

/** Several files may have a label of one name. The first says what its column is. */
export function firstOfEachName(infos: readonly LabelInfo[]): LabelInfo[] {
  return [...groupBy(infos, ({ name }) => name).values()].map(([first]) => first);
}

/** Whether it is the second face of a GRIB layer. A field with no value for it is a layer that is open on that side. */
export function isLayerEnd({ name, layout }: LabelInfo): boolean {
  return layout !== undefined && name.endsWith('_to');
}
