import type { Origins } from '../../cf/raw/file';
import { inLanes } from '../../cf/raw/lanes';
import { groupBy, memo } from '../../collections';
import { InputError } from '../../errors';
import type { ByteCache } from '../../io/byteCache';
import type { Survey } from '../../io/traffic';
import type { Work } from '../../io/work';
import type { RemoteFile } from '../../remote/network';
import { joinRanges } from '../../remote/ranges';
import { inMemory } from '../../io/unpack';
import { mostBytesOf, type Layout, type Sharding } from '../layout';
import { indexBytesOf, indexRangeOf, keyAt, ShardIndex } from '../shards';
import { BYTES_IN_FLIGHT, MOST_IN_FLIGHT, sampleOf, unlessMissing } from './remoteChunks';
import type { Finder, Found } from './store';

export interface Shard {
  /** It holds the chunks to the version that the index came from. */
  file: RemoteFile;
  index: ShardIndex;
}

/** Chunks are planned so many at a time, and fetched ahead of their reading. */
const MOST_IN_WINDOW = 512;
/** Beyond these, sizing a pick would itself be a large download, and so it takes a sample. */
const [MOST_SURVEYED, MOST_SURVEYED_SHARDS, MOST_SURVEYED_INDEX_BYTES] = [100_000, 256, 2 ** 23];

/** An array in shards: each one's index is fetched once, and then only the chunks that are wanted. */
export class ShardFiles implements Finder {
  readonly parallel: number;
  readonly remote: Finder['remote'] = {
    survey: (origins, survey, work) => this.survey(origins, survey, work),
    planned: (origins, work) => this.planned(origins, work),
  };
  private readonly window: number;
  /** By job, since one that is cancelled must not fail another. */
  private readonly coming = new WeakMap<Work, Map<string, Promise<Shard | undefined>>>();

  constructor(
    private readonly layout: Layout,
    private readonly sharding: Sharding,
    private readonly fileOf: (key: string) => RemoteFile,
    private readonly shards: ByteCache<Shard | 'absent'>,
    private readonly path: string,
  ) {
    // The lanes reach into a second window.
    this.window = Math.min(MOST_IN_WINDOW, Math.ceil(BYTES_IN_FLIGHT / 2 / mostBytesOf(layout)));
    this.parallel = Math.min(MOST_IN_FLIGHT, this.window);
  }

  find(origin: number[], work: Work): Promise<Found> {
    return this.fetchAll([origin], work).get(String(origin)) as Promise<Found>;
  }

  private shardAt(key: string, work: Work): Promise<Shard | undefined> {
    const known = this.shards.get(`${this.path}/${key}`);
    if (known) return Promise.resolve(known === 'absent' ? undefined : known);
    const coming = this.coming.get(work) ?? new Map<string, Promise<Shard | undefined>>();
    this.coming.set(work, coming);
    return memo(coming, key, async () => {
      const shard = await this.fetchIndex(this.fileOf(key), work);
      this.shards.set(`${this.path}/${key}`, shard ?? 'absent', (shard ? indexBytesOf(this.sharding) : 0) + 2048);
      coming.delete(key);
      return shard;
    });
  }

  /** Some servers know no ranges from the end, so the size comes first. */
  private async fetchIndex(file: RemoteFile, work: Work): Promise<Shard | undefined> {
    const size = await unlessMissing(file.size(work));
    if (size === undefined) return undefined;
    const bytes = await file.read(indexRangeOf(this.sharding, size), work);
    return { file, index: new ShardIndex(this.layout, this.sharding, bytes, size) };
  }

  /** Starts the requests for these chunks, and gives each by its origin. */
  private fetchAll(origins: number[][], work: Work): Map<string, Promise<Found>> {
    const chunks = new Map<string, Promise<Found>>();
    for (const [key, own] of groupBy(origins, (origin) => keyAt(this.layout, origin))) {
      const fetching = this.shardAt(key, work).then((shard) => (shard ? this.fetchFrom(shard, own, work) : []));
      own.forEach((origin, place) => {
        const chunk = fetching.then((fetched) => fetched[place]);
        // The reading may end before it is asked for.
        chunk.catch(() => {});
        chunks.set(String(origin), chunk);
      });
    }
    return chunks;
  }

  /** For each origin that was written, its chunk or its fault. */
  private fetchFrom({ file, index }: Shard, origins: number[][], work: Work): Promise<Found>[] {
    const chunks: Promise<Found>[] = [];
    const written = origins.flatMap((origin, place) => {
      try {
        const range = index.rangeAt(origin);
        return range ? { ...range, place } : [];
      } catch (error) {
        chunks[place] = Promise.reject(error as Error);
        return [];
      }
    });
    for (const joined of joinRanges(written)) {
      const request = file.read({ offset: joined.offset, length: joined.length }, work);
      for (const { offset, length, place } of joined.parts.map((part) => written[part])) {
        const start = offset - joined.offset;
        chunks[place] = request.then((bytes) =>
          inMemory(bytes.subarray(start, start + length), `${file.version?.stamp}@${offset}`),
        );
      }
    }
    return chunks;
  }

  private planned(origins: Origins, work: Work): Pick<Finder, 'find'> {
    let [ahead, next] = [new Map<string, Promise<Found>>(), 0];
    return {
      find: (origin) => {
        if (ahead.size === 0) {
          const length = Math.min(this.window, origins.count - next);
          ahead = this.fetchAll(
            Array.from({ length }, () => origins.at(next++)),
            work,
          );
        }
        const chunk = ahead.get(String(origin)) ?? this.find(origin, work);
        ahead.delete(String(origin));
        return chunk;
      },
    };
  }

  private async survey(origins: Origins, survey: Survey, work: Work): Promise<void> {
    const listed = sampleOf(origins.count, MOST_SURVEYED).map((place) => origins.at(place));
    const all = [...groupBy(listed, (origin) => keyAt(this.layout, origin))];
    const indexBytes = indexBytesOf(this.sharding);
    const isFew = all.length <= Math.min(MOST_SURVEYED_SHARDS, MOST_SURVEYED_INDEX_BYTES / indexBytes);
    const groups = isFew ? all : sampleOf(all.length).map((place) => all[place]);
    let [chunks, bytes] = [0, 0];
    await inLanes(groups.length, MOST_IN_FLIGHT, work, async (place) => {
      const [key, own] = groups[place];
      try {
        const shard = await this.shardAt(key, work);
        for (const origin of own) {
          const range = shard?.index.rangeAt(origin);
          chunks++;
          if (!shard || !range) continue;
          const cached = shard.file.cachedBytes(range);
          survey.add(shard.file.name, range.offset, range.length, cached);
          bytes += range.length - cached;
        }
      } catch (error) {
        // Its fields get the fault when they are read.
        if (!(error instanceof InputError)) throw error;
      }
    });
    if (isFew && listed.length === origins.count) return;
    const otherShards = all.length - groups.length;
    const each = chunks > 0 ? bytes / chunks : mostBytesOf(this.layout);
    survey.estimate(Math.round((origins.count - chunks) * each) + otherShards * indexBytes, otherShards);
  }
}
