import { findCode } from '../dataset/codes';
import type { Quantity } from '../dataset/quantity';
import { compassDegrees } from '../pick/reduce';

/** Gives the value a share of the way between two levels or times. Categories and codes take the nearer one's. */
export function mixerOf({
  nature,
  meaning: { codes },
}: Quantity): (low: number, high: number, share: number) => number {
  if (nature === 'direction')
    return (low, high, share) => {
      const turn = compassDegrees(high - low + 180) - 180;
      // Opposite directions have no shorter way.
      return turn === -180 ? NaN : compassDegrees(low + share * turn);
    };
  return (low, high, share) => {
    const isUnmixable = nature === 'category' || (codes && (findCode(codes, low) ?? findCode(codes, high)));
    return isUnmixable ? (share <= 0.5 ? low : high) : low + share * (high - low);
  };
}
