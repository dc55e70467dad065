import { Neighbours } from '../grids/neighbours';
import { sharedArray } from '../io/shared';
import type { PickOptions } from '../options/options';
import { methodOf } from './methods';
import { STATUS } from './status';

/** Without a stated limit, only stations outside the grid are cut off, and at this distance. */
const DEFAULT_LIMIT_KM = 500;

/** The status of each row, and the stations' cells with -1 for each that is too far away to use. */
export function withinReach(
  { k, cells, km, outside, count }: Neighbours,
  perStation: number,
  isInvalid: (point: number) => boolean,
  options: PickOptions,
): { status: Uint8Array; used: Int32Array } {
  const { combines } = methodOf(options);
  const limit = options.maxDistance === 0 ? Infinity : options.maxDistance;
  const status = sharedArray(Uint8Array, count * perStation);
  let used = cells;
  for (let point = 0; point < count; point++) {
    const reach = limit ?? (outside[point] ? DEFAULT_LIMIT_KM : Infinity);
    const inReach = outside[point] ? STATUS.outside : STATUS.ok;
    for (let rank = 0; rank < k; rank++) {
      // A mean is as far away as its nearest cell; plain neighbours each have their own distance.
      const distance = km[point * k + (combines ? 0 : rank)];
      const isTooFar = distance > reach || distance === Infinity;
      if (isTooFar && cells[point * k + rank] >= 0) {
        if (used === cells) used = cells.slice();
        used[point * k + rank] = -1;
      }
      if (rank < perStation)
        status[point * perStation + rank] = isInvalid(point) ? STATUS.invalid : isTooFar ? STATUS.too_far : inReach;
    }
  }
  return { status, used };
}
