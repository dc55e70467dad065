import type { Quantity } from '../../dataset/quantity';
import { automaticScale, toLevels } from '../map/colourScale';
import { Tally } from '../map/tally';
import type { SliceImage } from './types';

/** Sorting more for a colour range would change little. */
const MOST_SORTED = 50_000;

/** In the colours that a map would have. */
export function colour(values: Float64Array, quantity: Quantity): Pick<SliceImage, 'pixels' | 'scale'> {
  const step = Math.ceil(values.length / MOST_SORTED);
  const sample = values.filter((_, place) => place % step === 0);
  const scale = automaticScale(sample, quantity, { tally: new Tally(quantity).add(values) });
  return { scale, pixels: toLevels(values, scale, quantity.meaning.codes) };
}
