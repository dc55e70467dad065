import type { Quantity } from '../../dataset/quantity';
import { automaticScale, toLevels } from '../map/colourScale';
import type { SliceImage, Statistics } from './types';

/** Sorting more for a colour range would change little. */
const MOST_SORTED = 50_000;

/** `values` are NaN where there is nothing to draw. */
export function colour(
  values: Float64Array,
  quantity: Quantity,
  { minimum, maximum }: Statistics,
): Pick<SliceImage, 'pixels' | 'scale'> {
  const step = Math.ceil(values.length / MOST_SORTED);
  const sample = Float64Array.from([
    ...values.filter((_, place) => place % step === 0),
    minimum ?? NaN,
    maximum ?? NaN,
  ]);
  const scale = automaticScale(sample, quantity);
  return { scale, pixels: toLevels(values, scale.range) };
}
