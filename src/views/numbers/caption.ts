import type { PlainArray } from '../../dataset/array';
import { isConstant, labelAt, type Axis } from '../../dataset/axis';
import type { Variable } from '../../dataset/dataset';
import type { Labels } from '../../dataset/labels';
import type { Work } from '../../io/work';
import { levelText, windowText } from '../title';
import { windowsOf } from '../windows';
import { labelName, labelText } from '../words';
import type { SliceOutline, SliceRef } from './types';

type Caption = Pick<SliceOutline, 'title' | 'details'>;

/** The fields at the corners of a slice, as far as the file has them. */
function cornerFields(array: PlainArray, { rows, columns, at }: SliceRef): number[] {
  const end = (axis: number, isLast: boolean): number => (isLast ? array.dimensions[axis].size - 1 : 0);
  return [0, 1, 2, 3].flatMap(
    (corner) =>
      array.fieldAt?.(
        at.map((index, axis) =>
          axis === rows ? end(axis, corner > 1) : axis === columns ? end(axis, corner % 2 > 0) : index,
        ),
      ) ?? [],
  );
}

/** The level, the window and the valid time, each where it holds for the whole slice and no dimension says it. */
async function aboutFields(array: PlainArray, variable: Variable, ref: SliceRef, work: Work): Promise<Caption> {
  const fields = cornerFields(array, ref);
  const caption: Caption = { title: '', details: [] };
  if (fields.length === 0) return caption;
  const [field] = fields;
  const spanned = [ref.rows, ref.columns].flatMap((axis) => array.dimensions[axis ?? -1] ?? []);
  const isDimension = (label: string): boolean => array.dimensions.some(({ name }) => name === label);
  const isOneField = fields.length === 4 && fields.every((other) => other === field);
  const isSteady = (axis: Axis): boolean =>
    isOneField || isConstant(axis.codes) || !spanned.some(({ role, name }) => role === 'time' || name === axis.name);

  const level = levelText({ variable, field });
  const hasLevels = variable.wideAxes.some(({ name, layout }) => layout && isDimension(name));
  if (level && !hasLevels) caption.title += `, ${level}`;
  const windows = await windowsOf(variable, work);
  const window = await windowText({ variable, field }, work);
  if (window)
    caption.title += `, ${windows && isSteady(windows) ? window : window.replace(/over .*/, 'over windows of different lengths')}`;

  const { valid } = variable.timing;
  const time = valid && isSteady(valid) ? labelAt(valid, field) : undefined;
  if (valid && time !== undefined && !isDimension(valid.name)) caption.details.push(labelText(valid, time));
  return caption;
}

/** `labels` are those of the slice's place along each dimension. */
export async function captionOf(
  array: PlainArray,
  variable: Variable | undefined,
  ref: SliceRef,
  labels: Labels,
  work: Work,
): Promise<Caption> {
  const { name, longName } = array.quantity;
  const hasFields = variable !== undefined && variable.count > 0;
  const { title = '', details = [] } = hasFields ? await aboutFields(array, variable, ref, work) : {};
  const lone = array.dimensions.flatMap((own) => {
    const label = labels[own.name];
    const isSaid = details.length > 0 && labelName(own) === 'time';
    return own.size === 1 && own.labels && !isSaid && label !== undefined
      ? `${labelName(own)} ${labelText(own, label)}`
      : [];
  });
  return {
    title: (longName || name) + title,
    details: [...details, ...lone],
  };
}
