import type { Sink } from '../io/atomicFile';
import type { Work } from '../io/work';
import { writeCsv, type Dialect } from './csv';
import type { Format } from './formats';
import { writeGeoJson } from './geojson';
import type { Block, Schema } from './result';

const DIALECTS: Record<Exclude<Format, 'geojson'>, Dialect> = {
  csv: { delimiter: ',', decimalMark: '.', byteOrderMark: false },
  excel: { delimiter: ',', decimalMark: '.', byteOrderMark: true },
  'excel-semicolon': { delimiter: ';', decimalMark: ',', byteOrderMark: true },
};

/** The one way that results become bytes, in the extension and on the command line. */
export function writeResult(
  schema: Schema,
  blocks: AsyncIterable<Block> | Iterable<Block>,
  format: Format,
  sink: Sink,
  work: Work,
): Promise<void> {
  return format === 'geojson'
    ? writeGeoJson(schema, blocks, sink, work)
    : writeCsv(schema, blocks, DIALECTS[format], sink, work);
}
