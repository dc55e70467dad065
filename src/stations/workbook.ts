import { InputError, messageOf } from '../errors';
import { withinLimits } from './workbookParts';

/** A cell's time has no zone, and as a count of days it can be a millisecond off its second. */
function timeText(milliseconds: number): string {
  const second = Math.round(milliseconds / 1000) * 1000;
  const exact = Math.abs(milliseconds - second) <= 1 ? second : milliseconds;
  return new Date(exact).toISOString().replace(/(T00:00:00\.000|\.000)?Z$/, '');
}

function asText(value: unknown): string {
  if (value instanceof Date) return Number.isNaN(value.getTime()) ? '' : timeText(value.getTime());
  // Excel shows 15 digits, and stores the noise of the other two.
  if (typeof value === 'number') return String(Number(value.toPrecision(15)));
  return typeof value === 'string' ? value : typeof value === 'boolean' ? String(value).toUpperCase() : '';
}

export function isWorkbook(bytes: Buffer): boolean {
  return bytes.toString('latin1', 0, 4) === 'PK\x03\x04';
}

interface Sheet {
  sheet: string;
  table: string[][];
  decimalsIn: (column: number) => Set<string>;
}

function sheetOf(sheet: string, data: unknown[][]): Sheet {
  // The reader pads even an empty row to the width of the widest.
  const table = data.map((row) => (row.some((value) => value !== null) ? row.map(asText) : []));
  const isDecimal = (value: unknown): boolean => typeof value === 'number' && !Number.isInteger(value);
  const decimalsIn = (column: number): Set<string> =>
    new Set(
      data
        .map((row) => row[column])
        .filter(isDecimal)
        .map(asText),
    );
  return { sheet, table, decimalsIn };
}

/** The cells of each sheet of an .xlsx file, as text. */
export async function readSheets(name: string, bytes: Buffer): Promise<Sheet[]> {
  const { default: readXlsxFile } = await import('read-excel-file/node');
  try {
    const sheets = await readXlsxFile(await withinLimits(name, bytes));
    return sheets.map(({ sheet, data }) => sheetOf(sheet, data));
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(
      `${name} is not an Excel workbook that can be read (${messageOf(error)}); save it again as .xlsx or CSV.`,
    );
  }
}
