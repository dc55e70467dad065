export type Label = string | number;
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
}

/** Absent labels come first. Text that starts with a number, such as a date of any year, sorts by that number first. */
export function compareLabels(a: Label | undefined, b: Label | undefined): number {
  if (a === b) return 0;
  if (a === undefined || b === undefined) return a === undefined ? -1 : 1;
  if (typeof a === 'number' && typeof b === 'number') return a - b;
  const [first, second] = [String(a), String(b)];
  return parseFloat(first) - parseFloat(second) || (first < second ? -1 : 1);
}

/** Equal for equal labels, whatever the order of their names. */
export function labelsKey(labels: Labels): string {
  const names = Object.keys(labels).filter((name) => labels[name] !== undefined);
  return names
    .sort()
    .map((name) => `${name}=${labels[name]}`)
    .join('\n');
}

export function describeLabels(labels: Labels): string {
  return Object.entries(labels)
    .flatMap(([name, value]) => (value === undefined ? [] : `${name} ${value}`))
    .join(', ');
}
