/** The few headers that are read as indexed files open: for the grid, for lines in doubt, and to see that an index is whole. */
import { memo } from '../../collections';
import { InputError } from '../../errors';
import type { Work } from '../../io/work';
import { FetchError } from '../../remote/faults';
import { editionOf } from '../product';
import { ParameterTables } from '../tables/parameters';
import { Assumptions } from './assumptions';
import { SHORTEST_MESSAGE_BYTES, type Entry } from './entry';
import { allOf, type Listed, type Sample } from './file';
import { peekRange } from './headers';
import type { Shared } from './mirrors';

function isCached({ listing }: Listed, entry: Entry): boolean {
  const range = peekRange(entry);
  return listing.file.cachedBytes(range) >= Math.min(range.length, SHORTEST_MESSAGE_BYTES);
}

function isOffline(error: unknown): boolean {
  return error instanceof FetchError && error.fault === 'offline';
}

export class Probing {
  private readonly centres = new Map<string, Promise<Assumptions>>();
  /** The files of a forecast are taken to be alike, so one header serves all. */
  private ofArchive?: Sample;

  constructor(private readonly shared: Shared) {}

  /** Gives each file its sample, and each entry a product. The result says why any file has none. */
  async run(all: readonly Listed[], work: Work): Promise<Map<Listed, string>> {
    const faults = new Map<Listed, string>();
    const trying = (own: Listed, step: Promise<void>): Promise<unknown> =>
      step.catch((error: unknown) => {
        if (!(error instanceof InputError)) throw error;
        faults.set(own, error.message);
      });
    const usable = (): Listed[] => all.filter((own) => !faults.has(own) && own.listing.entries.length > 0);
    // The sample's index is checked, and the longest is the one that no other speaks for.
    for (const own of usable()
      .sort((a, b) => a.listing.entries.length - b.listing.entries.length)
      .reverse()) {
      if (!own.grib.where.archived || this.ofArchive) continue;
      await trying(own, this.takeSample(own, work));
      this.ofArchive = own.grib.sample;
    }
    const most = all.reduce((count, { listing }) => Math.max(count, listing.entries.length), 0);
    const check = async (own: Listed): Promise<void> => {
      const { grib, listing } = own;
      if (grib.where.archived) grib.sample ??= this.ofArchive;
      if (!grib.sample) await this.takeSample(own, work);
      // A request for each file of an archive would be half as many again, so there it takes a reason.
      else if (this.shared.isWary || !grib.where.archived || listing.entries.length < most)
        await this.checkEnd(own, work);
    };
    await allOf(usable().map((own) => trying(own, check(own))));
    for (let doubts; (doubts = this.doubtsOf(usable())).length > 0;)
      await allOf(doubts.map(([own, entry]) => trying(own, this.resolve(own, entry, work))));
    return faults;
  }

  private async takeSample(own: Listed, work: Work): Promise<void> {
    const { grib, listing } = own;
    const last = listing.entries[listing.entries.length - 1];
    const entry =
      (this.shared.network.settings.offline && listing.entries.findLast((other) => isCached(own, other))) || last;
    const scanned = entry.header ? undefined : await grib.peek(listing, entry, work);
    const header = entry.header ?? scanned?.fields[0].header;
    if (!header) throw grib.distrust(listing, `no message ${entry.number} is at byte ${entry.offset}`);
    const { product, grid } = header;
    const key = `${product.centre} ${editionOf(product)}`;
    const assumptions = await memo(
      this.centres,
      key,
      async () => new Assumptions(product, await ParameterTables.load([product])),
    );
    grib.sample = { grid, assumptions };
    if (scanned) grib.confirm(listing, entry, scanned);
  }

  /** An index of an earlier or a growing file may lack fields, which no check of those that are read would show. */
  private async checkEnd({ grib, listing }: Listed, work: Work): Promise<void> {
    const last = listing.entries[listing.entries.length - 1];
    if (last.header) return;
    try {
      await grib.readHeader(listing, last, work);
    } catch (error) {
      if (!isOffline(error)) throw error;
    }
  }

  /** One entry for each doubt. */
  private doubtsOf(all: Listed[]): [Listed, Entry][] {
    const doubts = new Map<string, [Listed, Entry]>();
    const { offline } = this.shared.network.settings;
    for (const own of all) {
      const { assumptions } = own.grib.sample as Sample;
      for (const entry of own.listing.entries) {
        const doubt = assumptions.doubtOf(entry);
        if (doubt && (!doubts.has(doubt) || (offline && isCached(own, entry)))) doubts.set(doubt, [own, entry]);
      }
    }
    return [...doubts.values()];
  }

  private async resolve({ grib, listing }: Listed, entry: Entry, work: Work): Promise<void> {
    try {
      await grib.readHeader(listing, entry, work);
    } catch (error) {
      if (!isOffline(error)) throw error;
      // Its values are not in the cache either, which a pick of it will say.
      grib.sample?.assumptions.leaveUnknown(entry);
    }
  }
}
