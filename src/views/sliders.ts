import { numbersAt } from '../collections';
import { codeOf, distinctCodes, findAxis, isConstant, isSameCode, type Axis } from '../dataset/axis';
import { toLines } from '../dataset/join';
import type { FieldChoice, Slider } from './types';

/**
 * The labels that tell some items apart, beyond what `given` do. One that follows from those before it, as the valid
 * time does from the time and the step, is left out. All have a code for each of the `count` items.
 */
export function slidersOf(axes: readonly Axis[], count: number, given: Pick<Axis, 'codes'>[] = []): Slider[] {
  const keys = [...given];
  let kinds = toLines(keys, count).count;
  return axes.flatMap((axis) => {
    if (kinds === count || isConstant(axis.codes)) return [];
    const finer = toLines([...keys, axis], count).count;
    if (finer === kinds) return [];
    keys.push(axis);
    kinds = finer;
    return { ...axis, codes: distinctCodes(axis.codes), hasNone: axis.codes.some(Number.isNaN) };
  });
}

/** The item whose labels fit the choice best. An empty label stands for none. */
export function choose(axes: readonly Axis[], count: number, { labels = {}, changed, index }: FieldChoice): number {
  if (index !== undefined && index < count) return index;
  const scores = new Int32Array(count);
  for (const [name, label] of Object.entries(labels)) {
    const axis = findAxis(axes, name);
    const wanted = axis ? codeOf(axis, label) : NaN;
    if (!axis || (Number.isNaN(wanted) && label !== '')) continue;
    const weight = name === changed ? Object.keys(labels).length : 1;
    for (let item = 0; item < count; item++) if (isSameCode(axis.codes[item], wanted)) scores[item] += weight;
  }
  return scores.reduce((best, score, item) => (score > scores[best] ? item : best), 0);
}

/** The axes with the codes of some of their items. */
export function axesAt(axes: readonly Axis[], items: Int32Array): Axis[] {
  return axes.map((axis) => ({ ...axis, codes: numbersAt(items, (item) => axis.codes[item]) }));
}
