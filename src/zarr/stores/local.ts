import { lstatSync, readdirSync, statSync } from 'node:fs';
import { join, sep } from 'node:path';
import { memo } from '../../collections';
import { InputError, systemError } from '../../errors';
import { ByteCache } from '../../io/byteCache';
import { statOrNothing } from '../../io/sameFile';
import { changedError, fileSource, identify, type SourceIdentity } from '../../io/source';
import { checkLimit, LIMITS } from '../../limits';
import { partOf } from '../codecs/streams';
import { mostBytesOf, type Layout } from '../layout';
import { indexRangeOf, keyAt, ShardIndex } from '../shards';
import { stepsOf, type Finder, type Found, type Store } from './store';

/** Looking at every chunk of a store at each request would take too long, so of each array the last ones read count. */
const WATCHED_CHUNKS = 256;
const INDEX_BYTES = 2 ** 24;
/** zlib inflates on Node's thread pool. */
const [INFLATED_AT_ONCE, BYTES_IN_FLIGHT] = [3, 2 ** 26];

/** A link that leads nowhere, or a file that may not be read, is a fault and not an absence. */
function identifyIfThere(path: string, name: string): SourceIdentity | undefined {
  try {
    if (!lstatSync(path, { throwIfNoEntry: false })) return undefined;
  } catch (error) {
    throw systemError('read', name, error);
  }
  return identify(path, name);
}

/** A folder's time moves with any file that comes or goes in it. */
function stampOf(path: string): string {
  const stats = statOrNothing(path);
  return stats ? [stats.ino, stats.size, stats.mtimeNs, stats.ctimeNs].join('|') : '';
}

/** A store in a folder. It keeps note of what it has read, to tell when that no longer holds. */
export class LocalStore implements Store {
  readonly isRemote = false;
  private readonly stamps = new Map<string, string>();
  /** For each array, the stamps of its sources by their paths. */
  private readonly chunkStamps = new Map<string, Map<string, string | undefined>>();
  private readonly indexes = new ByteCache<ShardIndex>(INDEX_BYTES);

  constructor(
    private readonly root: string,
    private readonly name: string,
  ) {}

  hasChanged(): boolean {
    const chunks = [...this.chunkStamps.values()].flatMap((stamps) => [...stamps]);
    try {
      return (
        [...this.stamps].some(([path, stamp]) => stampOf(path) !== stamp) ||
        chunks.some(([path, stamp]) => identifyIfThere(path, path)?.stamp !== stamp)
      );
    } catch (error) {
      if (error instanceof InputError) return true;
      throw error;
    }
  }

  document(key: string): Promise<Buffer | undefined> {
    return new Promise((resolve) => {
      const identity = identifyIfThere(this.watch(key), join(this.name, key));
      if (identity) checkLimit(identity.size, LIMITS.headerBytes, `bytes in ${key}`);
      resolve(identity && fileSource(identity).read(0, identity.size));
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
    const stamps = memo(this.chunkStamps, path, () => new Map<string, string | undefined>());
    const documents = ['zarr.json', '.zarray', '.zattrs']
      .map((document) => join(folder, document))
      .filter((document) => this.stamps.get(document));
    // Chunks mean something only with the metadata that they were written for, and all are absent once it is removed.
    const checkIsSame = (): void => {
      if (documents.length > 0 ? documents.some((own) => stampOf(own) !== this.stamps.get(own)) : !stampOf(folder))
        throw changedError({ name, path: folder, size: 0, stamp: '' });
    };
    checkIsSame();
    const find = (origin: number[]): Found => {
      const key = keyAt(layout, origin);
      const file = folder + sep + key;
      const identity = identifyIfThere(file, name + sep + key);
      if (!stamps.has(file)) stamps.set(file, identity?.stamp);
      if (stamps.size > WATCHED_CHUNKS) stamps.delete(stamps.keys().next().value as string);
      if (identity) return this.chunkIn(identity, layout, origin);
      checkIsSame();
      return undefined;
    };
    const isInflated = layout.byteCodecs.some((codec) => codec.name === 'zlib' || codec.name === 'gzip');
    const lanes = Math.min(INFLATED_AT_ONCE, Math.ceil(BYTES_IN_FLIGHT / mostBytesOf(layout)));
    return { find, parallel: isInflated ? lanes : 1 };
  }

  private chunkIn(identity: SourceIdentity, layout: Layout, origin: number[]): Found {
    const [source, { sharding }] = [fileSource(identity), layout];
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
    memo(this.stamps, path, () => stampOf(path));
    return path;
  }
}
