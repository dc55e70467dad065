import { POWERS_OF_TEN } from '../dataset/precision';
import { checkCount, STATION_LIMITS, tooLongLine } from './limits';
import type { Rows } from './stations';
import type { ColumnCells } from './textColumn';

/** A space stands for any run of spaces and tabs. The last is the full-width comma. */
export const DELIMITERS = [',', ';', '\t', '|', ' ', '\uff0c'];

const [TAB, LINE_FEED, RETURN, SPACE, QUOTE, MINUS, POINT, ZERO] = [...'\t\n\r "-.0'].map((character) =>
  character.charCodeAt(0),
);

/**
 * Splits delimited text as RFC 4180 does, with any line ends. A quote counts only at the start of a cell, so
 * 40°45'36"N needs none. Cells are kept as ranges of the text, since a million positions need never become strings.
 */
export class DelimitedRows implements Rows {
  line = 0;
  length = 0;
  /** The line of a quote that was never closed, and so was read as part of its cell. */
  strayQuoteLine?: number;
  readonly mayHaveDecimalCommas: boolean;
  private nextLine = 1;
  private position = 0;
  private readonly delimiter: number;
  private readonly starts: number[] = [];
  private readonly ends: number[] = [];
  private readonly isQuoted: boolean[] = [];

  constructor(
    private readonly name: string,
    readonly text: string,
    delimiter: string,
  ) {
    this.delimiter = delimiter.charCodeAt(0);
    this.mayHaveDecimalCommas = delimiter !== ',';
  }

  next(): boolean {
    while (this.position < this.text.length) {
      this.readRow();
      for (let i = 0; i < this.length; i++) if (this.ends[i] > this.starts[i]) return true;
    }
    return false;
  }

  cell(index: number): string {
    if (index >= this.length) return '';
    const cell = this.text.slice(this.starts[index], this.ends[index]);
    return this.isQuoted[index] ? cell.replaceAll('""', '"').replace(/\r\n?/g, '\n') : cell;
  }

  keep(index: number, column: ColumnCells): void {
    if (index >= this.length || this.isQuoted[index]) column.add(this.cell(index));
    else column.addRange(this.starts[index], this.ends[index]);
  }

  number(index: number): number {
    if (index >= this.length) return NaN;
    const { text } = this;
    const end = this.ends[index];
    const isNegative = text.charCodeAt(this.starts[index]) === MINUS;
    let whole = 0;
    let digits = 0;
    let point = -1;
    for (let at = this.starts[index] + (isNegative ? 1 : 0); at < end; at++) {
      const code = text.charCodeAt(at);
      if (code >= ZERO && code <= ZERO + 9) {
        whole = whole * 10 + code - ZERO;
        digits++;
      } else if (code === POINT && point < 0) point = digits;
      else return NaN;
    }
    // Up to 15 digits are a whole double, and one division of exact numbers rounds rightly.
    if (digits > 15) return Number(this.cell(index));
    return digits === 0 ? NaN : (isNegative ? -whole : whole) / POWERS_OF_TEN[point < 0 ? 0 : digits - point];
  }

  private isBlank(code: number): boolean {
    return code === SPACE || code === 0xa0 || code === 0x3000 || (code === TAB && this.delimiter !== TAB);
  }

  private endsCell(code: number): boolean {
    return (
      code === this.delimiter || code === LINE_FEED || code === RETURN || (code === TAB && this.delimiter === SPACE)
    );
  }

  private readRow(): void {
    const { text } = this;
    let at = this.position;
    this.line = this.nextLine++;
    if (this.line > STATION_LIMITS.lines) checkCount(this.name, this.line, STATION_LIMITS.lines, 'line');
    for (this.length = 0; ; at++) {
      while (this.isBlank(text.charCodeAt(at))) at++;
      const close = text.charCodeAt(at) === QUOTE ? this.findClose(at) : -1;
      const start = close < 0 ? at : at + 1;
      at = Math.max(at, close);
      while (at < text.length && !this.endsCell(text.charCodeAt(at))) at++;
      let end = close < 0 ? at : close;
      while (close < 0 && end > start && this.isBlank(text.charCodeAt(end - 1))) end--;
      if (at - this.position > STATION_LIMITS.lineBytes) throw tooLongLine(this.name, this.line);
      // One cell past the limit shows that there are too many.
      if ((this.delimiter !== SPACE || close >= 0 || end > start) && this.length <= STATION_LIMITS.columns) {
        this.starts[this.length] = start;
        this.ends[this.length] = end;
        this.isQuoted[this.length++] = close >= 0;
      }
      const code = text.charCodeAt(at);
      if (at >= text.length || code === LINE_FEED || code === RETURN) break;
    }
    this.position = at + (text.charCodeAt(at) === RETURN && text.charCodeAt(at + 1) === LINE_FEED ? 2 : 1);
  }

  /** The quote that closes a cell, or -1. Taking a stray quote as text keeps it from swallowing the stations after it. */
  private findClose(open: number): number {
    const { text } = this;
    let close = text.indexOf('"', open + 1);
    while (close >= 0 && text.charCodeAt(close + 1) === QUOTE) close = text.indexOf('"', close + 2);
    let after = close + 1;
    while (close >= 0 && this.delimiter !== SPACE && this.isBlank(text.charCodeAt(after))) after++;
    if (
      close < 0 ||
      close - open > STATION_LIMITS.lineBytes ||
      (after < text.length && !this.endsCell(text.charCodeAt(after)))
    ) {
      this.strayQuoteLine ??= this.line;
      return -1;
    }
    this.nextLine += text.slice(open, close).match(/\r\n?|\n/g)?.length ?? 0;
    return close;
  }
}
