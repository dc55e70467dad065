/** Decides which slice of a variable is meant, and says what a page needs to step through it. */
import { sequence } from '../../collections';
import { span, type ArrayDimension, type PlainArray } from '../../dataset/array';
import { codeOf, distinctCodes, labelOf, labelsAt } from '../../dataset/axis';
import type { Variable } from '../../dataset/dataset';
import { orderOf } from '../../dataset/join';
import type { Label } from '../../dataset/labels';
import { MissingPositionsError } from '../../dataset/missingPositions';
import type { Work } from '../../io/work';
import { isVertical } from '../roles';
import { captionOf } from './caption';
import { labelsAlong } from './slice';
import type { Arrangement, DimensionSlider, SliceOutline, SliceQuery, SliceRef } from './types';

/** A slider carries every label to the page. Along a longer dimension the index is typed. */
const MOST_ON_SLIDER = 1_000_000;
const known = new WeakMap<ArrayDimension, DimensionSlider>();

/** Of two dimensions, the more upright has the rows. */
function uprightness(dimension: ArrayDimension): number {
  return isVertical(dimension) ? 3 : dimension.course?.axis === 'y' ? 2 : dimension.role === 'time' ? 1 : 0;
}

/** Unless others are wanted: a field as a map would have it, or else the last two dimensions with several values. */
function arrange({ dimensions, plane }: PlainArray, wanted?: Arrangement): Pick<SliceRef, 'rows' | 'columns'> {
  const long = [...dimensions.keys()].filter((axis) => dimensions[axis].size > 1);
  const find = (name?: string): number | undefined => long.find((axis) => dimensions[axis].name === name);
  const [rows, columns] = [find(wanted?.rows), find(wanted?.columns)];
  if (rows !== undefined && rows !== columns && (columns !== undefined || wanted?.columns === undefined))
    return { rows, columns };

  const onPlane = long.filter((axis) => plane.includes(axis));
  const horizontal = long.filter((axis) => dimensions[axis].course);
  const [first, second] = onPlane.length > 0 ? onPlane : horizontal.length === 2 ? horizontal : long.slice(-2);
  if (second === undefined) return { rows: first };
  return uprightness(dimensions[second]) > uprightness(dimensions[first])
    ? { rows: second, columns: first }
    : { rows: first, columns: second };
}

/** Where labels repeat or several are missing, they cannot stand for an index, and the slider counts instead. */
async function sliderOf(own: ArrayDimension, dimension: number, work: Work): Promise<DimensionSlider> {
  const axis = { ...(await labelsAlong(own, span(0, own.size), work)), name: own.name };
  const codes = distinctCodes(axis.codes);
  const unlabelled = axis.codes.filter(Number.isNaN).length;
  if (unlabelled <= 1 && codes.length + unlabelled === own.size)
    return { ...axis, codes, hasNone: unlabelled > 0, dimension, indices: orderOf([axis], own.size) };
  const indices = sequence(own.size);
  const info = { name: `${own.name} index`, units: '', role: 'other' } as const;
  return { ...info, stride: 1, codes: Float64Array.from(indices), hasNone: false, dimension, indices };
}

/** The indices that have these labels, and 0 along any other dimension. */
async function indicesByLabels(array: PlainArray, { field }: SliceQuery, work: Work): Promise<number[]> {
  const indices: number[] = [];
  for (const dimension of array.dimensions) {
    const { name, size } = dimension;
    const label = field.labels?.[name];
    const counted = field.labels?.[`${name} index`];
    if (typeof counted === 'number') indices.push(counted);
    else if (label === undefined || size > MOST_ON_SLIDER) indices.push(0);
    else {
      const axis = await labelsAlong(dimension, span(0, size), work);
      indices.push(Math.max(0, axis.codes.indexOf(codeOf(axis, label))));
    }
  }
  return indices;
}

/** The index along each dimension that a query means. `field` is the one that the map would show for it. */
export async function indicesOf(
  array: PlainArray,
  query: SliceQuery,
  field: number | undefined,
  work: Work,
): Promise<number[]> {
  const wanted =
    query.at ??
    (field === undefined ? undefined : array.indicesOf?.(field)) ??
    (await indicesByLabels(array, query, work));
  return array.dimensions.map(({ size }, axis) => Math.max(0, Math.min(wanted[axis] ?? 0, size - 1)));
}

function wantsMap({ dimensions }: PlainArray, variable: Variable | undefined): boolean {
  if (!variable || dimensions.some(({ size }) => size === 0)) return false;
  if (!variable.refusal || variable.isLoss) return true;
  return variable.refusal instanceof MissingPositionsError && dimensions.some(({ role }) => role !== 'time');
}

/** `variable` is absent for a coordinate. */
export async function outlineOf(
  array: PlainArray,
  variable: Variable | undefined,
  { arrangement, ...where }: Omit<SliceRef, 'rows' | 'columns'> & Pick<SliceQuery, 'arrangement'>,
  work: Work,
): Promise<SliceOutline> {
  const { dimensions, quantity } = array;
  const ref = { ...where, ...arrange(array, arrangement) };
  const isEmpty = dimensions.some(({ size }) => size === 0);
  const sliders: DimensionSlider[] = [];
  const typed: number[] = [];
  const labels: Record<string, Label> = {};
  for (const [place, dimension] of isEmpty ? [] : dimensions.entries()) {
    const axis = await labelsAlong(dimension, span(ref.at[place]), work);
    labels[dimension.name] = labelOf(axis, axis.codes[0]) ?? '';
    if (place === ref.rows || place === ref.columns || dimension.size === 1) continue;
    if (dimension.size > MOST_ON_SLIDER) typed.push(place);
    else sliders.push(known.get(dimension) ?? (await sliderOf(dimension, place, work)));
  }
  for (const slider of sliders) {
    known.set(dimensions[slider.dimension], slider);
    labels[slider.name] ??= ref.at[slider.dimension];
  }

  const index = isEmpty ? undefined : array.fieldAt?.(ref.at);
  const ofField = variable && index !== undefined ? labelsAt(variable.wideAxes, index) : {};
  return {
    ref,
    ...(await captionOf(array, variable, ref, labels, work)),
    units: quantity.units,
    kind: array.isText ? 'text' : array.calendar ? 'date' : 'number',
    dimensions: dimensions.map(({ labels: own, ...info }) => ({ ...info, isIndex: !own })),
    sliders,
    typed,
    labels,
    field: { labels: { ...labels, ...ofField }, index },
    wantsMap: wantsMap(array, variable),
    notes: variable?.cautions.map((caution) => `${quantity.name}: ${caution}.`) ?? [],
  };
}
