import { InputError } from '../../errors';
import type { Work } from '../../io/work';
import { FetchError, OutdatedError } from '../../remote/faults';
import type { GridDefinition } from '../grids/definition';
import type { Assumptions } from './assumptions';
import type { Scanned } from './headers';
import type { Entry, Header } from './listing';
import { Mirrors, type Listing, type Shared, type Whereabouts } from './mirrors';

/** What one message has shown of its file, which the others are assumed to share. */
export interface Sample {
  grid: GridDefinition;
  assumptions: Assumptions;
}

/** A remote GRIB file, for as long as its set is open. It is listed anew whenever its listing turns out to be wrong. */
export class RemoteGrib {
  sample?: Sample;
  private readonly mirrors: Mirrors;
  private listing?: Promise<Listing>;
  private current?: Listing;
  private leaving?: Promise<Listing | undefined>;

  constructor(
    readonly name: string,
    readonly where: Whereabouts,
    shared: Shared,
  ) {
    this.mirrors = new Mirrors(name, where, shared);
  }

  /** A file that is missing stays so while its set is open: every new start would ask each mirror again. */
  list(work: Work): Promise<Listing> {
    return (this.listing ??= this.mirrors.find(work).then(
      (listing) => (this.current = listing),
      (error: unknown) => {
        if (!(error instanceof InputError)) this.listing = undefined;
        throw error;
      },
    ));
  }

  /** The entry's field in what was fetched for it, with its header checked against its line. */
  confirm(
    listing: Listing,
    entry: Entry,
    scanned: Scanned | undefined,
    { assumptions }: Sample,
  ): Scanned['fields'][number] {
    const field = scanned?.fields[Math.max(0, entry.part - 1)];
    const parts = entry.part === 0 ? 1 : listing.entries.filter(({ offset }) => offset === entry.offset).length;
    if (!field || scanned.length > entry.length)
      throw this.distrust(listing, `no message ${entry.number} is at byte ${entry.offset}`);
    if (scanned.fields.length !== parts || !assumptions.learn(entry, field.header))
      throw this.distrust(listing, `message ${entry.number} is another field than it lists`);
    return field;
  }

  /** Gives the error that makes the job start again, with the file listed by its own headers. */
  distrust(listing: Listing, reason: string): OutdatedError {
    if (this.current === listing) {
      this.mirrors.distrust(listing, reason);
      this.drop(listing);
    }
    return new OutdatedError(`${this.name} keeps changing (${reason}); try again once it is complete.`);
  }

  /** What a failed request means: a new start with a new listing, or else a fault of the fields that it was for. */
  async recover(listing: Listing, error: unknown, work: Work): Promise<OutdatedError | InputError> {
    if (error instanceof OutdatedError) {
      this.drop(listing);
      return error;
    }
    if (!(error instanceof FetchError)) throw error;
    if (error.fault === 'pastEnd') return this.distrust(listing, 'it lists bytes past the file’s end');
    if (this.current === listing) {
      const other = await (this.leaving ??= this.mirrors
        .leave(listing, work)
        .finally(() => (this.leaving = undefined)));
      if (!other) return error;
      this.listing = Promise.resolve((this.current = other));
    }
    return new OutdatedError(error.message);
  }

  private drop(listing: Listing): void {
    if (this.current === listing) this.current = this.listing = undefined;
  }
}

/** A field as one dataset has it. */
export interface RemoteField {
  readonly grib: RemoteGrib;
  readonly listing: Listing;
  readonly sample: Sample;
  readonly entry: Entry;
  readonly assumed: Header;
}
