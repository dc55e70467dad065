/** What a file says of its positions outside their own cells. */
import type { Advice } from '../errors';
import type { Direction } from './angle';
import { namesDirection, wordsOf } from './header';
import type { TextColumn } from './textColumn';

const SIDES: Record<Direction, { positive: RegExp; negative: RegExp; way: string; column: RegExp }> = {
  latitude: { positive: /^(n|north)$/i, negative: /^(s|south)$/i, way: 'south', column: /^(n ?s|s ?n)$/ },
  longitude: { positive: /^(e|east)$/i, negative: /^(w|west)$/i, way: 'west', column: /^(e ?w|w ?e)$/ },
};

/** A column such as "Longitude (W)", or one in `degW`, counts its positive numbers westward. It changes the values. */
export function applyHeadingSign(
  name: string,
  direction: Direction,
  heading: string,
  units: string | undefined,
  values: Float64Array,
): Advice[] {
  const { positive, negative, way } = SIDES[direction];
  const words = `${heading} ${units?.replace(/deg(rees?)?/i, ' ') ?? ''}`.split(/[^a-z]+/i);
  if (!words.some((word) => negative.test(word)) || words.some((word) => positive.test(word))) return [];
  if (values.some((value) => value < 0)) {
    const message = `${name}: the column "${heading}" has numbers of both signs, and the negative ones were taken as ${way}; if the positive ones are, turn every sign.`;
    return values.some((value) => value > 0) ? [{ message }] : [];
  }
  values.forEach((value, index) => (values[index] = 0 - value));
  return [
    { message: `${name}: the column "${heading}" was read as degrees ${way}, so its numbers were made negative.` },
  ];
}

/** Some lists keep a position's hemisphere or its minutes in columns of their own, which are not read. */
export function findSplitPositions(
  name: string,
  direction: Direction,
  values: Float64Array,
  columns: readonly TextColumn[],
): Advice[] {
  const { negative, way, column: sides } = SIDES[direction];
  const remedy = `write each ${direction} in one cell, as in ${direction === 'latitude' ? '33 54 S' : '111 53 W'}`;
  const wordsOfAll = columns.map((column) => wordsOf(column.name));
  const isOwn = (words: string[]): boolean => words.some((word) => namesDirection(word, direction));
  // Beside a `lat_max`, `lat_min` is a bound.
  const hasBounds = wordsOfAll.some((words) => isOwn(words) && words.includes('max'));
  return columns.flatMap(({ name: heading, at }, index) => {
    const words = wordsOfAll[index];
    if (!isOwn(words) && !sides.test(words.join(' ')) && !words.some((word) => /^hem(isphere)?$/.test(word))) return [];
    const areMinutes = isOwn(words) && !hasBounds && words.some((word) => /^min(ute)?s?$/.test(word));
    if (areMinutes && !values.some((value) => Math.abs(value % 1) > 0))
      return { message: `${name}: the column "${heading}" was not added to the whole degrees; ${remedy}.` };
    if (values.some((value, row) => value > 0 && value <= 180 && negative.test(at(row))))
      return {
        message: `${name}: the column "${heading}" says ${way} beside ${direction}s that have no minus, and was not heeded; ${remedy}.`,
      };
    return [];
  });
}
