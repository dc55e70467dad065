import { mapSamples, type Samples } from '../../dataset/samples';
import { combinable, rounded, type PickedArray } from '../../pick/pickedArray';
import type { Placement } from '../../pick/placement';
import { STATUS } from '../../pick/status';

/** For each station's value, whether any cell that counts for it passes the test. */
function withAny(cells: Samples, at: Placement, test: (index: number) => boolean): (index: number) => boolean {
  // Marks that are all alike have no spread, so for that statistic the other cells are left out.
  const { values } = at.reduce(
    mapSamples(cells, (_, i) => (test(i) ? 1 : at.isSpread ? NaN : 0)),
    'scalar',
  );
  return (index) => (at.isSpread ? values[index] === 0 : values[index] > 0);
}

/**
 * Each cell has its own ground and its own levels, so its value is made before a station's cells become one. A mean
 * wind is the mean vector, though, so with `isMeanWind` a station whose cells all have a value starts from its own.
 */
export function byCells(array: PickedArray, isMeanWind = false): PickedArray {
  const { quantity } = array;
  return {
    ...array,
    async atStations(fields, at, reads) {
      if (!at.combines) return array.atStations(fields, at, reads);
      const cells = await array.atCells(fields, at, reads);
      const ofMeans = isMeanWind ? await array.atStations(fields, at, reads) : undefined;
      return () => {
        const { statuses, ...samples } = cells();
        const result = rounded(at.reduce(combinable(samples, quantity), quantity.nature));
        if (ofMeans) {
          const hasGap = withAny(samples, at, (i) => Number.isNaN(samples.values[i]));
          ofMeans().values.forEach((value, i) => hasGap(i) || (result.values[i] = value));
        }
        if (!statuses) return result;
        const isBuried = withAny(samples, at, (i) => statuses[i] === STATUS.below_ground);
        const statusOf = (value: number, i: number): number =>
          Number.isNaN(value) && isBuried(i) ? STATUS.below_ground : STATUS.ok;
        return { ...result, statuses: Uint8Array.from(result.values, statusOf) };
      };
    },
  };
}
