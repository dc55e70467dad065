import { labelOf } from '../dataset/axis';
import { calendarNamed, formatDay, SECONDS_A_DAY, type Calendar } from '../dataset/calendar';
import type { RowCells } from '../pick/status';
import { ByteWriter } from './byteWriter';
import { csvText } from './csvText';
import type { Cell, LabelColumn, RowColumn } from './result';

export interface Dialect {
  delimiter: string;
  decimalMark: string;
  /** Excel needs it to read UTF-8. */
  byteOrderMark: boolean;
}

/** Which ASCII characters need no thought anywhere in a cell. */
const PLAIN = Uint8Array.from({ length: 128 }, (_, code) => Number(/[\w.:/]/.test(String.fromCharCode(code))));

function isPlain(text: string): boolean {
  for (let i = 0; i < text.length; i++) if (text.charCodeAt(i) > 127 || !PLAIN[text.charCodeAt(i)]) return false;
  return true;
}

const oneNumber = new Float64Array(1);

export function writeCell(out: ByteWriter, cell: Cell, { delimiter }: Dialect): void {
  if (typeof cell === 'string') out.text(isPlain(cell) ? cell : csvText(cell, delimiter));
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

/** Writes the columns of the stations and their cells, each followed by a delimiter. */
export class RowStarts {
  private readonly columns: ReturnType<RowColumn['on']>[];
  private readonly delimiter: number;
  private kept?: { bytes: DataView; offsets: Uint32Array };

  constructor(
    columns: readonly RowColumn[],
    readonly rows: RowCells,
    private readonly dialect: Dialect,
  ) {
    this.columns = columns.map((column) => column.on(rows));
    this.delimiter = dialect.delimiter.charCodeAt(0);
  }

  /** From now on they are copied, not made anew. */
  keep(): void {
    if (this.kept) return;
    const offsets = new Uint32Array(this.rows.status.length + 1);
    const out = new ByteWriter(64 * offsets.length, this.dialect.decimalMark);
    for (let row = 0; row < offsets.length - 1; row++) {
      this.write(out, row);
      offsets[row + 1] = out.length;
    }
    this.kept = { bytes: out.view, offsets };
  }

  write(out: ByteWriter, row: number): void {
    const { kept, columns } = this;
    if (kept) return out.copy(kept.bytes, kept.offsets[row], kept.offsets[row + 1]);
    for (let i = 0; i < columns.length; i++) {
      const cells = columns[i];
      if (typeof cells === 'function') writeCell(out, cells(row), this.dialect);
      else out.numberAt(cells, row);
      out.byte(this.delimiter);
    }
  }
}
