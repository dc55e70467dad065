import { counted, InputError } from '../../errors';
import type { Sink } from '../../io/atomicFile';
import type { Work } from '../../io/work';
import { rowsOf, type Blocks } from '../blocks';
import { heading, headingUnitsOf } from '../headings';
import { recordOf, type Exported } from '../record';
import { typedColumns, type TypedColumn } from '../typed/columns';
import { MILLISECONDS_A_DAY, startOfDay } from '../typed/isoTime';
import type { TimeRules, Value } from '../typed/typing';
import { aboutSheet } from './about';
import { fixedParts, PROLOG, SHEETS, styleIndex, TIME_FORMATS } from './parts';
import { cellful, columnLetters, MOST_CHARACTERS, Sheet } from './sheet';
import { writeZip, type Entry } from './zip';

/** One row of a sheet is the header. Spreadsheets do not agree on how a zip holds an entry of more bytes. */
const MOST = { rows: 2 ** 20 - 1, columns: 2 ** 14, bytes: 2 ** 32 - 2 ** 26 };
const WIDTH = { integer: 7, number: 11, most: 50, margin: 3 };

/** Excel counts a 29 February 1900, so its days agree with the calendar and with other programs only after that. */
const DAY_ZERO = startOfDay(1899, 12, 30);
const TIME_RULES: TimeRules = {
  hasLocalPeriods: true,
  range: [startOfDay(1900, 3, 1), startOfDay(10_000, 1, 1)],
  beyondRange: 'Excel has dates only from March 1900 to the year 9999',
};

function tooLarge(size: string, limit: string): InputError {
  return new InputError(
    `This result has ${size}, and a sheet of a workbook holds ${limit}; write Parquet or CSV, which have no such limit, or pick less.`,
  );
}

function checkRows(count: number): void {
  if (count > MOST.rows)
    throw tooLarge(`at least ${counted(count, 'row')}`, `${counted(MOST.rows, 'row')} under its header`);
}

function countRows(blocks: Blocks): number {
  let count = 0;
  for (let block = 0; block < blocks.count; block++) count += rowsOf(blocks, block).status.length;
  return count;
}

function headingOf({ column, zone, calendar }: TypedColumn): string {
  const ofTimes = [zone, calendar && `${calendar} calendar`].filter(Boolean).join(', ');
  return cellful(heading(column.name, ofTimes || headingUnitsOf(column)));
}

/** Bold letters are about a tenth wider. */
function widthOf(typed: TypedColumn): number {
  const ofCells =
    typed.type === 'text'
      ? typed.characters
      : typed.type === 'time'
        ? TIME_FORMATS[typed.precision].length
        : WIDTH[typed.type];
  return Math.min(WIDTH.most, Math.max(ofCells, Math.ceil(1.1 * headingOf(typed).length))) + WIDTH.margin;
}

function cellWriter(sheet: Sheet, typed: TypedColumn, index: number, work: Work): (value: Value) => void {
  const style = styleIndex(typed.type === 'time' ? typed.precision : typed.type === 'text' ? 'text' : 'number');
  const isTime = typed.type === 'time';
  return (value) => {
    if (typeof value === 'string') {
      if (value.length > MOST_CHARACTERS)
        work.warn(
          `The column ${typed.column.name} has text that was cut to the ${counted(MOST_CHARACTERS, 'character')} of a cell; Parquet and CSV keep all of it.`,
        );
      if (value !== '') sheet.text(index, cellful(value), style);
    } else if (Number.isFinite(value))
      sheet.number(index, isTime ? (value - DAY_ZERO) / MILLISECONDS_A_DAY : value, style);
    // A workbook has no number for infinity.
    else if (!Number.isNaN(value)) sheet.text(index, String(value), style);
  };
}

/** Excel would mark every id such as 00123 as a mistake, and offer to make it a number. */
function idsAreMeant(columnCount: number, rowCount: number): string {
  return `<ignoredErrors><ignoredError sqref="A1:${columnLetters(columnCount - 1)}${rowCount}" numberStoredAsText="1"/></ignoredErrors>`;
}

async function* picksOf(
  result: Exported,
  columns: TypedColumn[],
  sheet: Sheet,
  work: Work,
): AsyncGenerator<Uint8Array> {
  sheet.nextRow();
  columns.forEach((typed, index) =>
    sheet.text(index, headingOf(typed), styleIndex(typed.type === 'text' ? 'textHeading' : 'numberHeading')),
  );
  const writers = columns.map((typed, index) => cellWriter(sheet, typed, index, work));
  let size = 0;
  for await (const blocks of result.batches()) {
    checkRows(sheet.rowCount - 1 + countRows(blocks));
    for (let block = 0; block < blocks.count; block++) {
      const rows = rowsOf(blocks, block);
      for (let row = 0; row < rows.status.length; row++) {
        sheet.nextRow();
        for (let i = 0; i < columns.length; i++) writers[i](columns[i].read(blocks, block, rows, row));
        if (!sheet.isFull) continue;
        const bytes = sheet.take();
        if ((size += bytes.length) > MOST.bytes) throw tooLarge('too many cells', 'about 4 GB of them');
        yield bytes;
        await work.pause({ message: 'Writing rows', fraction: Math.min(1, sheet.rowCount / result.leastRows) });
      }
    }
  }
  yield sheet.end(idsAreMeant(columns.length, sheet.rowCount));
}

export async function writeWorkbook(result: Exported, sink: Sink, work: Work): Promise<void> {
  const { schema, origin, leastRows } = result;
  checkRows(leastRows);
  if (schema.columns.length > MOST.columns)
    throw tooLarge(counted(schema.columns.length, 'column'), counted(MOST.columns, 'column'));
  const columns = typedColumns(schema, origin.pick.options, TIME_RULES, work);
  const sheet = new Sheet(columns.map(widthOf), true);
  // Each entry is made when the one before is written, so the record has the warnings that the rows raise.
  function* entries(): Generator<Entry> {
    for (const [name, xml] of Object.entries(fixedParts())) yield [name, [Buffer.from(PROLOG + xml)]];
    yield [SHEETS.picks, picksOf(result, columns, sheet, work)];
    yield [SHEETS.about, [aboutSheet(recordOf(result, columns, sheet.rowCount - 1, 'xlsx', work))]];
  }
  await writeZip(entries(), sink);
}
