import {
  positionsIn,
  span,
  type ArrayDimension,
  type ArrayValues,
  type PlainArray,
  type Span,
} from '../../dataset/array';
import { labelOf, type Axis } from '../../dataset/axis';
import { calendarNamed, formatTime } from '../../dataset/calendar';
import { shortestSingle } from '../../dataset/precision';
import { InputError } from '../../errors';
import type { Work } from '../../io/work';
import { labelText, withDigits } from '../words';
import type { Area, SliceRef } from './types';

/** Whatever is longer is read in blocks of about so many values. */
const BLOCK_VALUES = 2 ** 19;
/** Shown of a 32-bit float and of a double. */
const [SINGLE_DIGITS, DOUBLE_DIGITS] = [7, 10];

/** Values of a slice, row by row. */
export interface Block extends ArrayValues {
  rows: Span;
  columns: Span;
}

function transposed({ values, isSingle, texts, notes }: ArrayValues, rows: number, columns: number): ArrayValues {
  const turned = { values: new Float64Array(values.length), isSingle: new Uint8Array(values.length) };
  const placeOf = (stored: number): number => (stored % rows) * columns + Math.floor(stored / rows);
  for (let stored = 0; stored < values.length; stored++) {
    const place = placeOf(stored);
    turned.values[place] = values[stored];
    turned.isSingle[place] = isSingle[stored];
  }
  return { ...turned, texts: texts && new Map(Array.from(texts, ([stored, text]) => [placeOf(stored), text])), notes };
}

/** A dimension's coordinate at some indices, or else the indices themselves. */
export async function labelsAlong(dimension: ArrayDimension, along: Span, work: Work): Promise<Axis> {
  const { name, role } = dimension;
  return (
    (await dimension.labels?.(along, work)) ?? { name, role, units: '', stride: 1, codes: positionsIn([along], [1]) }
  );
}

/** Whole numbers keep every digit, since many are identifiers. */
function shownNumber(value: number, digits: number): string {
  return Number.isSafeInteger(value) ? String(value) : withDigits(value, digits);
}

/** A slice of an array as a table: a list has one column, and a scalar one cell. */
export class Slice {
  readonly rows?: ArrayDimension;
  readonly columns?: ArrayDimension;
  readonly rowCount: number;
  readonly columnCount: number;

  constructor(
    readonly array: PlainArray,
    private readonly ref: Pick<SliceRef, 'rows' | 'columns' | 'at'>,
  ) {
    const { dimensions } = array;
    if (ref.at.length !== dimensions.length || dimensions.some(({ size }, axis) => !(ref.at[axis] < size)))
      throw new InputError(`${array.quantity.name} no longer has these values; choose it again.`);
    [this.rows, this.columns] = [ref.rows, ref.columns].map((axis) => dimensions[axis ?? -1]);
    [this.rowCount, this.columnCount] = [this.rows?.size ?? 1, this.columns?.size ?? 1];
  }

  get whole(): Area {
    return { rows: [0, this.rowCount - 1], columns: [0, this.columnCount - 1] };
  }

  /** The rows and the columns of an area, as far as the slice has them. */
  spansOf({ rows, columns }: Area): [Span, Span] {
    const within = ([first, last]: Area['rows'], size: number): Span => {
      const start = Math.max(0, Math.min(first, size - 1));
      return span(start, Math.max(start, Math.min(last, size - 1)) - start + 1);
    };
    return [within(rows, this.rowCount), within(columns, this.columnCount)];
  }

  async read(rows: Span, columns: Span, work: Work): Promise<Block> {
    const { ref } = this;
    const spans = ref.at.map((index, axis) =>
      axis === ref.rows ? rows : axis === ref.columns ? columns : span(index),
    );
    const read = await this.array.read(spans, work);
    const isTurned = (ref.rows ?? 0) > (ref.columns ?? Infinity);
    return { ...(isTurned ? transposed(read, rows.count, columns.count) : read), rows, columns };
  }

  /** An area in reading order, a block at a time: some whole rows, or a part of a very long one. */
  async *blocks(area: Area, work: Work): AsyncGenerator<Block> {
    const [rows, columns] = this.spansOf(area);
    const width = Math.min(columns.count, BLOCK_VALUES);
    const height = Math.floor(BLOCK_VALUES / width);
    for (let row = 0; row < rows.count; row += height) {
      const band = span(rows.start + row, Math.min(height, rows.count - row));
      work.begin(`Reading ${this.array.quantity.name}`, row / rows.count, (row + band.count) / rows.count);
      for (let column = 0; column < columns.count; column += width) {
        await work.advance(column / columns.count);
        yield await this.read(band, span(columns.start + column, Math.min(width, columns.count - column)), work);
      }
    }
  }

  /** A value with every digit, as an export has it. Undefined where it is missing. */
  fullValue({ values, isSingle, texts }: ArrayValues, place: number): string | number | undefined {
    const [text, value] = [texts?.get(place), values[place]];
    if (text !== undefined || Number.isNaN(value)) return text;
    if (this.array.calendar) return formatTime(calendarNamed(this.array.calendar), value);
    return isSingle[place] ? shortestSingle(value) : value;
  }

  /** The same as people read it. */
  shownValue(read: ArrayValues, place: number): string | undefined {
    const full = this.fullValue(read, place);
    if (typeof full === 'number') return shownNumber(full, read.isSingle[place] ? SINGLE_DIGITS : DOUBLE_DIGITS);
    return full && this.array.calendar ? labelText({ units: '' }, full) : full;
  }
}

/** Headings as people read them, with more digits where neighbours would look the same. */
export async function headingsAlong(dimension: ArrayDimension, along: Span, work: Work): Promise<string[]> {
  const axis = await labelsAlong(dimension, along, work);
  const labels = Array.from(axis.codes, (code) => labelOf(axis, code) ?? 'none');
  const short = labels.map((label) =>
    typeof label === 'number' ? shownNumber(label, SINGLE_DIGITS) : labelText(axis, label),
  );
  return short.some((text, i) => text === short[i - 1] && labels[i] !== labels[i - 1]) ? labels.map(String) : short;
}
