/** A number that by its producer's custom is no measurement, though the file does not say so. */
export interface Code {
  readonly value: number;
  readonly meaning: string;
}

/** Packing moves a code by up to about this share of itself. */
const TOLERANCE = 1e-4;

export function findCode(codes: readonly Code[], value: number): Code | undefined {
  for (const code of codes) if (Math.abs(value - code.value) <= TOLERANCE * Math.abs(code.value)) return code;
  return undefined;
}

/** A copy with NaN for each code, or the very same values where the quantity has none. */
export function withoutCodes(values: Float64Array, codes: readonly Code[] | undefined): Float64Array {
  return codes ? values.map((value) => (findCode(codes, value) ? NaN : value)) : values;
}

/** What writers use for "no data". Hardly any quantity is ever exactly one of the first; the second are real values of many. */
const UNLIKELY = new Set(
  [-999, -999.9, -999.99, -9999, -9999.9, -99_999, -999_999, -32_767, -32_768, -9.99e8].map(Math.fround),
);
const LIKELY = new Set([-99, -99.9, -99.99, 999, 999.9, 9999, 9999.9, 99_999, 32_767, 65_535].map(Math.fround));
const HUGE = new Set(
  [
    1e15, 1e20, 9.999e20, 1e30, 1e32, 1e33, 1e34, 1e35, 1e36, 9.96921e36, 1e37, 1e38, 3.4028235e38, 3.4e38, 9e33,
    9.99e33,
  ].map(Math.fround),
);

/** The first of the values that looks like an undeclared "no data". `possible` is the range of real ones. */
export function findSuspect(
  values: Float64Array,
  isKnown: (value: number) => boolean,
  [low, high]: readonly [number, number] = [-Infinity, Infinity],
): number | undefined {
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (!(value <= -99 || value >= 1e14 || value > high)) continue;
    const single = Math.fround(value);
    const isSuspect =
      UNLIKELY.has(single) || HUGE.has(Math.abs(single)) || (LIKELY.has(single) && (value < low || value > high));
    if (isSuspect && !isKnown(value)) return value;
  }
  return undefined;
}
