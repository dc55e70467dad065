import type { CoordinateSummary } from './dataset';
import type { Label } from './labels';

export const SHOWN_VALUES = 500;

/** `show` is applied only to the few values that are shown, since a coordinate can have millions. */
export function summarise(
  about: Omit<CoordinateSummary, 'count' | 'range' | 'values'>,
  values: ArrayLike<number>,
  show: (value: number) => Label | undefined = (value) => value,
): CoordinateSummary {
  let [lowest, highest] = [NaN, NaN];
  for (let i = 0; i < values.length; i++) {
    if (values[i] < lowest || Number.isNaN(lowest)) lowest = values[i];
    if (values[i] > highest || Number.isNaN(highest)) highest = values[i];
  }
  const text = (value: number): string => (Number.isNaN(value) ? 'missing' : String(show(value)));
  return {
    ...about,
    count: values.length,
    range: lowest < highest ? `${text(lowest)} to ${text(highest)}` : text(lowest),
    values: Array.from({ length: Math.min(values.length, SHOWN_VALUES) }, (_, i) => text(values[i])),
  };
}
