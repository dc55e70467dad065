import type { Quantity } from '../../dataset/quantity';
import { LEVELS, type ColourScale } from './types';
import type { Range } from '../types';

const OUTLIER_SHARE = 0.01;
/** A field is signed where its smaller side is at least this share of its larger. */
const SIGNED_SHARE = 0.1;

function withoutOutliers(sorted: Float64Array): Range {
  const cut = Math.floor(sorted.length * OUTLIER_SHARE);
  return [sorted[cut], sorted[sorted.length - 1 - cut]];
}

/** Ends with no more digits than a twentieth of the range needs. */
function rounded([low, high]: Range): Range {
  const step = 10 ** Math.floor(Math.log10((high - low) / 10));
  return [Math.floor(low / step + 1e-6), Math.ceil(high / step - 1e-6)].map((steps) =>
    Number((steps * step).toPrecision(12)),
  ) as Range;
}

/** A scale for a sample of values that ignores their outliers. */
export function automaticScale(sample: Float64Array, { nature, units, scale }: Quantity): ColourScale {
  const sorted = sample.filter(Number.isFinite).sort();
  const [lowest, highest] = [sorted[0] ?? 0, sorted[sorted.length - 1] ?? 0];
  if (nature === 'direction') return { kind: 'cyclic', range: [0, 360], units };
  if (nature === 'category' && highest - lowest < LEVELS && sorted.every(Number.isInteger))
    return { kind: 'category', range: [lowest, Math.max(highest, lowest + 1)], units };
  if (lowest === highest) return { kind: 'sequential', range: [lowest, lowest + (Math.abs(lowest) / 10 || 1)], units };

  let [low, high] = withoutOutliers(sorted);
  // Rain is mostly zero, and then the rare values are the picture.
  if (low === high) {
    const rare = withoutOutliers(sorted.filter((value) => value !== low));
    [low, high] = [Math.min(low, rare[0]), Math.max(high, rare[1])];
  }
  const isTemperature = /^(°|deg\w*[_ ]?)[cf]|celsius/i.test(units) && scale !== 'difference';
  const size = Math.max(-low, high);
  if (Math.min(-low, high) > SIGNED_SHARE * size && !isTemperature)
    return { kind: 'diverging', range: rounded([-size, size]), units };
  return { kind: 'sequential', range: rounded([low, high]), units };
}

export function toLevels(values: Float64Array, [low, high]: Range): Uint8Array {
  const levels = new Uint8Array(values.length);
  const perUnit = (LEVELS - 1) / (high - low);
  for (let i = 0; i < values.length; i++) {
    if (!Number.isNaN(values[i])) levels[i] = 1.5 + Math.min(LEVELS - 1, Math.max(0, (values[i] - low) * perUnit));
  }
  return levels;
}
