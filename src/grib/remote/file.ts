import { InputError } from '../../errors';
import type { Work } from '../../io/work';
import { FetchError, OutdatedError } from '../../remote/faults';
import type { GridDefinition } from '../grids/definition';
import type { Assumptions } from './assumptions';
import { SHORTEST_MESSAGE_BYTES, type Entry, type Header } from './entry';
import type { Scanned } from './headers';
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
  private hasChanged = false;
  private leaving?: Promise<Listing | undefined>;

  constructor(
    readonly name: string,
    readonly where: Whereabouts,
    private readonly shared: Shared,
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

  /** For a file that was missing or cut off, and may be there by now. */
  forgetFailure(): void {
    if (this.current?.problems.length !== 0) this.current = this.listing = undefined;
  }

  peek(listing: Listing, entry: Entry, work: Work): Promise<Scanned | undefined> {
    return this.recovering(listing, this.shared.headers.peek(listing.file, entry, work), work);
  }

  /** The entry's header, checked against its line. The file has its sample. */
  async readHeader(listing: Listing, entry: Entry, work: Work): Promise<Header> {
    return this.confirm(listing, entry, await this.peek(listing, entry, work)).header;
  }

  /** The entry's field in what was fetched for it, with its header checked against its line. The file has its sample. */
  confirm(listing: Listing, entry: Entry, scanned: Scanned | undefined): Scanned['fields'][number] {
    const { assumptions } = this.sample as Sample;
    const field = scanned?.fields[Math.max(0, entry.part - 1)];
    const parts = entry.part === 0 ? 1 : listing.entries.filter(({ offset }) => offset === entry.offset).length;
    if (!field || scanned.length > entry.length)
      throw this.distrust(listing, `no message ${entry.number} is at byte ${entry.offset}`);
    const isLast = entry.offset === listing.entries.at(-1)?.offset;
    const room = isLast ? (listing.file.version?.size ?? 0) - entry.offset : entry.length;
    if (listing.isIndexed && room - scanned.length >= SHORTEST_MESSAGE_BYTES)
      throw this.distrust(listing, `it lacks what follows message ${entry.number}`);
    if (scanned.fields.length !== parts || !assumptions.learn(entry, field.header))
      throw this.distrust(listing, `message ${entry.number} is another field than it lists`);
    return field;
  }

  /** Gives the error that makes the job start again, with the file listed by its own headers. */
  distrust(listing: Listing, reason: string): OutdatedError {
    if (this.current === listing) {
      this.shared.isWary = true;
      this.mirrors.distrust(listing, reason);
      this.drop(listing);
    }
    return new OutdatedError(
      `${this.name} keeps changing (${reason}); try again once it is complete.`,
      listing.isIndexed,
    );
  }

  /** A failed request becomes a new start with a new listing, or else stays a fault of the fields that it was for. */
  recovering<Result>(listing: Listing, request: Promise<Result>, work: Work): Promise<Result> {
    return request.catch(async (error: unknown) => {
      throw await this.recover(listing, error, work);
    });
  }

  private async recover(listing: Listing, error: unknown, work: Work): Promise<OutdatedError | InputError> {
    if (!(error instanceof FetchError || error instanceof OutdatedError)) throw error;
    if (error instanceof FetchError && error.fault === 'pastEnd')
      return this.distrust(listing, 'it lists bytes past the file’s end');
    if (this.current !== listing)
      return error instanceof OutdatedError ? error : new OutdatedError(error.message, true);
    // A file may be replaced once. A mirror on which it changes or vanishes again is one that fails.
    const isFirstChange = error instanceof OutdatedError && !this.hasChanged;
    const other = isFirstChange
      ? undefined
      : await (this.leaving ??= this.mirrors.leave(listing, work).finally(() => (this.leaving = undefined)));
    if (other) {
      this.listing = Promise.resolve((this.current = other));
      return new OutdatedError(error.message, true);
    }
    if (error instanceof OutdatedError) {
      this.hasChanged = true;
      this.drop(listing);
    }
    return error;
  }

  private drop(listing: Listing): void {
    if (this.current === listing) this.current = this.listing = undefined;
  }
}

export interface Listed {
  readonly grib: RemoteGrib;
  readonly listing: Listing;
}

/** All of them end before any one's error is thrown, so that one new start has learnt all that they found. */
export async function allOf<Result>(tasks: Promise<Result>[]): Promise<Result[]> {
  await Promise.allSettled(tasks);
  return Promise.all(tasks);
}

/** A field as one dataset has it. */
export interface RemoteField extends Listed {
  readonly sample: Sample;
  readonly entry: Entry;
  readonly assumed: Header;
}
