import { labelOf } from '../dataset/axis';
import { calendarNamed, formatDay, SECONDS_A_DAY, type Calendar } from '../dataset/calendar';
import { textAt, type TextCells } from '../stations/textColumn';
import type { ByteWriter } from './byteWriter';
import { csvText } from './csvText';
import type { Cell, LabelColumn } from './result';

export interface Dialect {
  delimiter: string;
  decimalMark: string;
  /** Excel needs it to read UTF-8. */
  byteOrderMark: boolean;
}

/** Which ASCII characters need no thought anywhere in a cell. */
const PLAIN = Uint8Array.from({ length: 128 }, (_, code) => Number(/[\w.:/]/.test(String.fromCharCode(code))));

function isPlain(text: string, start: number, end: number): boolean {
  for (let i = start; i < end; i++) if (text.charCodeAt(i) > 127 || !PLAIN[text.charCodeAt(i)]) return false;
  return true;
}

function writeText(out: ByteWriter, text: string, start: number, end: number, { delimiter }: Dialect): void {
  if (isPlain(text, start, end)) out.text(text, start, end);
  else out.text(csvText(text.slice(start, end), delimiter));
}

export function writeTextAt(
  out: ByteWriter,
  { text, shift, ranges, strings }: TextCells,
  row: number,
  dialect: Dialect,
): void {
  const start = ranges[2 * row];
  const end = ranges[2 * row + 1];
  if (start < 0) writeText(out, strings[end], 0, strings[end].length, dialect);
  else if (start < end) writeText(out, text, start - shift, end - shift, dialect);
}

const DECIMAL = /^[+-]?(\d+\.\d*|\.\d+)(e[+-]?\d+)?$/i;

/** Each number gets the dialect's mark, whatever the other cells hold: with a point Excel reads a date, or thousands. */
export function writeDecimalAt(out: ByteWriter, cells: TextCells, row: number, dialect: Dialect): void {
  const text = textAt(cells, row);
  if (DECIMAL.test(text)) out.decimal(text, 0, text.length);
  else writeTextAt(out, cells, row, dialect);
}

const oneNumber = new Float64Array(1);

export function writeCell(out: ByteWriter, cell: Cell, dialect: Dialect): void {
  if (typeof cell === 'string') writeText(out, cell, 0, cell.length, dialect);
  else if (cell !== undefined) {
    oneNumber[0] = cell;
    out.numberAt(oneNumber, 0);
  }
}

/** Writes one label column. A date goes straight to bytes, since a long series has one or two in every row. */
export class LabelWriter {
  private readonly calendar?: Calendar;
  private days = NaN;
  private day = '';

  constructor(
    readonly column: LabelColumn,
    private readonly dialect: Dialect,
  ) {
    const { texts, calendar } = column.axis;
    this.calendar = calendar && !texts ? calendarNamed(calendar) : undefined;
  }

  write(out: ByteWriter, code: number): void {
    // A year before 0 starts with a sign, which a spreadsheet must be kept from running.
    if (!this.calendar || !Number.isInteger(code) || code < 0)
      return writeCell(out, labelOf(this.column.axis, code), this.dialect);
    const days = Math.floor(code / SECONDS_A_DAY);
    if (days !== this.days) [this.days, this.day] = [days, formatDay(this.calendar, days)];
    out.text(this.day);
    out.clock(code - days * SECONDS_A_DAY);
  }
}
