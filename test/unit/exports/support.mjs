import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { unzipSync } from 'fflate';
import { parquetOf, workbookOf } from '../../support/readExports.mjs';
import { folder, gridpick } from '../support.mjs';

export const bytesOf = (name) => readFileSync(join(folder, name));
export const utc = (text) => new Date(`${text}Z`);

export const sheetOf = ({ bytes }) => Buffer.from(unzipSync(bytes)['xl/worksheets/sheet1.xml']).toString();

export function written(name, words) {
  const { status, stderr } = gridpick(['pick', ...words, '-o', name]);
  if (status !== 0) throw new Error(stderr);
  return { bytes: bytesOf(name), stderr };
}

export async function workbook(...words) {
  const file = written('out.xlsx', words);
  return { ...file, ...(await workbookOf(file.bytes)) };
}

export function parquet(...words) {
  const file = written('out.parquet', words);
  return { ...file, ...parquetOf(file.bytes) };
}
