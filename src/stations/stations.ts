import { InputError, type Advice } from '../errors';
import type { Points } from '../grids/grid';
import type { StationOptions } from '../options/options';
import type { ColumnCells, TextColumn } from './textColumn';

export interface StationProblem {
  /** From 1, and in a workbook the row. In a list it is the point, from 0. */
  line: number;
  message: string;
}

/** Every row of a station file. One without a usable position has NaN for it. */
export interface Stations extends Points {
  /** The file's name. */
  readonly name: string;
  readonly count: number;
  /** The other columns, as typed. */
  readonly columns: readonly TextColumn[];
  /** The first of the rows that have no usable position. */
  readonly problems: readonly StationProblem[];
  readonly invalidCount: number;
  /** What messages call a problem's `line`. */
  readonly lineWord: string;
  /** What was assumed or noticed while reading. */
  readonly cautions: readonly Advice[];
  readonly usesDecimalComma: boolean;
  /** Its positions show neither mark, or in a workbook both. */
  readonly isMarkGuessed?: boolean;
  /** The choice of columns that would read latitude as longitude, where the two have a column each. */
  readonly swapped?: StationOptions;
}

export interface ColumnChoice {
  name: string;
  example: string;
}

export const POSITION_COLUMNS = { latitudeColumn: null, longitudeColumn: null };

/** The file does not say which columns hold the position. The interface asks. */
export class UnclearColumnsError extends InputError {
  constructor(
    message: string,
    readonly columns: ColumnChoice[],
  ) {
    super(message, POSITION_COLUMNS);
  }
}

/** The rows of a station file, one at a time. */
export interface Rows {
  /** Set where no row can be a comment, a rule or a row of units. */
  readonly areAllStations?: boolean;
  /** Set for text whose delimiter leaves the comma free. */
  readonly mayHaveDecimalCommas?: boolean;
  /** Of a workbook: the texts of a column's cells that are numbers with decimals. */
  decimalsIn?(index: number): ReadonlySet<string>;
  /** What messages call a `line`, where it is none. */
  readonly lineWord?: string;
  /** Moves to the next row that is not empty. */
  next(): boolean;
  readonly line: number;
  readonly length: number;
  /** Empty past the row's end. */
  cell(index: number): string;
  /** The cell as a plain decimal number, or NaN; for speed alone. */
  number?(index: number): number;
  /** The text that the rows are ranges of, and the way to keep a cell as one; for speed alone too. */
  readonly text?: string;
  keep?(index: number, column: ColumnCells): void;
}

export function cellsOf(rows: Rows): string[] {
  return Array.from({ length: rows.length }, (_, index) => rows.cell(index));
}

/** Rows that are already split into cells. */
export function listedRows(table: readonly string[][], firstLine = 1): Rows {
  let index = -1;
  return {
    next() {
      do index++;
      while (table[index]?.every((cell) => cell === ''));
      return index < table.length;
    },
    get line() {
      return index + firstLine;
    },
    get length() {
      return table[index].length;
    },
    cell: (column) => table[index][column] ?? '',
  };
}
