import { readdirSync, statSync } from 'node:fs';
import { join, sep } from 'node:path';
import { memo } from '../../collections';
import { systemError } from '../../errors';
import { ByteCache } from '../../io/byteCache';
import { changedError } from '../../io/source';
import { checkLimit, LIMITS } from '../../limits';
import { partOf, type Stored } from '../../io/unpack';
import { isDecodedAtOnce, mostBytesOf, type Layout } from '../layout';
import { sampleOnThreads } from '../sampling';
import { indexRangeOf, keyAt, ShardIndex } from '../shards';
import { openIfThere, stampAt, type LocalFile } from './localFiles';
import { stepsOf, type Finder, type Found, type Store } from './store';

/** Looking at every chunk of a store at each request would take too long, so of each array the last ones read count. */
const WATCHED_CHUNKS = 256;
const INDEX_BYTES = 2 ** 24;
/** zlib inflates on Node's thread pool. */
const [INFLATED_AT_ONCE, BYTES_IN_FLIGHT] = [3, 2 ** 26];

/** A store in a folder. It keeps note of what it has read, to tell when that no longer holds. */
export class LocalStore implements Store {
  readonly isRemote = false;
  private readonly stamps = new Map<string, string>();
  /** For each array, the stamps of its files by their paths. */
  private readonly chunkStamps = new Map<string, Map<string, string>>();
  private readonly indexes = new ByteCache<ShardIndex>(INDEX_BYTES);

  constructor(
    private readonly root: string,
    private readonly name: string,
  ) {}

  hasChanged(): boolean {
    const all = [this.stamps, ...this.chunkStamps.values()];
    return all.some((stamps) => [...stamps].some(([path, stamp]) => stampAt(path) !== stamp));
  }

  document(key: string): Promise<Buffer | undefined> {
    return new Promise((resolve) => {
      const path = this.watch(key);
      const stored = openIfThere(path, join(this.name, key), true)?.stored;
      if (stored) checkLimit(stored.size, LIMITS.headerBytes, `bytes in ${key}`);
      resolve(stored?.read(0, stored.size));
    });
  }

  folders(path: string): Promise<string[]> {
    const folder = this.watch(path);
    try {
      const entries = readdirSync(folder, { withFileTypes: true }).filter(
        (entry) =>
          entry.isDirectory() ||
          (entry.isSymbolicLink() && statSync(join(folder, entry.name), { throwIfNoEntry: false })?.isDirectory()),
      );
      return Promise.resolve(entries.map(({ name }) => name));
    } catch (error) {
      return Promise.reject(systemError('read', join(this.name, path), error));
    }
  }

  finder(path: string, layout: Layout): Finder {
    const [folder, name] = [this.watch(path), join(this.name, path)];
    const stamps = memo(this.chunkStamps, path, () => new Map<string, string>());
    const documents = ['zarr.json', '.zarray', '.zattrs']
      .map((document) => join(folder, document))
      .filter((document) => this.stamps.get(document));
    // Chunks mean something only with the metadata that they were written for, and all are absent once it is removed.
    const checkIsSame = (): void => {
      if (documents.length > 0 ? documents.some((own) => stampAt(own) !== this.stamps.get(own)) : !stampAt(folder))
        throw changedError({ name, path: folder, size: 0, stamp: '' });
    };
    checkIsSame();
    const isKept = layout.sharding !== undefined || !isDecodedAtOnce(layout);
    let last: { path: string; file?: LocalFile } | undefined;
    const note = (path: string, stamp: string): void => {
      if (!stamps.has(path)) stamps.set(path, stamp);
      if (stamps.size > 2 * WATCHED_CHUNKS)
        for (const old of [...stamps.keys()].slice(0, WATCHED_CHUNKS)) stamps.delete(old);
    };
    const find = (origin: number[]): Found => {
      const key = keyAt(layout, origin);
      const path = folder + sep + key;
      // Chunks in a row are mostly of one shard, and each is read on its own.
      if (!layout.sharding || path !== last?.path) last = { path, file: openIfThere(path, name + sep + key, isKept) };
      const { file } = last;
      note(path, file?.stamp ?? '');
      if (file) return this.chunkIn(file.stored, layout, origin);
      checkIsSame();
      return undefined;
    };
    const isInflated = layout.byteCodecs.some((codec) => codec.name === 'zlib' || codec.name === 'gzip');
    const lanes = Math.min(INFLATED_AT_ONCE, Math.ceil(BYTES_IN_FLIGHT / mostBytesOf(layout)));
    const sample: Finder['sample'] = (origins, offsetsAt, work) => {
      let passed = 0;
      const pathAt = (origin: number[]): string => {
        const path = folder + sep + keyAt(layout, origin);
        if (++passed > origins.count - WATCHED_CHUNKS) note(path, stampAt(path));
        return path;
      };
      return sampleOnThreads(layout, origins, pathAt, offsetsAt, work);
    };
    return { find, sample, parallel: isInflated ? lanes : 1 };
  }

  private chunkIn(source: Stored, layout: Layout, origin: number[]): Found {
    const { sharding } = layout;
    if (!sharding) {
      checkLimit(source.size, mostBytesOf(layout), 'bytes in a stored chunk');
      return source;
    }
    const { offset, length } = indexRangeOf(sharding, source.size);
    const index =
      this.indexes.get(source.stamp) ??
      this.indexes.set(
        source.stamp,
        new ShardIndex(layout, sharding, source.read(offset, length), source.size),
        length + 512,
      );
    const range = index.rangeAt(origin);
    return range && partOf(source, range.offset, range.length);
  }

  /** Gives the key's path on disk. */
  private watch(key: string): string {
    const path = join(this.root, ...stepsOf(key));
    memo(this.stamps, path, () => stampAt(path));
    return path;
  }
}
