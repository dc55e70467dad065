import { InputError } from '../errors';
import { openZip } from '../io/zip';
import { checkCount, megabytes, STATION_LIMITS } from './limits';

/** The reader looks at no others, and these can be large. */
const IS_WANTED = /^(?!xl\/(pivotCache|externalLinks|drawings|calcChain)).*\.(xml|rels)$/;
/** A row or a cell, with its address. A cell that closes itself is empty. */
const ADDRESSED = /<(?:\w{1,20}:)?(row|c)\s(?:[^<>]{0,500}?\s)?r\s?=\s?["']([A-Z]*)([^"'<>]*)["'][^<>]{0,500}?(\/?)>/g;

function columnNumber(letters: string): number {
  let number = 0;
  for (let i = 0; i < letters.length; i++) number = number * 26 + letters.charCodeAt(i) - 64;
  return number;
}

/** The reader makes every row up to the last, and every cell in the box around those with a value. */
function cellsSpanned(xml: string): number {
  let [lastRow, rows, columns] = [0, 0, 0];
  for (const [, tag, letters, digits, isEmpty] of xml.matchAll(ADDRESSED)) {
    const row = Number(digits) || 0;
    lastRow = Math.max(lastRow, row);
    if (tag === 'row' || isEmpty) continue;
    rows = Math.max(rows, row);
    columns = Math.max(columns, columnNumber(letters));
  }
  // An empty row costs as much memory as several cells.
  return rows * columns + 8 * lastRow;
}

/**
 * A workbook again, with only the parts that were measured. The reader makes room for whatever a part or a cell claims,
 * and finds the parts by other headers than those that are checked here.
 */
export async function withinLimits(name: string, bytes: Buffer): Promise<Buffer> {
  const [zip, { zipSync }] = await Promise.all([openZip(bytes), import('fflate')]);
  const entries = zip.entries.filter(({ fileName }) => IS_WANTED.test(fileName));
  const { smallWorkbookBytes, workbookRatio, sheetCells } = STATION_LIMITS;
  const mostBytes = Math.min(STATION_LIMITS.bytes, Math.max(smallWorkbookBytes, workbookRatio * bytes.length));
  const size = entries.reduce((sum, { uncompressedSize }) => sum + uncompressedSize, 0);
  if (size > mostBytes)
    throw new InputError(
      `${name} unpacks to ${megabytes(size)}, and the limit for a workbook of its size is ${megabytes(mostBytes)}; save the stations as CSV.`,
    );

  const parts: Record<string, Uint8Array> = {};
  let cells = 0;
  for (const entry of entries) {
    const pieces: Buffer[] = [];
    for await (const piece of zip.read(entry)) pieces.push(piece);
    const part = Buffer.concat(pieces.splice(0));
    cells += cellsSpanned(part.toString('latin1'));
    checkCount(name, cells, sheetCells, 'cell', 'clear those far from the table, or save the stations as CSV');
    parts[entry.fileName] = part;
  }
  const stored = zipSync(parts, { level: 0 });
  return Buffer.from(stored.buffer, stored.byteOffset, stored.length);
}
