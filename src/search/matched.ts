/** Says which of a variable's levels and times a search found. */
import { distinct, keep, sequence } from '../collections';
import { codeAt, codesIn, distinctCodes, findAxis, labelAt, type Axis } from '../dataset/axis';
import type { Selection } from '../dataset/dataset';
import { counted } from '../errors';
import { textOfCode } from '../views/typedLabel';
import type { FieldChoice } from '../views/types';
import { labelName } from '../views/words';
import type { Match } from './find';

const MOST_NAMED = 3;

/** The axes of which some values are left out. GRIB has each level under two labels, and this gives the one with its units. */
export function narrowedAxes({ variable, fields }: Selection): Axis[] {
  if (fields.length === variable.count) return [];
  return variable.axes.filter(
    (axis) => axis.layout !== 'long' && codesIn(axis, fields).length < distinctCodes(axis.codes).length,
  );
}

function valuesText(axis: Axis, { variable, fields }: Selection): string {
  const codes = Array.from(codesIn(axis, fields));
  if (axis.role === 'pressure') codes.reverse();
  if (codes.length > MOST_NAMED)
    return `${textOfCode(axis, codes[0])} to ${textOfCode(axis, codes[codes.length - 1])} (${counted(codes.length, 'value')})`;
  // Only GRIB's own words tell a layer, and a height from a depth.
  const isSaidByGrib = axis.layout === 'wide' && axis.role !== 'pressure' && variable.levelOf;
  const textOf = (code: number): string =>
    (isSaidByGrib && variable.levelOf?.(fields.find((field) => codeAt(axis, field) === code) ?? 0)) ||
    textOfCode(axis, code);
  const isPlain = isSaidByGrib || axis.role === 'pressure' || (axis.calendar && axis !== variable.timing.run);
  return `${isPlain ? '' : `${labelName(axis, variable.axes)} `}${codes.map(textOf).join(', ')}`;
}

/** The axes that a phrase spoke of, or those that tell what a pattern found. */
export function saidAxes(match: Match): Axis[] {
  if (match.axes.length > 0) return match.axes;
  const narrowed = narrowedAxes(match);
  const follows = narrowed.some(({ name }) => name === 'step' || name === 'time');
  return narrowed.filter(({ name }) => !name.endsWith('_to') && !(follows && name === 'valid_time'));
}

/** Such as `500 hPa · lead 120 h`. Empty where the search says nothing of the variable's levels or times. */
export function matchedText(match: Match): string {
  const { variable, fields, stated } = match;
  const axes = saidAxes(match);
  const level = variable.axes.find(({ layout }) => layout === 'wide');
  const ofOneLevel = level?.codes.length === 1 && !axes.includes(level) && stated.length === 0;
  const parts = [
    ...stated,
    ofOneLevel ? variable.levelOf?.(0)?.replace(/ mb$/, ' hPa') : '',
    ...axes.map((axis) => valuesText(axis, match)),
  ];
  const text = distinct(parts.filter(Boolean)).join(' · ');
  const isUnexplained = axes.length === 0 && fields.length < variable.count;
  return isUnexplained ? `${text} ${fields.length} of ${counted(variable.count, 'field')}`.trim() : text;
}

/**
 * The first field that was found; none where all were, so that the map keeps its time and level. It has a `changed`
 * label where every field with that label was found, so that the map can keep the rest.
 */
export function fieldToShow(match: Selection): FieldChoice | undefined {
  const { variable, fields } = match;
  if (fields.length === variable.count) return undefined;
  const shown = narrowedAxes(match).filter(({ name }) => findAxis(variable.wideAxes, name));
  const labels = Object.fromEntries(shown.map((axis) => [axis.name, labelAt(axis, fields[0])]));
  const isAlike = (field: number): boolean => codeAt(shown[0], field) === codeAt(shown[0], fields[0]);
  const countOf = (among: Int32Array): number => keep(among, isAlike).length;
  const isEnough = shown.length === 1 && countOf(fields) > 0 && countOf(fields) === countOf(sequence(variable.count));
  return { index: fields[0], labels, changed: isEnough ? shown[0].name : undefined };
}
