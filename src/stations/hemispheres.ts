/** What a file says of its positions outside their own cells. */
import type { Advice } from '../errors';
import type { Direction } from './angle';
import { namesDirection, wordsOf } from './header';
import type { TextColumn } from './textColumn';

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
  if (values.some((value) => value < 0)) {
    const message = `${name}: the column "${heading}" has numbers of both signs, and the negative ones were taken as ${way}; if the positive ones are, turn every sign.`;
    return values.some((value) => value > 0) ? [{ message }] : [];
  }
  values.forEach((value, index) => (values[index] = 0 - value));
  return [
    { message: `${name}: the column "${heading}" was read as degrees ${way}, so its numbers were made negative.` },
  ];
}

/** A column of hemispheres: its heading without spaces, any of its cells, and a cell that stands for a minus. */
const HEMISPHERES: Record<Direction, { heading: RegExp; cell: RegExp; minus: RegExp }> = {
  latitude: {
    heading: /^(n(orth)?(or)?s(outh)?|s(or)?n)$/,
    cell: /^([ns]|(north|south)(ern)?)?\.?$/i,
    minus: /^s(\W?[ew])?\.?$|^south/i,
  },
  longitude: {
    heading: /^(e(ast)?(or)?w(est)?|w(or)?e)$/,
    cell: /^([ewo]|(east|west)(ern)?)?\.?$/i,
    minus: /^([ns]\W?)?w\.?$|^((north|south)\W?)?west/i,
  },
};
/** The points of the compass under these headings are not hemispheres. */
const BEARINGS = /wind|road|aspect|slope|facing|heading/i;
const RUN_TOGETHER = /^(lat|long?)(?:itude)?(min(?:ute)?s?|max|hemi?|hemisphere|dir|ref|ns|ew)$/;

/** A position's degrees, and the column right after them, unless that is the other position. */
interface PositionColumn {
  values: Float64Array;
  next?: TextColumn;
}

function holdsSides(column: TextColumn, direction: Direction, values: Float64Array): boolean {
  const { cell } = HEMISPHERES[direction];
  return !BEARINGS.test(column.name) && values.every((_, row) => cell.test(column.at(row)));
}

const areWhole = (values: Float64Array): boolean => !values.some((value) => Math.abs(value % 1) > 0);

function isBeforeMinutes({ values, next }: PositionColumn): boolean {
  const isMinutes = (text: string): boolean => /^([0-5]?\d([.,]\d*)?['′]?)?$/.test(text);
  return next !== undefined && next.at(0) !== '' && values.every((_, row) => isMinutes(next.at(row)));
}

/** Some lists keep a position's hemisphere or its minutes in columns of their own, which are not read. */
export function findSplitPositions(
  name: string,
  positions: Record<Direction, PositionColumn>,
  columns: readonly TextColumn[],
): Advice[] {
  const wordsOfAll = columns.map((column) =>
    wordsOf(column.name).flatMap((word) => RUN_TOGETHER.exec(word)?.slice(1) ?? word),
  );
  // Small numbers after one position may be anything.
  const areMinutesNext = Object.values(positions).every((own) => isBeforeMinutes(own) && areWhole(own.values));
  return (['latitude', 'longitude'] as const).flatMap((direction) => {
    const [{ values, next }, { heading, minus }] = [positions[direction], HEMISPHERES[direction]];
    const remedy = `write each ${direction} in one cell, as in ${direction === 'latitude' ? '33 54 S' : '111 53 W'}`;
    const isOwn = (words: string[]): boolean => words.some((word) => namesDirection(word, direction));
    // Beside a `lat_max`, `lat_min` is a bound.
    const hasBounds = wordsOfAll.some((words) => isOwn(words) && words.includes('max'));
    return columns.flatMap((column, index) => {
      const words = wordsOfAll[index];
      const namesMinutes = isOwn(words) && words.some((word) => /^min(ute)?s?$/.test(word));
      if (!hasBounds && (namesMinutes || (areMinutesNext && column === next)) && areWhole(values))
        return { message: `${name}: the column "${column.name}" was not added to the whole degrees; ${remedy}.` };
      const hasSides =
        isOwn(words) ||
        heading.test(words.join('')) ||
        words.some((word) => /^hem(i|ispheres?)?$/.test(word)) ||
        (column === next && holdsSides(column, direction, values));
      if (hasSides && values.some((value, row) => value > 0 && value <= 180 && minus.test(column.at(row))))
        return {
          message: `${name}: the column "${column.name}" says ${SIDES[direction].way} beside ${direction}s that have no minus, and was not heeded; ${remedy}.`,
        };
      return [];
    });
  });
}
