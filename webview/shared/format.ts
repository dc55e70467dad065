import { tidy } from '../../src/dataset/precision';
import { prettyUnits } from '../../src/views/words';

export { prettyUnits };

export function withUnits(value: string | number, units: string): string {
  if (units === '' || units === '1') return String(value);
  // Units such as 1e-3 would read as a part of the value.
  return /^[\d.]/.test(units) ? `${value} (${prettyUnits(units)})` : `${value} ${prettyUnits(units)}`;
}

/** The steps of an axis whose ticks must be whole. */
export const WHOLE_STEPS = Array.from({ length: 12 }, (_, power) => [1, 2, 5].map((step) => step * 10 ** power)).flat();

/** Round numbers from `low` to `high`, about `count` of them. */
export function roundTicks(low: number, high: number, count: number): number[] {
  const rough = Math.abs(high - low) / Math.max(1, count);
  const step =
    [1, 2, 5, 10].map((factor) => factor * 10 ** Math.floor(Math.log10(rough))).find((size) => size >= rough) ?? rough;
  const first = Math.ceil(Math.min(low, high) / step - 1e-9);
  return Array.from({ length: Math.floor(Math.max(low, high) / step + 1e-9) - first + 1 || 0 }, (_, i) =>
    tidy((first + i) * step),
  );
}

export function shortNumber(value: number): string {
  const size = Math.abs(value);
  return size !== 0 && (size < 1e-3 || size >= 1e7)
    ? Number(value.toPrecision(4)).toExponential()
    : String(Number(value.toPrecision(7)));
}
