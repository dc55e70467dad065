import { inLanes } from '../../cf/raw/lanes';
import { InputError } from '../../errors';
import { Work } from '../../io/work';
import type { RemoteFile } from '../../remote/network';
import { overlap, type ByteRange } from '../../remote/ranges';
import { NotFetchedError, SparseSource } from '../../remote/sparseSource';

const PAGE_BYTES = 1024;
/** Between steps. What is dropped comes from the cache when it is wanted again. */
const MOST_HELD_BYTES = 2 ** 21;
const PIECE_OVERHEAD_BYTES = 160;
const LARGEST_HELD_VALUES = 2 ** 18;
const REQUESTS_AT_ONCE = 256;

export interface Failure extends ByteRange {
  fault: InputError;
}

interface Coming extends ByteRange {
  work: Work;
  bytes: Promise<Buffer>;
}

interface Taking {
  /** What to fetch for the ranges that a try lacked. */
  widen?: (lacking: readonly ByteRange[]) => readonly ByteRange[];
  /** Where given, a request that fails is listed here, and the step has to stop asking for its bytes. */
  failures?: Failure[];
}

/** Whole pages, so that what a pick fetches does not depend on the order of its steps, and the cache has all for a second one. */
function pagesOver(ranges: readonly ByteRange[], size: number): ByteRange[] {
  const runs: { offset: number; length: number }[] = [];
  for (const { offset, length } of ranges.toSorted((a, b) => a.offset - b.offset)) {
    const start = offset - (offset % PAGE_BYTES);
    const end = Math.min(size, Math.ceil((offset + length) / PAGE_BYTES) * PAGE_BYTES);
    const last = runs.at(-1);
    if (last && start <= last.offset + last.length) last.length = Math.max(last.length, end - last.offset);
    else runs.push({ offset: start, length: end - start });
  }
  return runs;
}

/** The headers, indexes and small coordinates of a remote file, of which it keeps those last used. */
export class PagedSource extends SparseSource {
  /** When each step under way began. What it has read since must stay, or it might never end. */
  private readonly begun = new Set<number>();
  private readonly coming = new Set<Coming>();
  /** While set, the small ranges of values that are fetched are held too. */
  holdsValues = false;

  constructor(file: RemoteFile) {
    super(file, PAGE_BYTES);
  }

  holds(range: ByteRange): boolean {
    return this.pieces.gapsIn(range).length === 0;
  }

  /** Nobody may change the bytes. A range that overlaps one on its way waits for it, and then finds that part in the cache. */
  async values(range: ByteRange, work: Work): Promise<Buffer> {
    if (this.holds(range)) return this.view(range.offset, range.length);
    const earlier = [...this.coming].filter((other) => other.work === work && overlap(other, range));
    const bytes = Promise.allSettled(earlier.map((other) => other.bytes)).then(() => this.file.read(range, work));
    const own = { ...range, work, bytes };
    this.coming.add(own);
    try {
      if (this.holdsValues && range.length <= LARGEST_HELD_VALUES) this.hold(range.offset, await bytes);
      return await bytes;
    } finally {
      this.coming.delete(own);
    }
  }

  /** Takes the step until it has every byte that it reads. It must change nothing that a second try would mind. */
  async take<Result>(work: Work, step: () => Result, { widen, failures }: Taking = {}): Promise<Result> {
    const start = ++this.clock;
    this.begun.add(start);
    try {
      for (;;) {
        try {
          return step();
        } catch (error) {
          if (!(error instanceof NotFetchedError)) throw error;
          await this.fill(widen?.(error.ranges) ?? error.ranges, work, failures);
        }
      }
    } finally {
      this.begun.delete(start);
      this.trim();
    }
  }

  private async fill(ranges: readonly ByteRange[], work: Work, failures?: Failure[]): Promise<void> {
    const gaps = pagesOver(ranges, this.size).flatMap((run) => this.pieces.gapsIn(run));
    // How far a round has come says nothing of the job.
    const silent = new Work({ signal: work.options.signal });
    await inLanes(gaps.length, REQUESTS_AT_ONCE, silent, async (place) => {
      try {
        this.hold(gaps[place].offset, await this.file.read(gaps[place], work));
      } catch (error) {
        if (!failures || !(error instanceof InputError)) throw error;
        failures.push({ ...gaps[place], fault: error });
      }
    });
  }

  trim(): void {
    const { all } = this.pieces;
    let excess = all.reduce((sum, { bytes }) => sum + bytes.length + PIECE_OVERHEAD_BYTES, -MOST_HELD_BYTES);
    if (excess <= 0) return;
    const oldestStep = Math.min(...this.begun);
    const dropped = new Set<unknown>();
    for (const piece of all.toSorted((a, b) => a.used - b.used)) {
      if (excess <= 0 || piece.used >= oldestStep) break;
      excess -= piece.bytes.length + PIECE_OVERHEAD_BYTES;
      dropped.add(piece);
    }
    this.pieces.keep((piece) => !dropped.has(piece));
  }
}
