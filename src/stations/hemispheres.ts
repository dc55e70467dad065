/** What a file says of its positions outside their own cells. */
import type { Advice } from '../errors';
import type { Direction } from './angle';

const SIDES: Record<Direction, { positive: RegExp; negative: RegExp; way: string }> = {
  latitude: { positive: /^(n|north)$/i, negative: /^(s|south)$/i, way: 'south' },
  longitude: { positive: /^(e|east)$/i, negative: /^(w|west)$/i, way: 'west' },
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
  if (values.some((value) => value < 0)) return [];
  values.forEach((value, index) => (values[index] = 0 - value));
  return [
    { message: `${name}: the column "${heading}" was read as degrees ${way}, so its numbers were made negative.` },
  ];
}
