import { withoutNoise } from '../dataset/precision';
import type { Sink } from '../io/atomicFile';
import type { Work } from '../io/work';
import { isEmpty, readerOf, type Block, type Schema } from './result';

const FLUSH_CHARACTERS = 2 ** 19;

/** A point feature for each row, at its station (RFC 7946). A station without a position has no geometry. */
export async function writeGeoJson(
  { columns, stations }: Schema,
  blocks: AsyncIterable<Block> | Iterable<Block>,
  sink: Sink,
  work: Work,
): Promise<void> {
  let text = '{"type":"FeatureCollection","features":[';
  let separator = '\n';
  for await (const block of blocks) {
    const readers = columns.map((column) => readerOf(column, block));
    for (let row = 0; row < block.rows.status.length; row++) {
      const point = Math.floor(row / block.rows.perStation);
      const [latitude, longitude] = [stations.latitudes[point], stations.longitudes[point]];
      const wrapped =
        Math.abs(longitude) > 180
          ? withoutNoise(Number((longitude - 360 * Math.sign(longitude)).toFixed(11)))
          : longitude;
      const geometry = Number.isNaN(latitude) ? null : { type: 'Point', coordinates: [wrapped, latitude] };
      const cells = readers.map((read) => read(row));
      const properties = Object.fromEntries(
        columns.map(({ name }, index) => [name, isEmpty(cells[index]) ? null : cells[index]]),
      );
      text += separator + JSON.stringify({ type: 'Feature', geometry, properties });
      separator = ',\n';
      if (text.length < FLUSH_CHARACTERS) continue;
      await sink(Buffer.from(text));
      await work.pause();
      text = '';
    }
  }
  await sink(Buffer.from(`${text}\n]}\n`));
}
