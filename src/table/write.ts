import type { Sink } from '../io/atomicFile';
import type { Work } from '../io/work';
import type { Format } from '../options/options';
import { writeCsv } from './csv';
import { writeGeoJson } from './geojson';
import type { Result } from './result';

type Writer = (result: Result, sink: Sink, work: Work) => Promise<void>;

function csv(delimiter: string, decimalMark: string, byteOrderMark: boolean): Writer {
  return (result, sink, work) => writeCsv(result, { delimiter, decimalMark, byteOrderMark }, sink, work);
}

/** The one way that results become bytes, in the extension and on the command line. */
export const WRITERS: Record<Format, Writer> = {
  csv: csv(',', '.', false),
  excel: csv(',', '.', true),
  'excel-semicolon': csv(';', ',', true),
  geojson: writeGeoJson,
};
