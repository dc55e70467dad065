import type { CoordinateSummary } from './dataset';
import { compareLabels, type Label } from './labels';

export const SHOWN_VALUES = 500;

/** `show` is applied only to the few values that are shown, since a coordinate can have millions. */
export function summarise<Value extends Label>(
  about: Omit<CoordinateSummary, 'count' | 'range' | 'values'>,
  values: ArrayLike<Value>,
  show: (value: Value) => Label = (value) => value,
): CoordinateSummary {
  let lowest: Value | undefined;
  let highest: Value | undefined;
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (Number.isNaN(value)) continue;
    if (lowest === undefined || compareLabels(value, lowest) < 0) lowest = value;
    if (highest === undefined || compareLabels(value, highest) > 0) highest = value;
  }
  const text = (value: Value | undefined): string =>
    value === undefined || Number.isNaN(value) ? 'missing' : String(show(value));
  return {
    ...about,
    count: values.length,
    range: lowest === highest ? text(lowest) : `${text(lowest)} to ${text(highest)}`,
    values: Array.from({ length: Math.min(values.length, SHOWN_VALUES) }, (_, i) => text(values[i])),
  };
}
