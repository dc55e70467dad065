import { span, type ArrayDimension, type Span } from '../../dataset/array';
import { SECONDS_A_DAY } from '../../dataset/calendar';
import { plainQuantity } from '../../dataset/quantity';
import { InputError } from '../../errors';
import type { Work } from '../../io/work';
import { isVertical } from '../roles';
import { roundStep } from '../ticks';
import { shortened, withDigits } from '../words';
import { colour } from './colours';
import { headingsAlong, labelsAlong, type Slice } from './slice';
import { SliceTally } from './statistics';
import type { ImageAxis, ImageQuery, SliceImage } from './types';

/** The statistics of a larger slice are those of the values that are drawn, until all are asked for. */
const MOST_TALLIED = 4_000_000;
const MIDNIGHT = / 00:00 UTC$/;
const LONGEST_NAME = 13;
const MOST_PIXELS = 2048;
const PIXELS_A_TICK = { rows: 28, columns: 60 };
/** A map's cells are drawn square, unless one side would then have under this share of its room. */
const LEAST_SHARE = 0.2;

/** The rows and the columns that are drawn. */
function sampleOf(rows: ArrayDimension, columns: ArrayDimension, room: number[]): { spans: Span[]; isSquare: boolean } {
  const crowding = [rows, columns].map(({ size }, side) => size / Math.max(1, Math.min(MOST_PIXELS, room[side])));
  const most = Math.max(...crowding);
  const isSquare = Boolean(rows.course && columns.course) && Math.min(...crowding) >= LEAST_SHARE * most;
  const spans = [rows, columns].map(({ size }, side) => {
    const step = Math.ceil(isSquare ? most : crowding[side]);
    return span(0, Math.ceil(size / step), step);
  });
  return { spans, isSquare };
}

/** Whether the last index belongs at the top, for north, east and height to point up. Others run down, as in the table. */
async function rises(dimension: ArrayDimension, work: Work): Promise<boolean> {
  if (dimension.course) return !dimension.course.isReversed;
  if (!isVertical(dimension)) return false;
  const [first, last] = (await labelsAlong(dimension, span(0, 2, dimension.size - 1), work)).codes;
  return last > first === (dimension.role === 'height');
}

/** Dates lose a clock that all have at midnight, numbers the digits that do not tell them apart, and long names their end. */
function asTicks(headings: string[], { calendar }: ArrayDimension): string[] {
  if (calendar)
    return headings.every((text) => MIDNIGHT.test(text))
      ? headings.map((text) => text.replace(MIDNIGHT, ''))
      : headings;
  const short = headings.map((text) => (/^-?\d*\.\d+$/.test(text) ? withDigits(Number(text), 4) : text));
  const kept = new Set(short).size === new Set(headings).size ? short : headings;
  return kept.map((text) => (Number.isNaN(Number(text)) ? shortened(text, LONGEST_NAME) : text));
}

async function axisOf(
  dimension: ArrayDimension,
  { step, count }: Span,
  isFlipped: boolean,
  mostTicks: number,
  work: Work,
): Promise<ImageAxis> {
  const every = roundStep(Math.max(1, dimension.size / Math.max(2, mostTicks)), [1, 2, 4, 6]);
  const texts = await headingsAlong(dimension, span(0, Math.ceil(dimension.size / every), every), work);
  return {
    step,
    count,
    isFlipped,
    ticks: asTicks(texts, dimension).map((text, place) => ({ index: place * every, text })),
  };
}

/** A slice of two dimensions, with no more values than pixels. */
export async function imageOf(
  slice: Slice,
  { width, height, isThorough }: Omit<ImageQuery, 'ref'>,
  work: Work,
): Promise<SliceImage> {
  const { rows, columns, array } = slice;
  if (!rows || !columns) throw new InputError(`An image of ${array.quantity.name} needs two dimensions; choose them.`);
  const {
    spans: [down, across],
    isSquare,
  } = sampleOf(rows, columns, [height, width]);
  let tally = new SliceTally(slice);
  const drawn = await slice.read(down, across, work);
  tally.add(drawn);
  if (!tally.statistics.isOfAll && (isThorough || rows.size * columns.size <= MOST_TALLIED)) {
    tally = new SliceTally(slice);
    for await (const block of slice.blocks(slice.whole, work)) tally.add(block);
  }
  const { statistics } = tally;
  // A colour bar has numbers, so dates are coloured by their distance from the earliest.
  const toDays = (seconds = NaN): number => (seconds - (statistics.minimum ?? 0)) / SECONDS_A_DAY;
  return {
    rows: await axisOf(rows, down, await rises(rows, work), height / PIXELS_A_TICK.rows, work),
    columns: await axisOf(columns, across, columns.course?.isReversed ?? false, width / PIXELS_A_TICK.columns, work),
    isSquare,
    ...(array.calendar
      ? colour(drawn.values.map(toDays), plainQuantity(array.quantity.name, '', 'days after the first'))
      : colour(drawn.values, array.quantity)),
    statistics,
  };
}
