import { valuesAt } from '../../collections';
import { Trend } from '../../dataset/totals';
import { derivedArray, type Combiner } from '../../pick/derived';
import type { PickedArray } from '../../pick/pickedArray';
import type { Series } from '../time/series';
import { warnOfSeemingTotal } from '../time/windows';

/** As `derivedArray`, for totals whose windows were only assumed. It warns if none of the values read so far falls. */
export function watchedArray(
  series: Series,
  ...[variable, quantity, combine, work]: Parameters<typeof derivedArray>
): PickedArray {
  const trend = new Trend();
  let [times, timedField]: [Float64Array, number] = [new Float64Array(), -1];
  const watch: Combiner = (terms, at, status) => {
    if (!trend.hasFallen) {
      const { field, values, width } = terms;
      if (field !== timedField) {
        times = valuesAt(series.valid, variable.terms.subarray(variable.starts[field], variable.starts[field + 1]));
        timedField = field;
      }
      trend.add(
        times,
        times.map((_, term) => values[term * width + at]),
      );
    }
    return combine(terms, at, status);
  };
  const array = derivedArray(variable, quantity, watch, work);
  return {
    ...array,
    async atStations(fields, at, reads) {
      const later = await array.atStations(fields, at, reads);
      return () => {
        const samples = later();
        if (trend.seemsRunning) warnOfSeemingTotal(series, work);
        return samples;
      };
    },
  };
}
