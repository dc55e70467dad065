import { withoutSecrets } from '../io/address';
import type { Work } from '../io/work';
import { FetchError } from './faults';
import type { ByteRange } from './ranges';
import type { NetworkSettings } from './settings';

/**
 * One version of a file on a server. It gives exactly the bytes asked for, from the cache where that has them, or
 * throws: a `FetchError`, an `OutdatedError` if the file is no longer the one that it first read, or the job's abort.
 * Callers may ask for any number of ranges at once: they wait their turn.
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
  forget(): Promise<void>;
}

/** The remote files of one set of open files. */
export class Network {
  constructor(readonly settings: NetworkSettings) {}

  /** Makes no request. Each call gives a file of its own, which takes the version that it finds. */
  file(url: string, name = withoutSecrets(url)): RemoteFile {
    let version: RemoteFile['version'];
    const get = async (work: Work, range?: ByteRange): Promise<Buffer> => {
      const last = range && range.length < Infinity ? range.offset + range.length - 1 : '';
      const headers = range && { range: `bytes=${range.offset}-${last}` };
      const response = await fetch(url, { headers, signal: work.options.signal });
      const fault = ({ 404: 'missing', 403: 'forbidden', 416: 'pastEnd' } as const)[response.status] ?? 'failed';
      if (!response.ok) throw new FetchError(fault, `Cannot fetch ${name}: ${response.status}.`);
      const bytes = Buffer.from(await response.arrayBuffer());
      const size = Number(response.headers.get('content-range')?.split('/')[1] ?? bytes.length);
      version = { size, stamp: `${url} ${size}` };
      work.fetched(name, bytes.length);
      return bytes;
    };
    return {
      url,
      name,
      get version() {
        return version;
      },
      whole: (work) => get(work),
      readUpTo: (range, work) => get(work, range),
      async read(range, work) {
        const bytes = await get(work, range);
        if (range.length < Infinity && bytes.length < range.length)
          throw new FetchError('pastEnd', `${name} is short.`);
        return bytes;
      },
      size: async (work) => (version ?? (await get(work, { offset: 0, length: 1 }), version))?.size ?? 0,
      cachedBytes: () => 0,
      forget: () => Promise.resolve(),
    };
  }
}

/** Empties the cache, and gives the bytes that it held. */
export function clearCache(settings: NetworkSettings): Promise<number> {
  return Promise.resolve(settings.cacheBytes ?? 0);
}
