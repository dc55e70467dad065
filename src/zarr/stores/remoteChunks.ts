import type { Origins } from '../../cf/raw/file';
import type { Survey } from '../../io/traffic';
import type { Work } from '../../io/work';
import { FetchError } from '../../remote/faults';
import type { RemoteFile } from '../../remote/network';
import { EVERYTHING } from '../../remote/ranges';
import { inMemory } from '../../io/unpack';
import { mostBytesOf, type Layout } from '../layout';
import { keyAt } from '../shards';
import type { Finder, Found } from './store';

/** Reckoned as if no chunk were compressed, since their sizes are not known ahead. */
export const BYTES_IN_FLIGHT = 2 ** 28;
export const MOST_IN_FLIGHT = 32;
const SAMPLE = 8;
/** A pick is sized in parts, and after so many chunks of an array the later parts ask for no more. */
const ENOUGH_SAMPLED = 64;
/** So many are told apart, so that one that two parts of a pick need counts once. */
const MOST_NAMED = 1000;

/** Only the server's word that it has no such file makes an absence. */
export async function unlessMissing<Result>(request: Promise<Result>): Promise<Result | undefined> {
  try {
    return await request;
  } catch (error) {
    if (error instanceof FetchError && error.fault === 'missing') return undefined;
    throw error;
  }
}

/** The middles of so many equal parts. */
export function sampleOf(count: number, most = SAMPLE): number[] {
  const length = Math.min(count, most);
  return Array.from({ length }, (_, part) => Math.floor(((part + 0.5) * count) / length));
}

function sumOf(numbers: readonly number[]): number {
  return numbers.reduce((sum, number) => sum + number, 0);
}

/** An array whose chunks are each a file, fetched whole. */
export class ChunkFiles implements Finder {
  readonly parallel: number;
  readonly remote: Finder['remote'] = {
    survey: (origins, survey, work) => this.survey(origins, survey, work),
    planned: () => this,
  };
  /** 0 for one that is absent. */
  private readonly sizes = new Map<string, number>();

  constructor(
    private readonly layout: Layout,
    private readonly fileOf: (key: string) => RemoteFile,
  ) {
    this.parallel = Math.min(MOST_IN_FLIGHT, Math.ceil(BYTES_IN_FLIGHT / mostBytesOf(layout)));
  }

  async find(origin: number[], work: Work): Promise<Found> {
    const file = this.fileOf(keyAt(this.layout, origin));
    const bytes = await unlessMissing(file.whole(work, mostBytesOf(this.layout)));
    return bytes && inMemory(bytes, file.version?.stamp);
  }

  private async survey(origins: Origins, survey: Survey, work: Work): Promise<void> {
    const keyOf = (index: number): string => keyAt(this.layout, origins.at(index));
    const chunks = sampleOf(origins.count, MOST_NAMED).map((index) => {
      const file = this.fileOf(keyOf(index));
      return { key: keyOf(index), file, cached: file.cachedBytes(EVERYTHING) };
    });
    // Asking for a size may leave a byte in the cache.
    const lacking = chunks.filter(({ cached }) => cached <= 1);
    const held = chunks.filter(({ cached }) => cached > 1).map(({ cached }) => cached);
    const mean =
      (await this.meanSizeOf(lacking, work)) ??
      (held.length > 0 ? sumOf(held) / held.length : mostBytesOf(this.layout));
    for (const { key, file, cached } of chunks) {
      const size = cached > 1 ? cached : this.sizes.get(key);
      if (size === undefined) survey.estimate(0);
      if (size !== 0) survey.add(file.name, 0, Math.round(size ?? mean), cached > 1 ? cached : 0);
    }
    const others = origins.count - chunks.length;
    if (others > 0) survey.estimate(Math.round((others * mean * lacking.length) / chunks.length), others);
  }

  private async meanSizeOf(chunks: { key: string; file: RemoteFile }[], work: Work): Promise<number | undefined> {
    const written = [...this.sizes.values()].filter(Boolean);
    if (written.length >= ENOUGH_SAMPLED) return sumOf(written) / written.length;
    const sizeOf = async ({ key, file }: (typeof chunks)[number]): Promise<number> => {
      const size = this.sizes.get(key) ?? (await unlessMissing(file.size(work))) ?? 0;
      this.sizes.set(key, size);
      return size;
    };
    const settled = await Promise.allSettled(sampleOf(chunks.length).map((place) => sizeOf(chunks[place])));
    // One that cannot be sized must not hide the size of the rest.
    const sizes = settled.map((outcome) => {
      if (outcome.status === 'fulfilled') return outcome.value;
      if (outcome.reason instanceof FetchError) return undefined;
      throw outcome.reason;
    });
    const known = sizes.filter((size) => size !== undefined);
    return known.length > 0 ? sumOf(known) / known.length : undefined;
  }
}
