import { findCode } from '../dataset/codes';
import type { Quantity } from '../dataset/quantity';
import type { Work } from '../io/work';
import { compassDegrees } from '../pick/reduce';

/** The empty value of directions that cancel, with its reason said. */
export function noDirection({ name }: Quantity, work: Work): number {
  work.warn(`${name} is empty where it would be made from opposite directions, which have none between them.`);
  return NaN;
}

/** Gives the value a share of the way between two levels or times. Categories and codes take the nearer one's. */
export function mixerOf(quantity: Quantity, work: Work): (low: number, high: number, share: number) => number {
  const { nature } = quantity;
  const { codes } = quantity.meaning;
  if (nature === 'direction')
    return (low, high, share) => {
      const turn = compassDegrees(high - low + 180) - 180;
      return turn === -180 ? noDirection(quantity, work) : compassDegrees(low + share * turn);
    };
  return (low, high, share) => {
    const isUnmixable = nature === 'category' || (codes && (findCode(codes, low) ?? findCode(codes, high)));
    return isUnmixable ? (share <= 0.5 ? low : high) : low + share * (high - low);
  };
}
