import { ByteWriter } from '../byteWriter';
import { MAIN, PROLOG } from './parts';

export const MOST_CHARACTERS = 32_767;
const FLUSH_BYTES = 2 ** 20;
const POINTS = { line: 15, most: 409 };
const FROZEN_HEADER =
  '<sheetViews><sheetView tabSelected="1" workbookViewId="0"><pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/><selection pane="bottomLeft"/></sheetView></sheetViews>';

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '\r': '&#13;' };
/** What XML cannot hold. With the flag `u`, only a surrogate without its pair matches. */
const NOT_XML = '\\0-\\x08\\x0b\\x0c\\x0e-\\x1f\\ud800-\\udfff\\ufffe\\uffff';
/** Those characters are written as `_x0001_`, so an underscore that would start such a code is written as one too. */
const SPECIAL = new RegExp(`[&<>\\r${NOT_XML}]|_(?=x[\\da-fA-F]{1,4}[_${NOT_XML}])`, 'gu');
const PLAIN = /^[A-Za-z\d.:-]*$/;

function escaped(text: string): string {
  return text.replace(
    SPECIAL,
    (character) => ENTITIES[character] ?? `_x${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}_`,
  );
}

/** A, B, … Z, AA. */
export function columnLetters(index: number): string {
  return (index < 26 ? '' : columnLetters(Math.floor(index / 26) - 1)) + String.fromCharCode(65 + (index % 26));
}

/** As much of a text as a cell holds, without half of a surrogate pair. */
export function cellful(text: string): string {
  return text.length <= MOST_CHARACTERS ? text : text.slice(0, MOST_CHARACTERS).replace(/[\ud800-\udbff]$/, '');
}

/** A worksheet's XML, a row at a time. Text is written in its cell, since a shared table of it would grow with the rows. */
export class Sheet {
  rowCount = 0;
  private readonly out = new ByteWriter(2 * FLUSH_BYTES);
  private readonly cellStarts: string[];
  private readonly oneNumber = new Float64Array(1);
  private rowName = '';

  /** Widths are in characters. */
  constructor(widths: readonly number[], hasHeader: boolean) {
    const columns = widths.map((width, i) => `<col min="${i + 1}" max="${i + 1}" width="${width}" customWidth="1"/>`);
    this.cellStarts = widths.map((_, index) => `<c r="${columnLetters(index)}`);
    this.out.text(
      `${PROLOG}<worksheet xmlns="${MAIN}">${hasHeader ? FROZEN_HEADER : ''}<cols>${columns.join('')}</cols><sheetData>`,
    );
  }

  get isFull(): boolean {
    return this.out.length >= FLUSH_BYTES;
  }

  /** What was written since the last call. It stays as it is until the next but one. */
  take(): Uint8Array {
    return this.out.take();
  }

  /** Not every program makes a row higher for text that wraps. */
  nextRow(lineCount = 1): void {
    if (this.rowCount > 0) this.out.text('</row>');
    this.rowName = `${++this.rowCount}"`;
    const height = lineCount > 1 ? ` ht="${Math.min(POINTS.most, POINTS.line * lineCount)}" customHeight="1"` : '';
    this.out.text(`<row r="${this.rowName}${height}>`);
  }

  number(column: number, value: number, style: number): void {
    const { out, oneNumber } = this;
    this.beginCell(column, style);
    out.text('><v>');
    oneNumber[0] = value;
    out.numberAt(oneNumber, 0);
    out.text('</v></c>');
  }

  text(column: number, text: string, style: number): void {
    const { out } = this;
    const isPlain = PLAIN.test(text);
    this.beginCell(column, style);
    out.text(isPlain ? ' t="inlineStr"><is><t>' : ' t="inlineStr"><is><t xml:space="preserve">');
    out.text(isPlain ? text : escaped(text));
    out.text('</t></is></c>');
  }

  /** `after` is what the schema has after the rows. */
  end(after = ''): Uint8Array {
    this.out.text(`</row></sheetData>${after}</worksheet>`);
    return this.take();
  }

  private beginCell(column: number, style: number): void {
    const { out } = this;
    out.text(this.cellStarts[column]);
    out.text(this.rowName);
    if (style > 0) out.text(` s="${style}"`);
  }
}
