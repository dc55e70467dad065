/** Every power of ten that a double holds exactly. */
export const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, exponent) => Number(`1e${exponent}`));

/** The shortest decimal that is the same 32-bit float, so 280.716 is not written 280.71600341796875. */
export function shortestSingle(value: number): number {
  const single = Math.fround(value);
  const size = Math.abs(single);
  if (size >= 1e-13 && size < 1e6) {
    // Six digits always survive, so starting there finds any shorter form too.
    let decimals = 0;
    while (size * POWERS_OF_TEN[decimals] < 1e5) decimals++;
    for (const last = decimals + 3; decimals <= last; decimals++) {
      const candidate = Math.round(single * POWERS_OF_TEN[decimals]) / POWERS_OF_TEN[decimals];
      if (Math.fround(candidate) === single) return candidate;
    }
  }
  if (value === 0 || !Number.isFinite(value)) return value + 0;
  if (size === Infinity || size < 1e-37) return Number(value.toPrecision(7));
  for (let digits = 6; ; digits++) {
    const candidate = Number(single.toPrecision(digits));
    if (Math.fround(candidate) === single) return candidate;
  }
}

/** Drops the noise that arithmetic leaves in a double's last digits. */
export function withoutNoise(value: number): number {
  return Number.isInteger(value) ? value : Number(value.toPrecision(15));
}

/** A multiple of a round step, without the error of the product. */
export function tidy(value: number): number {
  return Number(value.toPrecision(12));
}

/** Whether a 32-bit float keeps every step of packed values as large as `largest`. */
export function fitsSingle(step: number, largest: number): boolean {
  return Math.abs(step) >= Math.abs(largest) * 2 ** -23;
}

export function roundTo(value: number, decimals: number): number {
  return Math.round(value * POWERS_OF_TEN[decimals]) / POWERS_OF_TEN[decimals] + 0;
}
