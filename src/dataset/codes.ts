/** A number that by its producer's custom is no measurement, though the file does not say so. */
export interface Code {
  readonly value: number;
  readonly meaning: string;
  /** It says that there is none of the quantity, and not that it is unknown. */
  readonly isNone?: boolean;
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

const singles = (...values: number[]): Set<number> => new Set(values.map(Math.fround));

/** What writers use for "no data". Hardly any quantity is ever exactly one of the first; the second are real values of many. */
const UNLIKELY = singles(
  -999,
  -999.9,
  -999.99,
  -9999,
  -9999.9,
  -9999.99,
  -99_999,
  -999_999,
  -32_767,
  -32_768,
  -9.99e8,
  -(2 ** 31),
);
const LIKELY = singles(
  -99,
  -99.9,
  -99.99,
  -888,
  -7777,
  -8888,
  -9998,
  999,
  999.9,
  8888,
  9999,
  9999.9,
  32_767,
  65_535,
  88_888,
  99_999,
);
/** Of either sign. */
const HUGE = singles(1e10, 1e15, 1e20, 9.999e20);
const BEYOND_NATURE = 9e29;

/** The first of the values that looks like an undeclared "no data". `possible` is the range of real ones. */
export function findSuspect(
  values: Float64Array,
  isKnown: (value: number) => boolean,
  [low, high]: readonly [number, number] = [-Infinity, Infinity],
): number | undefined {
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (!Number.isFinite(value) || !(value <= -99 || value >= 1e10 || value > high)) continue;
    const single = Math.fround(value);
    const isSuspect =
      UNLIKELY.has(single) ||
      HUGE.has(Math.abs(single)) ||
      Math.abs(value) > BEYOND_NATURE ||
      (LIKELY.has(single) && (value < low || value > high));
    if (isSuspect && !isKnown(value)) return value;
  }
  return undefined;
}
