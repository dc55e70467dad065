import { span, type ArrayDimension } from '../../dataset/array';
import { InputError } from '../../errors';
import type { Work } from '../../io/work';
import { labelsAlong, type Slice } from './slice';
import { SliceTally } from './statistics';
import type { LineQuery, SliceLine } from './types';

const MOST_PIXELS = 4096;

/** Keeps the lowest and the highest of each run of `length` values, in their own order. A run with none is a gap. */
class Peaks {
  readonly indices: number[] = [];
  readonly values: number[] = [];
  private seen = 0;
  private low = Infinity;
  private high = -Infinity;
  private lowAt = 0;
  private highAt = 0;

  constructor(
    private readonly length: number,
    private readonly last: number,
  ) {}

  add(values: Float64Array, start: number): void {
    for (let i = 0; i < values.length; i++) {
      if (values[i] < this.low) [this.low, this.lowAt] = [values[i], start + i];
      if (values[i] > this.high) [this.high, this.highAt] = [values[i], start + i];
      if (++this.seen === this.length || start + i === this.last) this.close(start + i);
    }
  }

  private close(end: number): void {
    const { low, high, lowAt, highAt } = this;
    if (low > high) this.keep(end, NaN);
    else {
      this.keep(Math.min(lowAt, highAt), lowAt < highAt ? low : high);
      if (lowAt !== highAt) this.keep(Math.max(lowAt, highAt), lowAt < highAt ? high : low);
    }
    [this.seen, this.low, this.high] = [0, Infinity, -Infinity];
  }

  private keep(index: number, value: number): void {
    this.indices.push(index);
    this.values.push(value);
  }
}

/** The coordinate at the indices, if it is numbers or dates that run one way. */
async function placesOf(dimension: ArrayDimension, indices: number[], work: Work): Promise<Float64Array | undefined> {
  if (!dimension.labels) return undefined;
  const places = new Float64Array(indices.length);
  for (const [point, index] of indices.entries()) {
    const { codes, texts } = await labelsAlong(dimension, span(index), work);
    if (texts || !Number.isFinite(codes[0])) return undefined;
    places[point] = codes[0];
  }
  const runs = (sign: number): boolean => places.every((place, i) => i === 0 || sign * (place - places[i - 1]) > 0);
  return runs(1) || runs(-1) ? places : undefined;
}

/** A slice of one dimension, with at most two points a pixel. Every value is read, so that no peak is lost. */
export async function lineOf(slice: Slice, { width, range }: Omit<LineQuery, 'ref'>, work: Work): Promise<SliceLine> {
  const { rows, array } = slice;
  if (!rows) throw new InputError(`A line of ${array.quantity.name} needs a dimension; choose one.`);
  const area = { rows: range ?? slice.whole.rows, columns: [0, 0] as [number, number] };
  const [{ start, count }] = slice.spansOf(area);
  const pixels = Math.max(1, Math.min(MOST_PIXELS, Math.floor(width)));
  const peaks = new Peaks(count <= 2 * pixels ? 1 : Math.ceil(count / pixels), start + count - 1);
  const tally = new SliceTally(slice);
  for await (const block of slice.blocks(area, work)) peaks.add(tally.add(block), block.rows.start);

  const own = await placesOf(rows, peaks.indices, work);
  const [indices, values] = [Float64Array.from(peaks.indices), Float64Array.from(peaks.values)];
  if (own && own[0] > own[own.length - 1]) for (const list of [own, indices, values]) list.reverse();
  const { name, units, role, calendar } = rows;
  return {
    along: own ? { name, units, role, calendar, isIndex: false } : { name, units: '', role, isIndex: true },
    places: own ?? indices,
    indices,
    values,
    calendar: array.calendar,
    statistics: tally.statistics,
  };
}
