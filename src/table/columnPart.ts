import type { Label } from '../dataset/labels';
import { textAt, type TextCells } from '../stations/textColumn';

/** Whole numbers that count rows: a station's number, or with `isWithin` the rank among its rows. */
interface Counter {
  first: number;
  perStation: number;
  isWithin: boolean;
}

/** One of a few texts for each row. */
interface Coded {
  codes: Uint8Array;
  texts: readonly string[];
}

/** Some rows of a column as plain data, with as little copied as can be. NaN is empty. */
export type ColumnPart = Float64Array | Counter | Coded | TextCells;

function countAt({ first, perStation, isWithin }: Counter, index: number): number {
  return isWithin ? (first + index) % perStation : Math.floor((first + index) / perStation);
}

export function cellIn(part: ColumnPart, index: number): Label {
  if (part instanceof Float64Array) return part[index];
  if ('first' in part) return countAt(part, index);
  return 'codes' in part ? part.texts[part.codes[index]] : textAt(part, index);
}
