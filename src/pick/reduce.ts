import type { Nature } from '../dataset/quantity';
import { DEGREES, RADIANS } from '../grids/sphere';
import type { Statistic } from '../options/options';

/** Combines one station's `count` values. The weights are positive. */
export type Reducer = (values: Float64Array, weights: Float64Array, count: number) => number;

/** Summing offsets from the first value makes the mean of equal values exactly that value. */
const mean: Reducer = (values, weights, count) => {
  let sum = 0;
  let total = 0;
  for (let i = 0; i < count; i++) {
    if (values[i] !== values[0]) sum += weights[i] * (values[i] - values[0]);
    total += weights[i];
  }
  return values[0] + sum / total;
};

/** The population's. */
const deviation: Reducer = (values, weights, count) => {
  const centre = mean(values, weights, count);
  let sum = 0;
  for (let i = 0; i < count; i++) sum += (values[i] - centre) ** 2;
  return Math.sqrt(sum / count);
};

/** The mean of the unit vectors: its length, and its turn from the first angle. */
function resultant(values: Float64Array, weights: Float64Array, count: number): [length: number, turn: number] {
  let [along, across, total] = [0, 0, 0];
  for (let i = 0; i < count; i++) {
    along += weights[i] * Math.cos((values[i] - values[0]) * RADIANS);
    across += weights[i] * Math.sin((values[i] - values[0]) * RADIANS);
    total += weights[i];
  }
  return [Math.hypot(along, across) / total, Math.atan2(across, along) * DEGREES];
}

/** Into [0, 360), with rounding noise on either side of north becoming 0. */
export function compassDegrees(degrees: number): number {
  const wrapped = degrees - 360 * Math.floor(degrees / 360);
  return wrapped < 1e-9 || wrapped > 360 - 1e-9 ? 0 : wrapped;
}

/** Opposite directions have no mean. */
const meanAngle: Reducer = (values, weights, count) => {
  const [length, turn] = resultant(values, weights, count);
  return length < 1e-9 ? NaN : turn === 0 ? values[0] : compassDegrees(values[0] + turn);
};

const angularDeviation: Reducer = (values, weights, count) =>
  Math.sqrt(Math.max(0, -2 * Math.log(resultant(values, weights, count)[0]))) * DEGREES;

function extreme(pick: (a: number, b: number) => number): Reducer {
  return (values, _weights, count) => values.subarray(0, count).reduce((a, b) => pick(a, b));
}

const EXTREMES = { min: extreme(Math.min), max: extreme(Math.max) };

/** The mean of categories is the nearest one, which `Placement` arranges by their weights. They have no spread. */
export const REDUCERS: Record<Nature, Record<Statistic, Reducer>> = {
  scalar: { mean, std: deviation, ...EXTREMES },
  direction: { mean: meanAngle, std: angularDeviation, ...EXTREMES },
  category: { mean, std: () => NaN, ...EXTREMES },
};
