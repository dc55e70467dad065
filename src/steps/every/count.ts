import { gatherAxes } from '../../dataset/join';
import { plainQuantity } from '../../dataset/quantity';
import type { Work } from '../../io/work';
import { derivedArray, type Combiner } from '../../pick/derived';
import { byLabels, DerivedVariable, poolOf } from '../../pick/derivedVariable';
import type { PickedArray } from '../../pick/pickedArray';

export const COUNT = plainQuantity('count', 'Number of values in the period', '');

export const least: Combiner = ({ values, count, width }, at) => {
  let smallest = Infinity;
  for (let i = at; i < count * width; i += width) smallest = Math.min(smallest, values[i]);
  return smallest;
};

/** One count for each row: that of the quantity with the fewest values there. */
export function leastCount(counts: PickedArray[], work: Work): PickedArray[] {
  if (counts.length === 1) return counts;
  const pool = poolOf(counts);
  const labels = gatherAxes(
    counts.map(({ variable }) => variable.wideAxes),
    pool,
  );
  const { recipe, axes } = byLabels(pool, labels);
  const variable = new DerivedVariable(pool, recipe, { axes, wideAxes: axes, timing: counts[0].variable.timing });
  return [derivedArray(variable, COUNT, least, work)];
}
