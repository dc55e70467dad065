import { gatherAxes, toLines } from '../../dataset/join';
import { plainQuantity } from '../../dataset/quantity';
import type { Work } from '../../io/work';
import { derivedArray, type Combiner } from '../../pick/derived';
import { DerivedVariable, poolOf } from '../../pick/derivedVariable';
import type { PickedArray } from '../../pick/pickedArray';
import { ofLeads } from '../time/series';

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
  const { count, order, starts } = toLines(labels, pool.fields.length);
  const recipe = { starts, terms: order, leads: starts.subarray(0, count).map((first) => order[first]) };
  const axes = labels.map((axis) => ofLeads(axis, axis.codes, recipe));
  const variable = new DerivedVariable(pool, recipe, { axes, wideAxes: axes, timing: counts[0].variable.timing });
  return [derivedArray(variable, COUNT, least, work)];
}
