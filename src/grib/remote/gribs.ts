import { memo } from '../../collections';
import { InputError } from '../../errors';
import type { Archived } from '../../io/expand';
import { heldSource, type ByteSource } from '../../io/source';
import type { Work } from '../../io/work';
import type { Network } from '../../remote/network';
import { editionOf, type Product } from '../record';
import type { ListedFile } from '../records';
import { ParameterTables } from '../tables/parameters';
import { Assumptions } from './assumptions';
import { RemoteGrib, type RemoteField, type Sample } from './file';
import { declaredLength, Headers, type Scanned } from './headers';
import type { Entry, Header, Topic } from './listing';
import type { Listing, Shared } from './mirrors';
import { RemoteReader } from './reader';

/** No message is shorter, so fewer bytes after one are padding. */
const SHORTEST_MESSAGE_BYTES = 128;

interface Listed {
  grib: RemoteGrib;
  listing: Listing;
}

/** All of them end before any one's error is thrown, so that one new start has learnt all that they found. */
async function allOf<Result>(tasks: Promise<Result>[]): Promise<Result[]> {
  await Promise.allSettled(tasks);
  return Promise.all(tasks);
}

/**
 * The remote GRIB files of one open set. Their fields are listed from their indexes, so that a pick is planned as for
 * local files, and each is checked against its message when it is read.
 */
export class RemoteGribs {
  private readonly files = new Map<string, RemoteGrib>();
  private readonly topics = new Map<string, Topic>();
  private readonly centres = new Map<string, Promise<Assumptions>>();
  private readonly shared: Shared;
  private readonly reader: RemoteReader;
  /** The files of a forecast are taken to be alike, so one header serves all. */
  private ofArchive?: Sample;
  private alike?: { count: number; topics: Map<string, Topic> };

  constructor(network: Network) {
    this.shared = { network, headers: new Headers(), intern: (words, make) => memo(this.topics, words, make) };
    this.reader = new RemoteReader(this.shared.headers);
  }

  has(url: string): boolean {
    return this.files.has(url);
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
    const faults = new Map<RemoteGrib, string>();
    const trying = (grib: RemoteGrib, step: Promise<unknown>): Promise<unknown> =>
      step.catch((error: unknown) => {
        if (!(error instanceof InputError)) throw error;
        faults.set(grib, error.message);
      });
    const all = await allOf(gribs.map(async (grib) => ({ grib, listing: await grib.list(work) })));
    const usable = (): Listed[] => all.filter(({ grib, listing }) => !faults.has(grib) && listing.entries.length > 0);
    for (const own of usable())
      if (own.grib.where.archived && !this.ofArchive) await trying(own.grib, this.takeSample(own, work));
    await allOf(usable().map((own) => trying(own.grib, this.takeSample(own, work))));
    for (let doubts; (doubts = this.doubtsOf(usable())).length > 0;)
      await allOf(doubts.map(({ entry, ...own }) => trying(own.grib, this.resolve(own, entry, work))));

    const listings = new Map(all.map(({ grib, listing }) => [grib, listing]));
    return files.map((grib): ByteSource | ListedFile => {
      if (!(grib instanceof RemoteGrib)) return grib;
      const listing = listings.get(grib) as Listing;
      const fault = faults.get(grib);
      const fields = fault || !grib.sample ? [] : this.assumedOf(grib, listing, grib.sample);
      return {
        source: heldSource({ name: grib.name, path: '', size: 0, stamp: '' }, 0, new Uint8Array(0)),
        fields,
        problems: fault ? [fault] : listing.problems,
        cautions: listing.cautions,
        reader: this.reader,
        lineLike: (field, own) => (field.entry.topic ?? this.topicLike(field))?.lineLike(own),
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

  private async takeSample(own: Listed, work: Work): Promise<void> {
    const { grib, listing } = own;
    if (grib.where.archived) grib.sample ??= this.ofArchive;
    const [first] = listing.entries;
    if (!grib.where.archived && listing.isIndexed && !first.header) await this.checkEnd(own, work);
    if (grib.sample) return;
    const scanned = first.header ? undefined : await this.peek(own, first, work);
    const header = first.header ?? scanned?.fields[0].header;
    if (!header) throw grib.distrust(listing, `no message is at byte ${first.offset}`);
    const { product, grid } = header;
    const assumptions = await memo(
      this.centres,
      `${product.centre} ${editionOf(product)}`,
      async () => new Assumptions(product, await ParameterTables.load([product])),
    );
    if (scanned) grib.confirm(listing, first, scanned, { grid, assumptions });
    grib.sample = { grid, assumptions };
    if (grib.where.archived) this.ofArchive = grib.sample;
  }

  /** An index of an earlier or a growing file may lack fields, which no check of the listed ones would show. */
  private async checkEnd({ grib, listing }: Listed, work: Work): Promise<void> {
    const { offset } = listing.entries[listing.entries.length - 1];
    const start = await listing.file.read({ offset, length: 16 }, work).catch(async (error: unknown) => {
      throw await grib.recover(listing, error, work);
    });
    const rest = (await listing.file.size(work)) - offset - (declaredLength(start) ?? NaN);
    if (!(rest < SHORTEST_MESSAGE_BYTES))
      throw grib.distrust(listing, `the file’s last message is not at byte ${offset}`);
  }

  /** One entry for each doubt. */
  private doubtsOf(all: Listed[]): (Listed & { entry: Entry })[] {
    const doubts = new Map<string, Listed & { entry: Entry }>();
    for (const own of all) {
      const { assumptions } = own.grib.sample as Sample;
      for (const entry of own.listing.entries) {
        const { topic, header } = entry;
        if (topic && !header && !assumptions.productOf(topic))
          memo(doubts, assumptions.doubtOf(topic), () => ({ ...own, entry }));
      }
    }
    return [...doubts.values()];
  }

  private async resolve(own: Listed, entry: Entry, work: Work): Promise<void> {
    own.grib.confirm(own.listing, entry, await this.peek(own, entry, work), own.grib.sample as Sample);
  }

  private peek({ grib, listing }: Listed, entry: Entry, work: Work): Promise<Scanned | undefined> {
    return this.shared.headers.peek(listing.file, entry, work).catch(async (error: unknown) => {
      throw await grib.recover(listing, error, work);
    });
  }
}
