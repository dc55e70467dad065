/** Fetches the messages of remote fields, checks them, and hands them on for decoding while the next ones come. */
import { groupBy, memo } from '../../collections';
import { InputError } from '../../errors';
import { ByteCache } from '../../io/byteCache';
import { release } from '../../io/memory';
import { heldSource } from '../../io/source';
import type { Survey } from '../../io/traffic';
import type { Work } from '../../io/work';
import { fetchAhead } from '../../remote/ahead';
import { OutdatedError } from '../../remote/faults';
import { joinRanges, type ByteRange } from '../../remote/ranges';
import type { Storage } from '../values/storage';
import type { Header } from './entry';
import { allOf, type RemoteField } from './file';
import { declaredLength } from './headers';
import type { Listing, Shared } from './mirrors';

/** Messages that were fetched to be checked, or for a view, and will be wanted again. */
const KEPT_BYTES = 2 ** 25;

/** A field that is ready to be decoded, by its place among those asked for. */
export interface Arrival {
  place: number;
  storage: Storage | InputError;
}

interface Request extends ByteRange {
  places: number[];
  /** Its answer, where that is in memory. */
  kept?: Buffer;
}

const longest = new WeakMap<Listing, number>();

/** The last message of an index has no length. It is asked for with a generous one, which the file's end cuts short. */
function rangeOf({ entry, listing }: RemoteField): ByteRange {
  if (entry.length < Infinity) return entry;
  const size = listing.file.version?.size;
  const most = memo(longest, listing, () =>
    listing.entries.reduce((own, { length }) => (length < Infinity && length > own ? length : own), 0),
  );
  return { offset: entry.offset, length: Math.max(1, Math.min(2 * most + 2 ** 20, (size ?? Infinity) - entry.offset)) };
}

function keyOf({ listing: { file }, entry }: RemoteField): string {
  return `${file.version?.stamp}@${entry.offset}`;
}

function checkAssumed({ grib, entry, sample, assumed }: RemoteField, header: Header): void {
  if (sample.assumptions.areAlike(assumed, header)) return;
  const message = `Message ${entry.number} of ${grib.name} is not what its index suggests; download the file, and pick from the copy.`;
  throw new OutdatedError(message, true);
}

/** A request that fails is left for the read to report. */
async function peekAt(field: RemoteField, work: Work): Promise<void> {
  const { grib, listing, entry } = field;
  try {
    checkAssumed(field, grib.confirm(listing, entry, await grib.peek(listing, entry, work)).header);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
}

export class RemoteReader {
  private readonly kept = new ByteCache<Buffer>(KEPT_BYTES);
  private readonly surveyed = new WeakMap<Survey, Set<RemoteField>>();

  constructor(private readonly shared: Shared) {}

  survey(fields: readonly RemoteField[], survey: Survey): void {
    const planned = memo(this.surveyed, survey, () => new Set<RemoteField>());
    survey.checks.set(this, (work) => this.settle([...planned], work));
    for (const field of fields.filter((own) => !planned.has(own))) {
      const { listing, entry } = field;
      const cached = listing.file.cachedBytes(entry);
      const isUnsized = entry.length === Infinity && !listing.file.version;
      const mean = Math.round(entry.offset / Math.max(1, entry.number - 1));
      const length = isUnsized ? cached || mean : rangeOf(field).length;
      planned.add(field);
      survey.add(listing.file.url, entry.offset, length, Math.min(length, cached));
      if (isUnsized && !cached) survey.estimate(0);
    }
  }

  /** Calls `use` with some fields at a time. Where one is not as assumed, the job starts again. */
  async read(fields: readonly RemoteField[], work: Work, use: (arrivals: Arrival[]) => Promise<void>): Promise<void> {
    const isView = work.options.decoded !== undefined;
    let outdated: OutdatedError | undefined;
    // What is on its way is still checked. A view has no survey to check the rest at its next start.
    for await (const checked of this.checked(fields, isView, work, () => isView || !outdated)) {
      outdated ??= checked.outdated;
      if (!outdated) await use(checked.arrivals);
    }
    if (!outdated) return;
    this.shared.isWary ||= !isView;
    throw outdated;
  }

  /** Checks a plan on one message of each kind, which it needs anyway, so that a wrong guess costs no decoding. */
  private async settle(planned: RemoteField[], work: Work): Promise<void> {
    const unseen = planned.filter(({ entry }) => !entry.header);
    if (this.shared.isWary) return void (await allOf(unseen.map((field) => peekAt(field, work))));
    const unknown = unseen.filter(({ entry: { topic }, sample }) => topic && !sample.assumptions.hasExample(topic));
    const examples = [...groupBy(unknown, ({ entry }) => entry.topic?.family).values()].map(([first]) => first);
    let outdated: OutdatedError | undefined;
    for await (const checked of this.checked(examples, true, work)) outdated ??= checked.outdated;
    if (outdated) throw outdated;
  }

  /** The arrivals last until the next are asked for. */
  private async *checked(
    fields: readonly RemoteField[],
    keeps: boolean,
    work: Work,
    wantsMore = (): boolean => true,
  ): AsyncGenerator<{ arrivals: Arrival[]; outdated?: OutdatedError }> {
    const fetch = (request: Request): Promise<Buffer> =>
      request.kept ? Promise.resolve(request.kept) : fields[request.places[0]].listing.file.readUpTo(request, work);
    for await (const answers of fetchAhead(this.requestsFor(fields), fetch, wantsMore, work)) {
      const arrivals: Arrival[] = [];
      let outdated: OutdatedError | undefined;
      for (const { request, outcome } of answers) {
        for (const place of request.places) {
          try {
            arrivals.push({ place, storage: await this.check(fields[place], request, outcome, keeps, work) });
          } catch (error) {
            if (error instanceof OutdatedError) outdated ??= error;
            else if (error instanceof InputError) arrivals.push({ place, storage: error });
            else throw error;
          }
        }
      }
      yield { arrivals, outdated };
      for (const { request, outcome } of answers) if (!request.kept && !(outcome instanceof Error)) release(outcome);
    }
  }

  private requestsFor(fields: readonly RemoteField[]): Request[] {
    return [...groupBy(fields.keys(), (place) => fields[place].listing).values()].flatMap((own) => {
      const kept = new Map(own.map((place) => [place, this.kept.get(keyOf(fields[place]))]));
      const lacking = own.filter((place) => !kept.get(place));
      const joined = joinRanges(lacking.map((place) => rangeOf(fields[place])));
      return [
        ...[...kept].flatMap(([place, bytes]) =>
          bytes ? { offset: fields[place].entry.offset, length: bytes.length, places: [place], kept: bytes } : [],
        ),
        ...joined.map(({ offset, length, parts }) => ({ offset, length, places: parts.map((part) => lacking[part]) })),
      ];
    });
  }

  /** The bytes that the index gives the field's message, and more where a last message is longer than was expected. */
  private async bytesOf(
    { entry, listing: { file } }: RemoteField,
    request: Request,
    fetched: Buffer,
    work: Work,
  ): Promise<Buffer> {
    const start = entry.offset - request.offset;
    const bytes = fetched.subarray(start, start + entry.length);
    const length = entry.length === Infinity ? (declaredLength(bytes) ?? 0) : 0;
    const fits = entry.offset + length <= (file.version?.size ?? 0);
    return length > bytes.length && fits ? file.read({ offset: entry.offset, length }, work) : bytes;
  }

  private async check(
    field: RemoteField,
    request: Request,
    outcome: Buffer | Error,
    keeps: boolean,
    work: Work,
  ): Promise<Storage> {
    const { grib, listing, entry } = field;
    const { offset } = entry;
    const fetching = outcome instanceof Error ? Promise.reject(outcome) : this.bytesOf(field, request, outcome, work);
    const bytes = await grib.recovering(listing, fetching, work);
    const identity = {
      name: grib.name,
      path: '',
      size: offset + bytes.length,
      stamp: listing.file.version?.stamp ?? '',
    };
    const { header, storage } = grib.confirm(
      listing,
      entry,
      this.shared.headers.scan(heldSource(identity, offset, bytes), entry),
    );
    if (keeps && !this.kept.get(keyOf(field))) this.kept.set(keyOf(field), Buffer.from(bytes), bytes.length + 512);
    checkAssumed(field, header);
    return { ...storage, held: { offset, bytes } };
  }
}
