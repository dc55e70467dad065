import { memo } from '../../collections';
import type { Archived } from '../../io/expand';
import { heldSource, type ByteSource } from '../../io/source';
import type { Work } from '../../io/work';
import type { Network } from '../../remote/network';
import type { Product } from '../product';
import type { Entry, Header, Topic } from './entry';
import { differencesFrom } from './expected';
import { allOf, RemoteGrib, type Listed, type RemoteField, type Sample } from './file';
import { Headers } from './headers';
import type { Listing, Shared } from './mirrors';
import { Probing } from './probing';
import { RemoteReader } from './reader';

/** A remote file, whose fields are known without their bytes. */
export interface ListedFile {
  /** It has the file's name, and no bytes. */
  readonly source: ByteSource;
  readonly fields: readonly RemoteField[];
  readonly problems: readonly string[];
  readonly cautions: readonly string[];
  readonly reader: RemoteReader;
  /** A field's line in the words of an index, given our own. */
  lineLike(field: RemoteField, own: string): string | undefined;
}

/**
 * The remote GRIB files of one open set. Their fields are listed from their indexes, so that a pick is planned as for
 * local files, and each is checked against its message when it is read.
 */
export class RemoteGribs {
  private readonly files = new Map<string, RemoteGrib>();
  private readonly topics = new Map<string, Topic>();
  private readonly shared: Shared;
  private readonly reader: RemoteReader;
  private readonly probing: Probing;
  private alike?: { count: number; topics: Map<string, Topic> };

  constructor(network: Network) {
    this.shared = {
      network,
      headers: new Headers(),
      intern: (words, make) => memo(this.topics, words, make),
      isWary: false,
    };
    this.probing = new Probing(this.shared);
    this.reader = new RemoteReader(this.shared);
  }

  has(url: string): boolean {
    return this.files.has(url);
  }

  forgetFailures(): void {
    for (const grib of this.files.values()) grib.forgetFailure();
  }

  async open(url: string, name: string, archived: Archived | undefined, work: Work): Promise<RemoteGrib> {
    const byName = /-\d+h-[^/]*$/.test(new URL(url).pathname)
      ? (['index', 'idx'] as const)
      : (['idx', 'index'] as const);
    const indexes = !archived ? byName : archived.index === 'none' ? [] : [archived.index];
    const grib = memo(
      this.files,
      url,
      () => new RemoteGrib(name, { urls: archived?.urls ?? [url], indexes, archived }, this.shared),
    );
    await grib.list(work);
    return grib;
  }

  /** The same files, the remote ones with their fields, or with why they have none. Only lines in doubt cost a request. */
  async withFields(files: readonly (ByteSource | RemoteGrib)[], work: Work): Promise<(ByteSource | ListedFile)[]> {
    const gribs = files.filter((file) => file instanceof RemoteGrib);
    const all = await allOf(gribs.map(async (grib) => ({ grib, listing: await grib.list(work) })));
    const faults = await this.probing.run(all, work);
    const listings = new Map(all.map((own) => [own.grib, own]));
    return files.map((grib): ByteSource | ListedFile => {
      if (!(grib instanceof RemoteGrib)) return grib;
      const own = listings.get(grib) as Listed;
      const [{ listing }, { archived }, fault] = [own, grib.where, faults.get(own)];
      const fields = fault || !grib.sample ? [] : this.assumedOf(grib, listing, grib.sample);
      return {
        source: heldSource({ name: grib.name, path: '', size: 0, stamp: '' }, 0, new Uint8Array(0)),
        fields,
        problems: fault ? [fault] : listing.problems,
        cautions: [...listing.cautions, ...(archived ? differencesFrom(archived, grib.name, fields) : [])],
        reader: this.reader,
        lineLike: (field, line) =>
          (field.entry.topic ?? this.topicLike(field))?.lineLike(line) ??
          field.sample.assumptions.lineFor(field.assumed),
      };
    });
  }

  private assumedOf(grib: RemoteGrib, listing: Listing, sample: Sample): RemoteField[] {
    const { assumptions } = sample;
    const grid = listing.entries.find(({ header }) => header)?.header?.grid ?? sample.grid;
    const assume = (entry: Entry, topic: Topic): Header => {
      const product = assumptions.productOf(topic) as Product;
      return { ...assumptions.timesOf(entry, topic, product), product, grid };
    };
    return listing.entries.map((entry) => ({
      grib,
      listing,
      sample,
      entry,
      assumed: entry.header ?? assume(entry, entry.topic as Topic),
    }));
  }

  /** A search in an index's words must find the same fields in a file that had to be walked. */
  private topicLike({ sample: { assumptions }, assumed }: RemoteField): Topic | undefined {
    if (this.alike?.count !== this.topics.size) {
      const pairs = [...this.topics.values()].flatMap((topic) => {
        const product = assumptions.productOf(topic);
        return product ? [[assumptions.likenessOf(product), topic] as const] : [];
      });
      this.alike = { count: this.topics.size, topics: new Map(pairs) };
    }
    return this.alike.topics.size > 0 ? this.alike.topics.get(assumptions.likenessOf(assumed.product)) : undefined;
  }
}
