import { dirname } from 'node:path';
import { systemError } from '../errors';
import { urlOf, withoutSecrets } from '../io/address';
import type { Work } from '../io/work';
import { CacheEntry } from './cache/entry';
import { DEFAULT_CACHE_BYTES, ownFolder } from './cache/folder';
import { keyOf } from './cache/key';
import { storeAt, type Store } from './cache/store';
import { CachedFile } from './cachedFile';
import type { ByteRange } from './ranges';
import type { NetworkSettings } from './settings';

/**
 * One version of a file on a server. It gives exactly the bytes asked for, from the cache where that has them, or
 * throws: a `FetchError`, an `OutdatedError` if the file is no longer the one that it first read, or the job's abort.
 * Callers may ask for any number of ranges at once: they wait their turn. Each answer has memory of its own.
 */
export interface RemoteFile {
  readonly url: string;
  /** What messages call it. */
  readonly name: string;
  /** Known once anything was read. The stamp differs for each file and version. */
  readonly version?: { size: number; stamp: string };
  /** For an index, a store's metadata or a chunk. It needs no ranges of the server. */
  whole(work: Work, mostBytes?: number): Promise<Buffer>;
  read(range: ByteRange, work: Work): Promise<Buffer>;
  /** The same, but cut short at the end of the file, for the first bytes of one of unknown size. */
  readUpTo(range: ByteRange, work: Work): Promise<Buffer>;
  size(work: Work): Promise<number>;
  /** How much of the range the cache holds. It makes no request. */
  cachedBytes(range: ByteRange): number;
  /** Drops what the cache holds of the file, for a reader whose own checks it has failed. */
  forget(): void;
}

/** The remote files of one set of open files. */
export class Network {
  private readonly store: Store;

  constructor(readonly settings: NetworkSettings) {
    this.store = storeAt(ownFolder(settings));
  }

  /** Makes no request. Each call gives a file of its own, which takes the version that it finds. */
  file(url: string, name = withoutSecrets(url)): RemoteFile {
    const { settings, store } = this;
    const target = { url: urlOf(url), name, settings };
    const entry = new CacheEntry(store, keyOf(target.url), settings.cacheBytes ?? DEFAULT_CACHE_BYTES);
    return new CachedFile(target, entry, (bytes) => this.onWhole?.(url, bytes));
  }

  /** Told of each file that is read whole. */
  protected onWhole?(url: string, bytes: Buffer): void;
}

/** Empties the cache, and gives the bytes that it held. */
export function clearCache(settings: NetworkSettings): Promise<number> {
  const folder = ownFolder(settings);
  return storeAt(folder)
    .clear()
    .catch((error: unknown) => {
      throw systemError('write', `the cache in ${dirname(folder)}`, error);
    });
}
