import { counted } from '../../src/errors';
import type { Heading, SliceImage, SliceOutline, Statistics, TableCell } from '../../src/views/numbers/types';
import { grouped, labelName, labelText, prettyUnits, withDigits } from '../../src/views/words';
import { withUnits } from '../shared/format';
import type { CellPlace } from './selection';

export function lastCellOf({ ref, dimensions }: SliceOutline): CellPlace {
  const [row, column] = [ref.rows, ref.columns].map((axis) => (dimensions[axis ?? -1]?.size ?? 1) - 1);
  return { row, column };
}

/** An index must not be taken for a latitude or an hour. */
export function dimensionName(dimension: Heading): string {
  return labelName(dimension) + (dimension.isIndex && dimension.name !== 'index' ? ' index' : '');
}

export function axisTitle(dimension: Heading): string {
  const units = prettyUnits(dimension.units);
  return dimensionName(dimension) + (units && units !== '1' ? ` (${units})` : '');
}

export function valueText({ text, full = text, isMissing, meaning }: TableCell, { units, kind }: SliceOutline): string {
  if (isMissing) return 'missing';
  if (kind === 'text') return text || 'empty text';
  return meaning ? `${meaning} (code ${text})` : withUnits(full, units);
}

/** Such as "Minimum 0 mm, maximum 67.2 mm, 12 of 10,512 values missing". */
export function statisticsText({ extremes, count, missing, infinite, codes }: Statistics, units: string): string {
  const [lowest, highest] = extremes?.map((text) => withUnits(text, units)) ?? [];
  const parts = [
    ...(extremes ? [`minimum ${lowest}`, `maximum ${highest}`] : []),
    `${missing === 0 ? 'none' : grouped(missing)} of ${counted(count, 'value')} missing`,
    ...(infinite > 0 ? [`${grouped(infinite)} infinite`] : []),
    ...codes.map((code) => `${grouped(code.count)} with the code ${withDigits(code.value)} (${code.meaning})`),
  ];
  return parts.join(', ');
}

/** Says so where an image has fewer pixels than the slice has cells. */
export function thinningText({ rows, columns }: SliceImage): string {
  const parts = Object.entries({ rows, columns }).flatMap(([name, { step }]) =>
    step > 1 ? `1 in ${grouped(step)} ${name}` : [],
  );
  return parts.length > 0 ? `. The image has ${parts.join(' and ')}.` : '';
}

/** Which slice it is, for the name of a file: the variable, and where each of its sliders stands. */
export function sliceName({ ref, dimensions, sliders, typed, labels }: SliceOutline): string {
  const stops = sliders.map((slider) => `${labelName(slider)} ${labelText(slider, labels[slider.name] ?? '')}`);
  const indices = typed.map((axis) => `${dimensions[axis].name} ${ref.at[axis]}`);
  return [ref.variable, ...stops, ...indices]
    .join('-')
    .replace(/[:°]/g, '')
    .replace(/[\s/]+/g, '_');
}
