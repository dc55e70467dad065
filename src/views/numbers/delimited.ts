/** A slice as the text of a file or of the clipboard: stored names, and every digit. */
import { span, type ArrayDimension, type Span } from '../../dataset/array';
import { labelOf } from '../../dataset/axis';
import { counted, InputError } from '../../errors';
import type { Work } from '../../io/work';
import type { Dialect } from '../../table/csvCells';
import { csvText } from '../../table/csvText';
import { labelsAlong, type Slice } from './slice';
import { countOf, MOST_COPIED_VALUES, type Area } from './types';

const HEADINGS_AT_A_TIME = 2 ** 16;
const PIECE_LENGTH = 2 ** 18;

function cellText(value: string | number | undefined, { delimiter, decimalMark }: Dialect): string {
  if (typeof value !== 'number') return csvText(value ?? '', delimiter);
  // A spreadsheet would take "-Infinity" for a formula.
  if (!Number.isFinite(value)) return csvText(String(value), delimiter);
  return decimalMark === '.' ? String(value) : String(value).replace('.', decimalMark);
}

async function headings(dimension: ArrayDimension, along: Span, dialect: Dialect, work: Work): Promise<string[]> {
  const axis = await labelsAlong(dimension, along, work);
  return Array.from(axis.codes, (code) => cellText(labelOf(axis, code), dialect));
}

/** Gives an area under its headings to `write`, a piece at a time, and returns what its reader must know. */
export async function writeDelimited(
  slice: Slice,
  area: Area,
  dialect: Dialect,
  write: (text: string) => void | Promise<void>,
  work: Work,
): Promise<string[]> {
  const { rows, columns, array } = slice;
  const { delimiter } = dialect;
  const [, across] = slice.spansOf(area);
  const end = across.start + across.count;
  const names = columns ? [`${rows?.name} \\ ${columns.name}`] : [...(rows ? [rows.name] : []), array.quantity.name];
  await write((dialect.byteOrderMark ? '\ufeff' : '') + names.map((name) => csvText(name, delimiter)).join(delimiter));
  for (let start = across.start; columns && start < end; start += HEADINGS_AT_A_TIME) {
    const own = await headings(columns, span(start, Math.min(HEADINGS_AT_A_TIME, end - start)), dialect, work);
    await write(delimiter + own.join(delimiter));
  }

  const notes = new Set<string>();
  let text = '\r\n';
  for await (const block of slice.blocks(area, work)) {
    const { start, count } = block.columns;
    const starts = rows && start === across.start ? await headings(rows, block.rows, dialect, work) : undefined;
    for (let row = 0; row < block.rows.count; row++) {
      text += starts?.[row] ?? '';
      for (let place = row * count; place < (row + 1) * count; place++)
        text += (rows ? delimiter : '') + cellText(slice.fullValue(block, place), dialect);
      if (start + count === end) text += '\r\n';
      if (text.length < PIECE_LENGTH) continue;
      await write(text);
      text = '';
      await work.advance(row / block.rows.count);
    }
    for (const note of block.notes) notes.add(note);
  }
  await write(text);
  return [...notes];
}

const TABS: Dialect = { delimiter: '\t', decimalMark: '.', byteOrderMark: false };

/** With tabs between cells, as spreadsheets paste them. One cell comes without headings. */
export async function copyOf(slice: Slice, area: Area, work: Work): Promise<string> {
  const count = countOf(area);
  if (count > MOST_COPIED_VALUES)
    throw new InputError(
      `${counted(count, 'value')} are too many to copy; select at most ${counted(MOST_COPIED_VALUES, 'value')}, or export the slice.`,
    );
  if (count === 1) return cellText(slice.fullValue(await slice.read(...slice.spansOf(area), work), 0), TABS);
  const pieces: string[] = [];
  await writeDelimited(slice, area, TABS, (text) => void pieces.push(text), work);
  return pieces.join('').slice(0, -'\r\n'.length);
}
