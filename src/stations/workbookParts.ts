import { counted, InputError } from '../errors';
import { openZip } from '../io/zip';
import { checkCount, megabytes, STATION_LIMITS } from './limits';

/** The reader looks at no others, and these can be large. */
const IS_WANTED = /^(?!xl\/(pivotCache|externalLinks|drawings|calcChain)).*\.(xml|rels)$/;
/** A row or a cell, with its address. A cell that closes itself is empty. */
const ADDRESSED = /<(?:\w{1,20}:)?(row|c)\s(?:[^<>]{0,500}?\s)?r\s?=\s?["']([A-Z]*)([^"'<>]*)["'][^<>]{0,500}?(\/?)>/g;
/** The rest of a cell that has tags at most, and no text. */
const EMPTY_REST = /(?:\s*<(?!\/(?:\w{1,20}:)?c>)[^<>!]*>){0,8}\s*<\/(?:\w{1,20}:)?c>/y;

function columnNumber(letters: string): number {
  let number = 0;
  for (let i = 0; i < letters.length; i++) number = number * 26 + letters.charCodeAt(i) - 64;
  return number;
}

/** Where the rows after a sheet's last text start and end. They hold only formatting, yet the reader would make them. */
function emptyTail(xml: string): [number, number] {
  const end = Math.max(0, xml.search(/<\/(?:\w{1,20}:)?sheetData>/));
  let start = end;
  for (let at = end; at > 0;) {
    const before = Math.max(0, xml.lastIndexOf('<', at - 1));
    const tag = xml.slice(before, at);
    if (!/^<[^>!]*>\s*$/.test(tag) || /^<(?:\w{1,20}:)?sheetData/.test(tag)) break;
    if (/^<(?:\w{1,20}:)?row[\s/>]/.test(tag)) start = before;
    at = before;
  }
  return [start, end];
}

function withoutEmptyTail(part: Buffer): Buffer {
  const [start, end] = emptyTail(part.toString('latin1'));
  return start === end ? part : Buffer.concat([part.subarray(0, start), part.subarray(end)]);
}

/** The reader makes every row up to the last, and every cell in the box around those with a value. */
function measure(xml: string): { cells: number; values: number } {
  let [lastRow, rows, columns, values] = [0, 0, 0, 0];
  let rowOfTag = 0;
  for (const { 0: whole, 1: tag, 2: letters, 3: digits, 4: closesItself, index } of xml.matchAll(ADDRESSED)) {
    const row = Number(digits) || 0;
    lastRow = Math.max(lastRow, row);
    if (tag === 'row') rowOfTag = row;
    EMPTY_REST.lastIndex = index + whole.length;
    if (tag === 'row' || closesItself || EMPTY_REST.test(xml)) continue;
    values++;
    rows = Math.max(rows, row, rowOfTag);
    columns = Math.max(columns, columnNumber(letters));
  }
  // An empty row costs as much memory as several cells.
  return { cells: rows * columns + 8 * lastRow, values };
}

/**
 * A workbook again, with only the parts that were measured. The reader makes room for whatever a part or a cell claims,
 * and finds the parts by other headers than those that are checked here.
 */
export async function withinLimits(name: string, bytes: Buffer): Promise<Buffer> {
  // No part is written to a disk, so any name is harmless.
  const [zip, { zipSync }] = await Promise.all([openZip(bytes, { checksNames: false }), import('fflate')]);
  const entries = zip.entries.filter(({ fileName }) => IS_WANTED.test(fileName));
  const { smallWorkbookBytes, workbookRatio, sheetCells, emptyCells, emptyCellsPerValue } = STATION_LIMITS;
  const mostBytes = Math.min(STATION_LIMITS.bytes, Math.max(smallWorkbookBytes, workbookRatio * bytes.length));
  const size = entries.reduce((sum, { uncompressedSize }) => sum + uncompressedSize, 0);
  if (size > mostBytes)
    throw new InputError(
      `${name} unpacks to ${megabytes(size)}, and the limit for a workbook of its size is ${megabytes(mostBytes)}; save the stations as CSV.`,
    );

  const parts: Record<string, Uint8Array> = {};
  const remedy = 'clear those far from the table, or save the stations as CSV';
  let [cells, values] = [0, 0];
  for (const entry of entries) {
    const pieces: Buffer[] = [];
    for await (const piece of zip.read(entry)) pieces.push(piece);
    const part = withoutEmptyTail(Buffer.concat(pieces.splice(0)));
    const found = measure(part.toString('latin1'));
    cells += found.cells;
    values += found.values;
    checkCount(name, cells, sheetCells, 'cell', remedy);
    parts[entry.fileName] = part;
  }
  const mostEmpty = Math.max(emptyCells, emptyCellsPerValue * values);
  if (cells - values > mostEmpty)
    throw new InputError(`${name} has more than ${counted(mostEmpty, 'empty cell')} among its values; ${remedy}.`);
  const stored = zipSync(parts, { level: 0 });
  return Buffer.from(stored.buffer, stored.byteOffset, stored.length);
}
