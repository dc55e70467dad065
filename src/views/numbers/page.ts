import { meaningOfValue } from '../../dataset/categories';
import { findCode } from '../../dataset/codes';
import type { Work } from '../../io/work';
import { labelName } from '../words';
import { headingsAlong, type Slice } from './slice';
import type { Area, TableCell, TablePage } from './types';

/** The cells of an area of the table, under their headings. */
export async function pageOf(slice: Slice, area: Area, work: Work): Promise<TablePage> {
  const [rows, columns] = slice.spansOf(area);
  const block = await slice.read(rows, columns, work);
  const { quantity, calendar } = slice.array;
  const cellAt = (place: number): TableCell => {
    const text = slice.shownValue(block, place);
    if (text === undefined) return { text: '', isMissing: true };
    const full = calendar ? text : String(slice.fullValue(block, place));
    const meaning = meaningOfValue(quantity, block.values[place]);
    const isCode = findCode(quantity.meaning.codes ?? [], block.values[place]) && true;
    return { text, full: full === text ? undefined : full, meaning, isCode };
  };
  return {
    area: {
      rows: [rows.start, rows.start + rows.count - 1],
      columns: [columns.start, columns.start + columns.count - 1],
    },
    rowHeadings: slice.rows ? await headingsAlong(slice.rows, rows, work) : [''],
    columnHeadings: slice.columns ? await headingsAlong(slice.columns, columns, work) : [labelName(quantity)],
    cells: Array.from({ length: rows.count }, (_, row) =>
      Array.from({ length: columns.count }, (_, column) => cellAt(row * columns.count + column)),
    ),
    notes: [...block.notes],
  };
}
