import { InputError, messageOf } from '../errors';

function asText(value: unknown): string {
  if (value instanceof Date)
    return Number.isNaN(value.getTime()) ? '' : value.toISOString().replace('T00:00:00.000Z', '').replace('.000Z', '');
  // Excel shows 15 digits, and stores the noise of the other two.
  if (typeof value === 'number') return String(Number(value.toPrecision(15)));
  return typeof value === 'string' ? value : typeof value === 'boolean' ? String(value).toUpperCase() : '';
}

/** Deflate cannot shrink data by more than this. */
const MOST_RATIO = 1032;
const SIZE_IS_ELSEWHERE = 0xffffffff;

/** The reader makes room for whatever size a part's header claims. */
function checkSizes(bytes: Buffer): void {
  for (let at = 0; at >= 0 && at + 26 <= bytes.length; at = bytes.indexOf('PK\x03\x04', at + 1)) {
    const size = bytes.readUInt32LE(at + 22);
    if (size !== SIZE_IS_ELSEWHERE && size > MOST_RATIO * bytes.length)
      throw new Error(`the part at byte ${at} claims ${size} bytes`);
  }
}

/** The cells of each sheet of an .xlsx file, as text. */
export async function readSheets(name: string, bytes: Buffer): Promise<{ sheet: string; table: string[][] }[]> {
  const { default: readXlsxFile } = await import('read-excel-file/node');
  try {
    checkSizes(bytes);
    return (await readXlsxFile(bytes)).map(({ sheet, data }) => ({ sheet, table: data.map((row) => row.map(asText)) }));
  } catch (error) {
    throw new InputError(
      `${name} is not an Excel workbook that can be read (${messageOf(error)}); save it again as .xlsx or CSV.`,
    );
  }
}
