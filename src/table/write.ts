import type { Sink } from '../io/atomicFile';
import type { Work } from '../io/work';
import type { Format } from '../options/options';
import { writeCsv } from './csv';
import type { Dialect } from './csvCells';
import type { CsvFormat } from './formats';
import { writeGeoJson } from './geojson';
import type { Exported } from './record';

type Writer = (result: Exported, sink: Sink, work: Work) => Promise<void>;

export const DIALECTS: Record<CsvFormat, Dialect> = {
  csv: { delimiter: ',', decimalMark: '.', byteOrderMark: false },
  excel: { delimiter: ',', decimalMark: '.', byteOrderMark: true },
  'excel-semicolon': { delimiter: ';', decimalMark: ',', byteOrderMark: true },
};

function csv(dialect: Dialect): Writer {
  return (result, sink, work) => writeCsv(result, dialect, sink, work);
}

/** The one way that results become bytes, for every front. */
export const WRITERS: Record<Format, Writer> = {
  csv: csv(DIALECTS.csv),
  excel: csv(DIALECTS.excel),
  'excel-semicolon': csv(DIALECTS['excel-semicolon']),
  geojson: writeGeoJson,
  xlsx: async (...given) => (await import('./xlsx/workbook')).writeWorkbook(...given),
  parquet: async (...given) => (await import('./parquet')).writeParquet(...given),
};
