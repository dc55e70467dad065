import { keep, numbersAt, sortByGroup } from '../../collections';
import type { Quantity } from '../../dataset/quantity';
import { REDUCERS } from '../../pick/reduce';
import type { Sites } from '../../stations/sites';
import { rowsOfGroup } from '../result/tracks';

/** For each row, the mean of its site's rows: of errors, that is the bias. Categories have no mean, and give their highest. */
export function meansBySite(values: Float64Array, { siteOf, firsts }: Sites, { nature }: Quantity): Float64Array {
  const groups = sortByGroup(siteOf, firsts.length);
  const reduce = REDUCERS[nature][nature === 'category' ? 'max' : 'mean'];
  const means = Float64Array.from(firsts, (_, site) => {
    const own = numbersAt(
      keep(rowsOfGroup(groups, site), (row) => !Number.isNaN(values[row])),
      (row) => values[row],
    );
    if (own.length <= 1) return own[0] ?? NaN;
    return Number(reduce(own, new Float64Array(own.length).fill(1), own.length).toPrecision(6));
  });
  return numbersAt(siteOf, (site) => means[site]);
}
