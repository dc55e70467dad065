import { UsageError } from '../errors';
import type { Format, PickOptions } from '../options/options';

export type CsvFormat = Exclude<Format, 'geojson' | 'xlsx' | 'parquet'>;

interface FileKind {
  name: string;
  extension: string;
  isBinary?: boolean;
}

const CSV: FileKind = { name: 'CSV', extension: 'csv' };

export const FILE_KINDS: Record<Format, FileKind> = {
  csv: CSV,
  excel: CSV,
  'excel-semicolon': CSV,
  geojson: { name: 'GeoJSON', extension: 'geojson' },
  xlsx: { name: 'Excel Workbook', extension: 'xlsx', isBinary: true },
  parquet: { name: 'Parquet', extension: 'parquet', isBinary: true },
};

export function isCsv(format: Format): format is CsvFormat {
  return FILE_KINDS[format] === CSV;
}

export function namesText(name: string): boolean {
  return /\.(csv|tsv|txt|(geo)?json)$/i.test(name);
}

/** The format that a file's name asks for, if any. */
export function formatOfName(name: string): Format | undefined {
  const extension = /\.(json|geojson|xlsx|parquet)$/i.exec(name)?.[1].toLowerCase();
  return extension === 'json' ? 'geojson' : (extension as Format | undefined);
}

/** Other programs go by a file's name, and would call one with other bytes damaged. */
export function checkName(name: string, format: Format): void {
  if (/\.xls$/i.test(name))
    throw new UsageError(`Gridpick does not write the old .xls format; for a workbook, name the file ${name}x.`);
  const { extension, isBinary, name: kind } = FILE_KINDS[format];
  const named = formatOfName(name);
  const isMisnamed = named && FILE_KINDS[named].isBinary ? named !== format : isBinary && namesText(name);
  if (isMisnamed)
    throw new UsageError(
      `The format ${format}${isCsv(format) && format !== 'csv' ? ` is a kind of ${kind}, and` : ''} does not suit the name ${name}; end the name in .${extension}, or leave the format out.`,
    );
}

export function suitsLayout(format: Format, { layout }: PickOptions): boolean {
  return format !== 'geojson' || layout !== 'stations';
}

export function checkFormat(format: Format, options: PickOptions): void {
  if (!suitsLayout(format, options))
    throw new UsageError(
      'The stations layout has no position for a row, which GeoJSON needs; use the flat layout, or another format.',
    );
}
