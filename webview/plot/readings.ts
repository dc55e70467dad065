/** What a legend says of the place under the pointer. */
import { findCalendar, formatTime } from '../../src/dataset/calendar';
import type { Panel, Plot, PlotLine } from '../../src/views/plot/types';
import { labelName, labelText, withDigits } from '../../src/views/words';
import type { Frame } from './frame';

/** In pixels. */
const REACH = 10;

export function placeText({ along, places, placeNames }: Plot, index: number): string {
  const calendar = along.calendar === undefined ? undefined : findCalendar(along.calendar);
  const text = labelText(
    along,
    placeNames?.[index] ?? (calendar ? formatTime(calendar, places[index]) : places[index]),
  );
  return calendar || along.units ? text : `${labelName(along)} ${text}`;
}

export function readingOf({ values, partial, bands }: PlotLine, index: number, { categories }: Panel): string {
  if (Number.isNaN(values[index])) return 'no value';
  const category = categories.find(({ value }) => value === values[index]);
  if (category) return `${category.value} ${category.meaning}`;
  const ends = bands.slice(0, 1).flatMap(({ low, high }) => [low[index], high[index]]);
  const range =
    ends.length > 0 && ends.every(Number.isFinite) ? ` (${ends.map((end) => withDigits(end, 4)).join(' to ')})` : '';
  return `${withDigits(values[index], range ? 4 : 5)}${range}${partial[index] ? ' (partial)' : ''}`;
}

/** The place of the bar under the pointer, which may be far from the time that the bar bears, or else the nearest. */
export function indexAt({ lines }: Panel, { ruler }: Frame, share: number): number {
  const [nearest, place] = [ruler.nearest(share), ruler.placeAt(share)];
  const spans = lines.find((line) => line.spans)?.spans;
  if (!spans) return nearest;
  for (let step = 0; step < Math.min(ruler.places.length, 800); step++)
    for (const i of [nearest + step, nearest - step]) {
      if (spans.starts[i] <= place && place <= spans.ends[i]) return i;
    }
  return nearest;
}

/** The line that passes close to a pixel. */
export function lineAt({ lines }: Panel, frame: Frame, index: number, x: number, y: number): number | undefined {
  const [along, across] = frame.isUpright ? [y, x] : [x, y];
  const pixelOf = (i: number): number => frame.along(frame.ruler.places[i]);
  const other = (along - pixelOf(index)) * (pixelOf(index + 1) - pixelOf(index)) > 0 ? index + 1 : index - 1;
  const share = (along - pixelOf(index)) / (pixelOf(other) - pixelOf(index));
  let [best, least]: [number | undefined, number] = [undefined, REACH];
  lines.forEach(({ values, mark }, line) => {
    const slope = mark === 'line' ? share * (values[other] - values[index]) || 0 : 0;
    const distance = Math.abs(frame.across(values[index] + slope) - across);
    if (distance < least) [best, least] = [line, distance];
  });
  return lines.length > 1 ? best : undefined;
}
