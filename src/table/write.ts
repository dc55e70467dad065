import type { Sink } from '../io/atomicFile';
import type { Work } from '../io/work';
import type { Format } from '../options/options';
import { writeCsv } from './csv';
import type { Dialect } from './csvCells';
import { writeGeoJson } from './geojson';
import type { Result } from './result';

type Writer = (result: Result, sink: Sink, work: Work) => Promise<void>;

export const DIALECTS: Record<Exclude<Format, 'geojson'>, Dialect> = {
  csv: { delimiter: ',', decimalMark: '.', byteOrderMark: false },
  excel: { delimiter: ',', decimalMark: '.', byteOrderMark: true },
  'excel-semicolon': { delimiter: ';', decimalMark: ',', byteOrderMark: true },
};

function csv(dialect: Dialect): Writer {
  return (result, sink, work) => writeCsv(result, dialect, sink, work);
}

/** The one way that results become bytes, in the extension and on the command line. */
export const WRITERS: Record<Format, Writer> = {
  csv: csv(DIALECTS.csv),
  excel: csv(DIALECTS.excel),
  'excel-semicolon': csv(DIALECTS['excel-semicolon']),
  geojson: writeGeoJson,
};
