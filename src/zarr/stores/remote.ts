import { memo } from '../../collections';
import { withPath } from '../../io/address';
import { ByteCache } from '../../io/byteCache';
import type { Work } from '../../io/work';
import { LIMITS } from '../../limits';
import type { Network, RemoteFile } from '../../remote/network';
import type { Layout } from '../layout';
import { Listing } from './listing';
import { ChunkFiles, unlessMissing } from './remoteChunks';
import { ShardFiles, type Shard } from './remoteShards';
import { joinKey, stepsOf, type Finder, type Store } from './store';

const INDEX_BYTES = 2 ** 25;

/** A store on a server. Every key is asked for with the query of its URL. */
export class RemoteStore implements Store {
  readonly isRemote = true;
  private readonly listing: Listing;
  private readonly finders = new Map<string, Finder>();
  private readonly shards = new ByteCache<Shard | 'absent'>(INDEX_BYTES);

  constructor(
    private readonly url: string,
    private readonly name: string,
    private readonly network: Network,
  ) {
    this.listing = new Listing(network);
  }

  document(key: string, work: Work): Promise<Buffer | undefined> {
    return unlessMissing(this.file(key).whole(work, LIMITS.headerBytes));
  }

  folders(path: string, work: Work): Promise<string[] | undefined> {
    const url = withPath(this.urlOf(path), (own) => own.replace(/\/?$/, '/'));
    return this.listing.foldersAt(url, joinKey(this.name, path), work);
  }

  finder(path: string, layout: Layout): Finder {
    const fileOf = (key: string): RemoteFile => this.file(joinKey(path, key));
    return memo(this.finders, path, () =>
      layout.sharding
        ? new ShardFiles(layout, layout.sharding, fileOf, this.shards, path)
        : new ChunkFiles(layout, fileOf),
    );
  }

  private file(key: string): RemoteFile {
    return this.network.file(this.urlOf(key), joinKey(this.name, key));
  }

  private urlOf(key: string): string {
    return withPath(this.url, (top) => [top.replace(/\/$/, ''), ...stepsOf(key).map(encodeURIComponent)].join('/'));
  }
}
