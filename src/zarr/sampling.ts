/** A few values of each of many local chunks, as tasks that threads share. A long series of maps is mostly decoding. */
import type { Origins, Sampled } from '../cf/raw/file';
import { inParts, product } from '../collections';
import { InputError } from '../errors';
import { Work } from '../io/work';
import { Decoder } from './decoder';
import { isDecodedAtOnce, mostBytesOf, type Layout } from './layout';
import { openIfThere } from './stores/localFiles';

/** Less is done before a thread has started. */
const LEAST_COST_MS = 400;
const TASK_MS = 10;
const BYTES_A_MS = 1e6;
/** Of a Blosc chunk, about so much is decoded for a value. */
const BLOCK_BYTES = 2 ** 18;
/** With more values, handing them over costs what the other threads save. */
const MOST_VALUES = 1000;

export interface SamplingTask {
  layout: Omit<Layout, 'keyOf'>;
  chunks: { path: string; offsets: number[] }[];
}

/** A chunk that is absent, damaged or unusual is left for the ordinary reading, which has the words for it. */
export function sampleChunks({ layout: plain, chunks }: SamplingTask): Sampled[] {
  const layout = { ...plain, keyOf: String };
  const [decoder, work] = [new Decoder(layout), new Work()];
  return chunks.map(({ path, offsets }) => {
    try {
      const stored = openIfThere(path, path, false)?.stored;
      const chunk = stored && stored.size <= mostBytesOf(layout) ? decoder.decodeAtOnce(stored, work) : undefined;
      return chunk && offsets.map((offset) => chunk.at(offset));
    } catch (error) {
      if (error instanceof InputError) return undefined;
      throw error;
    }
  });
}

/** Undefined where one thread is as good. */
export async function sampleOnThreads(
  layout: Layout,
  origins: Origins,
  pathAt: (origin: number[]) => string,
  offsetsAt: (index: number) => number[],
  work: Work,
): Promise<Sampled[] | undefined> {
  if (!work.options.helpers || origins.count < 2 || layout.sharding || !isDecodedAtOnce(layout)) return undefined;
  const values = offsetsAt(0).length;
  const isWhole = layout.byteCodecs.some(({ name }) => name === 'zstd' || name === 'lz4');
  const bytes = Math.min(product(layout.box) * layout.type.bytes, isWhole ? Infinity : values * BLOCK_BYTES);
  const cost = (origins.count * bytes) / BYTES_A_MS;
  if (cost < LEAST_COST_MS || values > MOST_VALUES) return undefined;
  await work.options.helpers.expect(cost);
  const plain = { ...layout, keyOf: undefined };
  const tasks = inParts(origins.count, Math.ceil((TASK_MS * BYTES_A_MS) / bytes), (start, end) => ({
    layout: plain,
    chunks: Array.from({ length: end - start }, (_, place) => ({
      path: pathAt(origins.at(start + place)),
      offsets: offsetsAt(start + place),
    })),
  }));
  return (await work.share('chunks', tasks, cost, sampleChunks, (fraction) => work.advance(fraction))).flat();
}
