import type { Work } from '../io/work';
import { LIMITS } from '../limits';
import type { Stretch } from './cache/coverage';
import type { CacheEntry } from './cache/entry';
import type { Piece } from './cache/piece';
import { cannotFetch, FetchError } from './faults';
import { capOf, Fetcher } from './fetcher';
import type { Target } from './http/request';
import type { RemoteFile } from './network';
import { EVERYTHING, joinRanges, within, type ByteRange } from './ranges';
import type { Cap } from './transfer';
import { inTurn } from './turns';
import { VersionGuard, type Version } from './version';

/** A range with more gaps than this fetches small cached parts again, to save requests. */
const MOST_GAPS = 8;

/** Puts each read together from what the cache holds and what the server sends for the rest. */
export class CachedFile implements RemoteFile {
  readonly url: string;
  readonly name: string;
  version?: { size: number; stamp: string };
  private readonly isOffline: boolean;
  private readonly guard: VersionGuard;
  private readonly fetcher: Fetcher;

  constructor(
    target: Target,
    private readonly entry: CacheEntry,
    private readonly onWhole: (bytes: Buffer) => void,
  ) {
    ({ url: this.url, name: this.name } = target);
    this.isOffline = target.settings.offline === true;
    this.guard = new VersionGuard(
      this.name,
      () => entry.version,
      (version) => {
        entry.fix(version, !this.isOffline);
        this.version = { size: version.size, stamp: entry.stamp };
      },
    );
    this.fetcher = new Fetcher(target, this.guard, entry);
  }

  async whole(work: Work, mostBytes: number = LIMITS.chunkBytes): Promise<Buffer> {
    const bytes = await inTurn(this.url, work, () => this.gatherWhole(work, mostBytes));
    this.onWhole(bytes);
    return bytes;
  }

  async read(range: ByteRange, work: Work): Promise<Buffer> {
    const isOpen = range.length === Infinity;
    const checkEnd = (size = Infinity): void => {
      if (isOpen ? range.offset < size : range.offset + range.length <= size) return;
      throw new FetchError(
        'pastEnd',
        `${this.name} ends at byte ${size}, before the data that is wanted from byte ${range.offset}; it may be cut short or still being written, so try again later.`,
      );
    };
    checkEnd(this.version?.size);
    const bytes = await this.gatherInTurn(range, !isOpen, work);
    checkEnd(this.version?.size);
    return bytes;
  }

  readUpTo(range: ByteRange, work: Work): Promise<Buffer> {
    return this.gatherInTurn(range, false, work);
  }

  async size(work: Work): Promise<number> {
    return (await this.settle(work)).size;
  }

  cachedBytes(range: ByteRange): number {
    this.entry.refresh();
    return this.plan(range).reduce((sum, { piece, length }) => sum + (piece ? length : 0), 0);
  }

  forget(): void {
    this.entry.clear();
    this.fetcher.dropCopy();
  }

  /** The version that a read counts on. A cached one is worth that only if the server can confirm it. */
  private get assumed(): Version | undefined {
    const cached = this.entry.version;
    return this.guard.settled ?? (this.isOffline || !cached?.nonce ? cached : undefined);
  }

  private plan(range: ByteRange): Stretch<Piece>[] {
    const { assumed } = this;
    if (assumed) return this.entry.stretches(within(range, assumed.size));
    return range.length > 0 ? [{ offset: range.offset, length: range.length }] : [];
  }

  private async settle(work: Work): Promise<Version> {
    work.options.signal?.throwIfAborted();
    if (!this.isOffline) return this.fetcher.settle(work);
    if (this.guard.settled) return this.guard.settled;
    if (this.entry.isMissing)
      throw cannotFetch('missing', this.name, 'its server did not have it when last asked', 'ask again when online');
    this.entry.refresh();
    const { version } = this.entry;
    if (!version) throw this.notCached();
    this.guard.settle(version);
    return version;
  }

  private notCached(): FetchError {
    return cannotFetch(
      'offline',
      this.name,
      'the cache lacks what is needed of it',
      'repeat this once with the offline option off',
    );
  }

  private async gatherWhole(work: Work, mostBytes: number): Promise<Buffer> {
    const cap = capOf(this.name, mostBytes);
    const isHeld = this.cachedBytes(EVERYTHING) > 0 || this.isOffline;
    if (!isHeld) return this.fetcher.whole(work, cap);
    const { size } = await this.settle(work);
    if (size > mostBytes) throw cap.error(size);
    if (!this.isOffline && this.cachedBytes(EVERYTHING) === 0) return this.fetcher.whole(work, cap);
    return this.gather(EVERYTHING, true, work, cap);
  }

  private gatherInTurn(range: ByteRange, isExact: boolean, work: Work): Promise<Buffer> {
    return inTurn(`${range.offset} ${range.length} ${this.url}`, work, () => this.gather(range, isExact, work));
  }

  /** Cut short at the end of the file. `isExact` says that all of the range is expected to be there. */
  private async gather(range: ByteRange, isExact: boolean, work: Work, wholeCap?: Cap): Promise<Buffer> {
    if (!(Number.isSafeInteger(range.offset) && range.offset >= 0 && range.length >= 0))
      throw new FetchError('pastEnd', `${this.name} has no byte ${range.offset}; the file or its index is damaged.`);
    work.options.signal?.throwIfAborted();
    if (this.isOffline) await this.settle(work);
    this.entry.refresh();
    const { assumed } = this;
    const stretches = this.plan(range);
    const gaps = stretches.filter(({ piece }) => !piece);
    const fetch = (gap: ByteRange): Promise<Buffer> => {
      if (this.isOffline) throw this.notCached();
      return this.fetcher.range(gap, isExact || assumed ? gap.length : 0, work, wholeCap);
    };
    if (!assumed && gaps.length > 0) return fetch(gaps[0]);

    // The answer for a gap shows the version as well as a question about it would.
    const requests = gaps.length > MOST_GAPS ? joinRanges(gaps) : gaps;
    const fetched = await Promise.all(requests.map(async (gap) => ({ offset: gap.offset, bytes: await fetch(gap) })));
    const version = await this.settle(work);
    if (version !== assumed) return this.gather(range, isExact, work, wholeCap);
    if (stretches.length === 1 && fetched.length === 1) return fetched[0].bytes;

    const target = Buffer.allocUnsafeSlow(within(range, version.size).length);
    for (const { offset, bytes } of fetched) bytes.copy(target, offset - range.offset);
    const lost = this.entry.copyInto(target, range.offset, stretches);
    const mend = async (part: ByteRange): Promise<number> =>
      (await this.gather(part, true, work, wholeCap)).copy(target, part.offset - range.offset);
    await Promise.all(lost.map(mend));
    // Reads from the cache never wait, and would keep a cancellation from being heard.
    if (work.isDue) await work.pause();
    return target;
  }
}
