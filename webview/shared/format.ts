import { prettyUnits } from '../../src/views/words';

export function withUnits(value: string | number, units: string): string {
  if (units === '' || units === '1') return String(value);
  // Units such as 1e-3 would read as a part of the value.
  return /^[\d.]/.test(units) ? `${value} (${prettyUnits(units)})` : `${value} ${prettyUnits(units)}`;
}

/** The steps of an axis whose ticks must be whole. */
export const WHOLE_STEPS = Array.from({ length: 12 }, (_, power) => [1, 2, 5].map((step) => step * 10 ** power)).flat();

export function shortNumber(value: number): string {
  const size = Math.abs(value);
  return size !== 0 && (size < 1e-3 || size >= 1e7)
    ? Number(value.toPrecision(4)).toExponential()
    : String(Number(value.toPrecision(7)));
}
