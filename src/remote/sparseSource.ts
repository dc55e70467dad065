/** A remote file for readers that cannot wait: a read of what is not here yet throws, and the step is taken again. */
import { DamagedError } from '../errors';
import type { ByteSource } from '../io/source';
import type { Work } from '../io/work';
import type { RemoteFile } from './network';
import type { ByteRange } from './ranges';

class NotFetchedError extends Error {
  constructor(
    readonly source: SparseSource,
    readonly range: ByteRange,
  ) {
    super(`byte ${range.offset} of ${source.name} was read before it was fetched`);
  }
}

export class SparseSource implements ByteSource {
  readonly name: string;
  readonly path = '';
  readonly size: number;
  readonly stamp: string;
  private pieces: { offset: number; bytes: Buffer }[] = [];

  /** Something must have been read of the file. At least `blockBytes` are fetched at a time. */
  constructor(
    readonly file: RemoteFile,
    private readonly blockBytes: number,
  ) {
    if (!file.version) throw new Error(`${file.name} has no size yet`);
    this.name = file.name;
    ({ size: this.size, stamp: this.stamp } = file.version);
  }

  hold(offset: number, bytes: Buffer): void {
    this.pieces.push({ offset, bytes });
  }

  /** For a reader that never goes back. */
  dropBefore(end: number): void {
    this.pieces = this.pieces.filter(({ offset, bytes }) => offset + bytes.length > end);
  }

  read(offset: number, length: number, into?: Buffer): Buffer {
    const end = offset + length;
    if (!(offset >= 0 && length >= 0 && end <= this.size))
      throw new DamagedError(`it ends at byte ${this.size}, but its data runs to byte ${end}`);
    const target = into && into.length >= length ? into.subarray(0, length) : Buffer.allocUnsafeSlow(length);
    for (let at = offset; at < end;) {
      const piece = this.pieces.findLast((own) => own.offset <= at && at < own.offset + own.bytes.length);
      if (!piece) throw new NotFetchedError(this, { offset: at, length: end - at });
      at += piece.bytes.copy(target, at - offset, at - piece.offset);
    }
    return target;
  }

  async fetch({ offset, length }: ByteRange, work: Work): Promise<void> {
    const range = { offset, length: Math.min(Math.max(length, this.blockBytes), this.size - offset) };
    this.hold(offset, await this.file.read(range, work));
  }
}

/** Takes the step until it has every byte that it reads. It must change nothing that a second try would mind. */
export async function withFetching<Result>(work: Work, step: () => Result | Promise<Result>): Promise<Result> {
  for (;;) {
    try {
      return await step();
    } catch (error) {
      if (!(error instanceof NotFetchedError)) throw error;
      await error.source.fetch(error.range, work);
    }
  }
}
