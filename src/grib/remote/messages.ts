/** Fetches the messages of remote fields, checks them, and hands them on for decoding while the next ones come. */
import { groupBy, memo } from '../../collections';
import { InputError } from '../../errors';
import { ByteCache } from '../../io/byteCache';
import { release } from '../../io/memory';
import { heldSource } from '../../io/source';
import type { Work } from '../../io/work';
import { fetchAhead, type Answer } from '../../remote/ahead';
import { OutdatedError } from '../../remote/faults';
import type { RemoteFile } from '../../remote/network';
import { joinRanges, type ByteRange } from '../../remote/ranges';
import type { Storage } from '../values/storage';
import type { Header } from './entry';
import type { RemoteField } from './file';
import { declaredLength, type Headers } from './headers';
import type { Listing } from './mirrors';

/** Messages that were fetched to be checked, or for a view, and will be wanted again. */
const KEPT_BYTES = 2 ** 25;

/** A field that is ready to be decoded, by its place among those asked for. */
export interface Arrival {
  place: number;
  storage: Storage | InputError;
}

interface Request extends ByteRange {
  file: RemoteFile;
  /** Of the fields that it is for. */
  places: number[];
  /** Its answer, where that is in memory. */
  kept?: Buffer;
}

const longest = new WeakMap<Listing, number>();

/** The last message of an index has no length. It is asked for with a generous one, which the file's end cuts short. */
export function rangeOf({ entry, listing }: RemoteField): ByteRange {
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

export function checkAssumed({ grib, entry, sample, assumed }: RemoteField, header: Header): void {
  if (sample.assumptions.areAlike(assumed, header)) return;
  const message = `Message ${entry.number} of ${grib.name} is not what its index suggests; download the file, and pick from the copy.`;
  throw new OutdatedError(message, true);
}

/** The bytes that the index gives the field's message, and more where a last message is longer than was expected. */
async function bytesOf({ entry }: RemoteField, { request, outcome }: Answer<Request>, work: Work): Promise<Buffer> {
  if (outcome instanceof Error) throw outcome;
  const { file } = request;
  const start = entry.offset - request.offset;
  const bytes = outcome.subarray(start, start + entry.length);
  const length = entry.length === Infinity ? (declaredLength(bytes) ?? 0) : 0;
  const fits = entry.offset + length <= (file.version?.size ?? 0);
  return length > bytes.length && fits ? file.read({ offset: entry.offset, length }, work) : bytes;
}

export class Messages {
  private readonly kept = new ByteCache<Buffer>(KEPT_BYTES);

  constructor(private readonly headers: Headers) {}

  /**
   * Calls `use` with some fields at a time, which last until it is done. It stops at the first that is not as assumed,
   * and gives that error. Those on their way are still checked, and with `keeps` all are, as they will not be fetched twice.
   */
  async fetch(
    fields: readonly RemoteField[],
    keeps: boolean,
    work: Work,
    use?: (arrivals: Arrival[]) => Promise<void>,
  ): Promise<OutdatedError | undefined> {
    let outdated: OutdatedError | undefined;
    const send = (request: Request): Promise<Buffer> =>
      request.kept ? Promise.resolve(request.kept) : request.file.readUpTo(request, work);
    for await (const answers of fetchAhead(this.requestsFor(fields), send, () => keeps || !outdated, work)) {
      const arrivals: Arrival[] = [];
      for (const answer of answers) {
        for (const place of answer.request.places) {
          try {
            arrivals.push({ place, storage: await this.check(fields[place], answer, keeps, work) });
          } catch (error) {
            if (error instanceof OutdatedError) outdated ??= error;
            else if (error instanceof InputError) arrivals.push({ place, storage: error });
            else throw error;
          }
        }
      }
      if (!outdated) await use?.(arrivals);
      for (const { request, outcome } of answers) if (!request.kept && !(outcome instanceof Error)) release(outcome);
    }
    return outdated;
  }

  /** File by file: the messages that are in memory, and then the others, with neighbours joined. */
  private requestsFor(fields: readonly RemoteField[]): Request[] {
    const requests: Request[] = [];
    for (const [{ file }, places] of groupBy(fields.keys(), (place) => fields[place].listing)) {
      const lacking: number[] = [];
      for (const place of places) {
        const kept = this.kept.get(keyOf(fields[place]));
        if (kept)
          requests.push({ file, offset: fields[place].entry.offset, length: kept.length, places: [place], kept });
        else lacking.push(place);
      }
      for (const { offset, length, parts } of joinRanges(lacking.map((place) => rangeOf(fields[place]))))
        requests.push({ file, offset, length, places: parts.map((part) => lacking[part]) });
    }
    return requests;
  }

  private async check(field: RemoteField, answer: Answer<Request>, keeps: boolean, work: Work): Promise<Storage> {
    const { grib, listing, entry } = field;
    const { offset } = entry;
    const bytes = await grib.recovering(listing, bytesOf(field, answer, work), work);
    const stamp = listing.file.version?.stamp ?? '';
    const source = heldSource({ name: grib.name, path: '', size: offset + bytes.length, stamp }, offset, bytes);
    const { header, storage } = grib.confirm(listing, entry, this.headers.scan(source, entry));
    if (keeps && !this.kept.get(keyOf(field))) this.kept.set(keyOf(field), Buffer.from(bytes), bytes.length + 512);
    checkAssumed(field, header);
    return { ...storage, held: { offset, bytes } };
  }
}
