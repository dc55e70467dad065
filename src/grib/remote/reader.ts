/** Fetches the messages of remote fields, checks them, and hands them on for decoding while the next ones come. */
import { groupBy, memo } from '../../collections';
import { InputError } from '../../errors';
import { ByteCache } from '../../io/byteCache';
import { release } from '../../io/memory';
import { heldSource } from '../../io/source';
import type { Survey } from '../../io/traffic';
import type { Work } from '../../io/work';
import { OutdatedError } from '../../remote/faults';
import { joinRanges, type ByteRange } from '../../remote/ranges';
import type { Storage } from '../record';
import type { RemoteField } from './file';
import { declaredLength, type Headers } from './headers';
import type { Listing } from './mirrors';

const AHEAD = { bytes: 48 * 2 ** 20, requests: 128 };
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

interface Answer {
  request: Request;
  outcome: Buffer | Error;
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

export class RemoteReader {
  private readonly kept = new ByteCache<Buffer>(KEPT_BYTES);
  private readonly surveyed = new WeakMap<Survey, Set<RemoteField>>();
  /** One message was not as its family's example, so others may not be. */
  private isWary = false;

  constructor(private readonly headers: Headers) {}

  survey(fields: readonly RemoteField[], survey: Survey): void {
    const planned = memo(this.surveyed, survey, () => new Set<RemoteField>());
    survey.checks.set(this, (work) => this.settle([...planned], work));
    for (const field of fields.filter((own) => !planned.has(own))) {
      const { listing, entry } = field;
      const isUnsized = entry.length === Infinity && !listing.file.version;
      const range = isUnsized
        ? { offset: entry.offset, length: Math.round(entry.offset / Math.max(1, entry.number - 1)) }
        : rangeOf(field);
      planned.add(field);
      survey.add(listing.file.url, entry.offset, range.length, listing.file.cachedBytes(range));
      if (isUnsized) survey.estimate(0);
    }
  }

  /** Calls `use` with some fields at a time. Where any is not as assumed, it learns of all, and the job starts again. */
  async read(fields: readonly RemoteField[], work: Work, use?: (arrivals: Arrival[]) => Promise<void>): Promise<void> {
    const keeps = !use || work.options.decoded !== undefined;
    let outdated: OutdatedError | undefined;
    for await (const answers of this.fetchAhead(fields, work)) {
      const arrivals: Arrival[] = [];
      for (const { request, outcome } of answers) {
        for (const place of request.places) {
          const storage = await this.check(fields[place], request, outcome, keeps, work).catch((error: unknown) => {
            if (error instanceof OutdatedError || error instanceof InputError) return error;
            throw error;
          });
          if (storage instanceof OutdatedError) outdated ??= storage;
          else arrivals.push({ place, storage });
        }
      }
      if (!outdated) await use?.(arrivals);
      for (const { request, outcome } of answers) if (!request.kept && !(outcome instanceof Error)) release(outcome);
    }
    this.isWary ||= outdated !== undefined && use !== undefined;
    if (outdated) throw outdated;
  }

  /** Checks a plan on one message of each kind, which it needs anyway, so that a wrong guess costs no decoding. */
  private settle(planned: RemoteField[], work: Work): Promise<void> {
    const unseen = planned.filter(({ entry }) => !entry.header);
    const unknown = unseen.filter(({ entry: { topic }, sample }) => topic && !sample.assumptions.hasExample(topic));
    const examples = [...groupBy(unknown, ({ entry }) => entry.topic?.family).values()].map(([first]) => first);
    return this.read(this.isWary ? unseen : examples, work);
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

  /** The answers in order, as many at a time as have come. */
  private async *fetchAhead(fields: readonly RemoteField[], work: Work): AsyncGenerator<Answer[]> {
    const requests = this.requestsFor(fields);
    const flying: { request: Request; outcome?: Answer['outcome']; landed: Promise<unknown> }[] = [];
    let [next, bytes] = [0, 0];
    const launch = (): void => {
      for (; next < requests.length && bytes < AHEAD.bytes && flying.length < AHEAD.requests; next++) {
        const request = requests[next];
        const land = (outcome: Answer['outcome']): unknown => (flight.outcome = outcome);
        const flight: (typeof flying)[number] = {
          request,
          landed: this.fetch(fields[request.places[0]], request, work).then(land, land),
        };
        flying.push(flight);
        bytes += request.length;
      }
    };
    for (launch(); flying.length > 0;) {
      await flying[0].landed;
      await work.pause();
      const answers: Answer[] = [];
      for (let taken = 0; flying[0]?.outcome && taken < AHEAD.bytes / 4; flying.shift()) {
        const { request, outcome } = flying[0];
        answers.push({ request, outcome });
        taken += request.length;
        bytes -= request.length;
      }
      launch();
      yield answers;
    }
  }

  private async fetch(first: RemoteField, request: Request, work: Work): Promise<Buffer> {
    return request.kept ?? first.listing.file.readUpTo(request, work);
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
    const { grib, listing, entry, sample, assumed } = field;
    const { offset } = entry;
    const fetching = outcome instanceof Error ? Promise.reject(outcome) : this.bytesOf(field, request, outcome, work);
    const bytes = await fetching.catch(async (error: unknown) => {
      throw await grib.recover(listing, error, work);
    });
    const { size = 0, stamp = '' } = listing.file.version ?? {};
    const source = heldSource({ name: grib.name, path: '', size: offset + bytes.length, stamp }, offset, bytes);
    const scanned = this.headers.scan(source, entry);
    const { header, storage } = grib.confirm(listing, entry, scanned, sample);
    const after = bytes.subarray(scanned?.length);
    if (after.includes('GRIB') || (entry.length === Infinity && size - offset - bytes.length > 2 ** 16))
      throw grib.distrust(listing, `it lacks the message after number ${entry.number}`);
    if (keeps && !this.kept.get(keyOf(field))) this.kept.set(keyOf(field), Buffer.from(bytes), bytes.length + 512);
    if (!sample.assumptions.areAlike(assumed, header))
      throw new OutdatedError(
        `Message ${entry.number} of ${grib.name} is not what its index suggests; download the file, and pick from the copy.`,
      );
    return { ...storage, held: { offset, bytes } };
  }
}
