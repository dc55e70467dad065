import { DamagedError } from '../../errors';
import { DEGREES } from '../../grids/sphere';

/** The latitude of row `index`, from the north, among 2n: a root of the Legendre polynomial, by Newton's method. */
function gaussianLatitude(n: number, index: number): number {
  const degree = 2 * n;
  let sine = Math.cos((Math.PI * (index + 0.75)) / (degree + 0.5));
  for (let round = 0; round < 20; round++) {
    let value = sine;
    let previous = 1;
    for (let order = 2; order <= degree; order++) {
      const next = ((2 * order - 1) * sine * value - (order - 1) * previous) / order;
      previous = value;
      value = next;
    }
    const step = (value * (sine * sine - 1)) / (degree * (sine * value - previous));
    sine -= step;
    if (Math.abs(step) < 1e-15) break;
  }
  return Math.asin(sine) * DEGREES;
}

/** The rows from `first` to `last`, which the file gives only to a thousandth or a millionth of a degree. */
export function gaussianLatitudes(n: number, first: number, last: number, count: number): Float64Array {
  const indexOf = (latitude: number): number => Math.round(((90 - latitude) / 180) * (2 * n + 0.5) - 0.75);
  // Some writers state the poles as the corners of a global grid.
  const [start, end] = [first, last].map((latitude) => Math.min(2 * n - 1, Math.max(0, indexOf(latitude))));
  if (Math.abs(end - start) + 1 !== count) {
    throw new DamagedError(`a Gaussian grid with N = ${n} does not have ${count} rows from ${first}° to ${last}°`);
  }
  return Float64Array.from({ length: count }, (_, row) => gaussianLatitude(n, start + Math.sign(end - start) * row));
}
