import { withoutNoise } from '../dataset/precision';
import type { Sink } from '../io/atomicFile';
import type { Work } from '../io/work';
import { rowsOf } from './blocks';
import type { Exported } from './record';
import { isEmpty, readerOf, type Cell, type Schema } from './result';

const FLUSH_CHARACTERS = 2 ** 19;

/** A point feature for each row, at its station (RFC 7946). A station without a position has no geometry. */
function featureOf({ columns, stations }: Schema, point: number, cells: Cell[]): string {
  const [latitude, longitude] = [stations.latitudes[point], stations.longitudes[point]];
  const wrapped =
    Math.abs(longitude) > 180 ? withoutNoise(Number((longitude - 360 * Math.sign(longitude)).toFixed(11))) : longitude;
  const geometry = Number.isNaN(latitude) ? null : { type: 'Point', coordinates: [wrapped, latitude] };
  const properties = Object.fromEntries(
    columns.map(({ name }, index) => [name, isEmpty(cells[index]) ? null : cells[index]]),
  );
  return JSON.stringify({ type: 'Feature', geometry, properties });
}

/** Whose data it is goes in `attribution`, a foreign member (RFC 7946, section 6.1). */
export async function writeGeoJson(
  { schema, batches, origin: { credits } }: Exported,
  sink: Sink,
  work: Work,
): Promise<void> {
  const attribution = credits.length > 0 ? `"attribution":${JSON.stringify(credits.join(' '))},` : '';
  let text = `{"type":"FeatureCollection",${attribution}"features":[`;
  let separator = '\n';
  for await (const blocks of batches()) {
    for (let block = 0; block < blocks.count; block++) {
      const readers = schema.columns.map((column) => readerOf(column, blocks, block));
      const { status, perStation } = rowsOf(blocks, block);
      for (let row = 0; row < status.length; row++) {
        text +=
          separator +
          featureOf(
            schema,
            Math.floor(row / perStation),
            readers.map((read) => read(row)),
          );
        separator = ',\n';
        if (text.length < FLUSH_CHARACTERS) continue;
        await sink(Buffer.from(text));
        await work.pause();
        text = '';
      }
    }
  }
  await sink(Buffer.from(`${text}\n]}\n`));
}
