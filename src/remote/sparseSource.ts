/** A remote file for readers that cannot wait: a read of what is not here yet throws, and the step is taken again. */
import { DamagedError } from '../errors';
import { roomFor, type ByteSource } from '../io/source';
import type { Work } from '../io/work';
import type { RemoteFile } from './network';
import { RangeSet } from './rangeSet';
import type { ByteRange } from './ranges';

interface Piece extends ByteRange {
  readonly bytes: Buffer;
  /** When it was last held or read, by its source's clock. */
  used: number;
}

/** It is no `InputError`, so no reader takes it for damage. */
export class NotFetchedError extends Error {
  declare readonly source: SparseSource;
  declare readonly ranges: readonly ByteRange[];

  constructor(source: SparseSource, ranges: readonly ByteRange[]) {
    // A search of an index throws one for each chunk, and a stack would cost more than the search.
    const { stackTraceLimit } = Error;
    Error.stackTraceLimit = 0;
    super(`byte ${ranges[0].offset} of ${source.name} was read before it was fetched`);
    Error.stackTraceLimit = stackTraceLimit;
    this.source = source;
    this.ranges = ranges;
  }
}

export class SparseSource implements ByteSource {
  readonly name: string;
  readonly path = '';
  readonly size: number;
  readonly stamp: string;
  protected readonly pieces = new RangeSet<Piece>();
  protected clock = 0;

  /** Something must have been read of the file. At least `blockBytes` are fetched at a time. */
  constructor(
    readonly file: RemoteFile,
    private readonly blockBytes: number,
  ) {
    if (!file.version) throw new Error(`${file.name} has no size yet`);
    this.name = file.name;
    ({ size: this.size, stamp: this.stamp } = file.version);
  }

  hold(start: number, whole: Buffer): void {
    this.pieces.add({ offset: start, length: whole.length }, ({ offset, length }) => {
      const bytes = whole.subarray(offset - start, offset - start + length);
      return { offset, length, bytes, used: this.clock };
    });
  }

  /** For a reader that never goes back. */
  dropBefore(end: number): void {
    this.pieces.keep(({ offset, length }) => offset + length > end);
  }

  /** Throws what a read of the range would, if it is not all in the file. */
  checkHas(offset: number, length: number): void {
    if (!(offset >= 0 && length >= 0 && offset + length <= this.size))
      throw new DamagedError(`it ends at byte ${this.size}, but its data runs to byte ${offset + length}`);
  }

  read(offset: number, length: number, into?: Buffer): Buffer {
    const pieces = this.piecesOver(offset, length);
    const target = roomFor(length, into);
    for (const piece of pieces)
      piece.bytes.copy(target, Math.max(0, piece.offset - offset), Math.max(0, offset - piece.offset));
    return target;
  }

  /** The same bytes, copied only where they must be. They last, and nobody may change them. */
  view(offset: number, length: number): Buffer {
    const pieces = this.piecesOver(offset, length);
    if (pieces.length !== 1) return this.read(offset, length);
    const start = offset - pieces[0].offset;
    return pieces[0].bytes.subarray(start, start + length);
  }

  async fetch({ offset, length }: ByteRange, work: Work): Promise<void> {
    const range = { offset, length: Math.min(Math.max(length, this.blockBytes), this.size - offset) };
    this.hold(offset, await this.file.read(range, work));
  }

  private piecesOver(offset: number, length: number): Piece[] {
    this.checkHas(offset, length);
    const pieces = this.pieces.within({ offset, length });
    let at = offset;
    for (const piece of pieces) {
      piece.used = this.clock;
      if (piece.offset <= at) at = piece.offset + piece.length;
    }
    if (at < offset + length) throw new NotFetchedError(this, [{ offset: at, length: offset + length - at }]);
    return pieces;
  }
}

/**
 * Takes steps that do not depend on each other. One that lacks bytes does not stop the rest, so that all they lack is
 * fetched at once, and the tries are as few as the structures are deep. Steps may be added to the list meanwhile.
 */
export function eachDespiteGaps<Item>(items: Iterable<Item>, step: (item: Item) => void): void {
  let lack: { source: SparseSource; ranges: ByteRange[] } | undefined;
  for (const item of items) {
    try {
      step(item);
    } catch (error) {
      if (!(error instanceof NotFetchedError)) {
        // A fault after a gap may be the gap's doing. If it is not, it comes again.
        if (lack) break;
        throw error;
      }
      const { ranges } = (lack ??= { source: error.source, ranges: [] });
      for (const range of error.ranges)
        if (range.offset !== ranges.at(-1)?.offset || range.length !== ranges.at(-1)?.length) ranges.push(range);
    }
  }
  if (lack) throw new NotFetchedError(lack.source, lack.ranges);
}

/** Takes the step until it has every byte that it reads. It must change nothing that a second try would mind. */
export async function withFetching<Result>(work: Work, step: () => Result | Promise<Result>): Promise<Result> {
  for (;;) {
    try {
      return await step();
    } catch (error) {
      if (!(error instanceof NotFetchedError)) throw error;
      const { source, ranges } = error;
      await Promise.all(ranges.map((range) => source.fetch(range, work)));
    }
  }
}
