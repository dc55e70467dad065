import { ByteCache } from '../io/byteCache';
import { bytesText } from '../io/traffic';
import type { Work } from '../io/work';
import { Allowance } from './allowance';
import type { CacheEntry } from './cache/entry';
import { cannotFetch, FetchError } from './faults';
import { request, type Target } from './http/request';
import { within, type ByteRange } from './ranges';
import { RangesIgnored, Transfer, type Cap, type Order } from './transfer';
import type { Version, VersionGuard } from './version';
import { Queue, SharedStep } from './waiting';

/** The most that one buffer is sure to hold. */
const MOST_RANGE_BYTES = 2 ** 31 - 1;
/** The largest file that is taken whole from a server that ignores ranges. */
const MOST_COPY_BYTES = 256e6;
/** A larger copy waits its turn, so that many files do not fill the memory together. */
const SMALL_COPY_BYTES = 2 ** 24;

const largeCopies = new Queue(2);
/** Copies that the disk did not take. */
const heldCopies = new ByteCache<Buffer>(MOST_COPY_BYTES);
const originsWithRanges = new Set<string>();

export function capOf(name: string, bytes: number): Cap {
  const error = (size?: number): Error =>
    cannotFetch(
      'failed',
      name,
      `${size ? `at ${bytesText(size)} ` : ''}it is larger than the ${bytesText(bytes)} that it may be`,
      'check that the address is that of the right file',
    );
  return { bytes, error };
}

function copyOf(bytes: Buffer, { offset, length }: ByteRange): Buffer {
  const part = bytes.subarray(offset, offset + length);
  const own = Buffer.allocUnsafeSlow(part.length);
  part.copy(own);
  return own;
}

/** Gets bytes of one file from its server, and leaves them in the cache. */
export class Fetcher {
  private ignoresRanges = false;
  private holdsCopy = false;
  private readonly firstRange = new SharedStep<unknown>();
  private readonly probing = new SharedStep<void>();
  private readonly copying = new SharedStep<Buffer>();

  constructor(
    private readonly target: Target,
    private readonly guard: VersionGuard,
    private readonly entry: CacheEntry,
  ) {}

  /** Learns the version, which for a cached file takes no bytes. */
  async settle(work: Work): Promise<Version> {
    if (!this.guard.settled) await this.probing.join(work, () => this.probe(work));
    // A 304 may disown the cached version without giving the size of the new one.
    if (!this.guard.settled) await this.probe(work, false);
    return this.guard.settled as Version;
  }

  async whole(work: Work, cap: Cap): Promise<Buffer> {
    return (await this.transfer(work, { cap, expectedBytes: this.guard.settled?.size ?? 0 })).bytes;
  }

  /** Cut short at the end of the file. With `wholeCap`, the caller wants all of the file anyway. */
  async range(range: ByteRange, expectedBytes: number, work: Work, wholeCap?: Cap): Promise<Buffer> {
    const { origin } = new URL(this.target.url);
    // Until a server has shown that it takes ranges, each further request might bring the whole file.
    if (this.firstRange.isRunning) await this.firstRange.join(work, () => Promise.resolve());
    if (this.ignoresRanges) return this.fromCopy(range, work, wholeCap);
    const transferring: Promise<Transfer> = this.transfer(work, {
      range,
      expectedBytes,
      takeWhole: (size) => {
        const cap = wholeCap ?? this.allowCopy(size, work);
        if (this.ignoresRanges || (size ?? Infinity) > SMALL_COPY_BYTES) throw new RangesIgnored();
        this.ignoresRanges = true;
        const copy = transferring.then(({ bytes }) => this.hold(bytes));
        this.copying.adopt(work, copy);
        return cap;
      },
    });
    if (!this.guard.settled && !this.firstRange.isRunning && !originsWithRanges.has(origin))
      this.firstRange.adopt(work, transferring.catch(passOnIfShared));
    try {
      const { outcome, bytes } = await transferring;
      if (outcome === 'whole') return copyOf(bytes, range);
      if (outcome === 'range') originsWithRanges.add(origin);
      else if (range.offset < (await this.settle(work)).size) throw this.guard.outdated();
      return bytes;
    } catch (error) {
      if (!(error instanceof RangesIgnored)) throw error;
      this.ignoresRanges = true;
      return this.fromCopy(range, work, wholeCap);
    }
  }

  dropCopy(): void {
    this.holdsCopy = false;
  }

  private async probe(work: Work, isConditional = true): Promise<void> {
    const probe = { cached: isConditional ? this.entry.version : undefined };
    try {
      const { outcome } = await this.transfer(work, { range: { offset: 0, length: 1 }, probe });
      if (outcome === 'pastEnd') this.guard.check({ size: 0 }, 0);
      await this.entry.write(0, Buffer.alloc(0), work);
    } catch (error) {
      if (!(error instanceof RangesIgnored)) throw error;
      this.ignoresRanges = true;
      await this.copy(work);
    }
  }

  /** The copy may have come and gone to the cache while this range waited. */
  private async fromCopy(range: ByteRange, work: Work, wholeCap?: Cap): Promise<Buffer> {
    const { settled } = this.guard;
    const held = settled && this.entry.readAll(within(range, settled.size));
    return held ?? copyOf(await this.copy(work, wholeCap), range);
  }

  private copy(work: Work, wholeCap?: Cap): Promise<Buffer> {
    const held = this.holdsCopy && heldCopies.get(this.entry.stamp);
    if (held) return Promise.resolve(held);
    return this.copying.join(work, async () => {
      const take = async (): Promise<Buffer> =>
        this.hold(await this.whole(work, wholeCap ?? this.allowCopy(this.guard.settled?.size, work)));
      return largeCopies.run(take, work.options.signal);
    });
  }

  private hold(bytes: Buffer): Buffer {
    this.entry.refresh();
    this.holdsCopy = this.entry.stretches({ offset: 0, length: bytes.length }).some(({ piece }) => !piece);
    if (this.holdsCopy) heldCopies.set(this.entry.stamp, bytes, bytes.length);
    return bytes;
  }

  /** Throws if the file is too large to be taken whole, and else warns that it will be. */
  private allowCopy(size: number | undefined, work: Work): Cap {
    const { name, url } = this.target;
    const error = (known?: number): Error =>
      cannotFetch(
        'noRanges',
        name,
        `its server does not send parts of files, and the whole${known ? ` of ${bytesText(known)}` : ''} is more than the cache, the limit or 256 MB allows`,
        'download the file and open the copy, or use a server that takes Range requests',
      );
    const bytes = Math.min(MOST_COPY_BYTES, this.entry.capBytes);
    if (size !== undefined && (size > bytes || !new Allowance(work, name).allows(size))) throw error(size);
    work.warn(`${new URL(url).host} does not send parts of files, so whole files are fetched from it.`);
    return { bytes, error };
  }

  private async transfer(work: Work, given: Partial<Order>): Promise<Transfer> {
    const { target, guard, entry } = this;
    const { name } = target;
    const allowance = new Allowance(work, name);
    const cap = capOf(name, MOST_RANGE_BYTES);
    const transfer = new Transfer({ name, guard, allowance, cap, expectedBytes: 0, takeWhole: () => cap, ...given });
    try {
      await request(target, transfer, work.options.signal, (cause) =>
        work.warn(`Trying again, since ${cause}.`, { isNote: true }),
      );
    } catch (error) {
      allowance.reserve(0);
      throw await this.afterFailure(error, transfer, work);
    }
    allowance.reserve(0);
    if (!given.probe && !guard.isOutdated && (transfer.outcome === 'whole' || transfer.bytes.length > 0))
      await entry.write(transfer.offset, transfer.bytes, work);
    return transfer;
  }

  /** Leaves the cache as the next job should find it, and gives the error to throw. */
  private async afterFailure(error: unknown, { offset, bytes }: Transfer, work: Work): Promise<unknown> {
    const { guard, entry } = this;
    if (error instanceof FetchError && error.fault === 'missing') {
      // A reader that has part of a file must not take the rest for absent.
      if (guard.settled) return guard.outdated();
      await entry.markMissing(work);
    } else if (guard.isOutdated) {
      entry.clearVersion();
    } else if (bytes.length > 0) {
      await entry.write(offset, bytes, work);
    }
    return error;
  }
}

/** Those that waited for the first range share its fault only if they would meet the same. */
function passOnIfShared(error: unknown): void {
  if (error instanceof FetchError && error.fault !== 'noRanges') throw error;
}
