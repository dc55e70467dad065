import type { ByteRange } from './ranges';

export interface Piece {
  readonly offset: number;
  readonly bytes: Buffer;
  /** When it was last used, by its owner's clock. */
  used: number;
}

/** Stretches of a file that are in memory. None overlaps another. */
export class Pieces {
  /** In the file's order. */
  all: Piece[] = [];

  /** The place of the first that ends after the offset. */
  private placeOf(offset: number): number {
    const { all } = this;
    let low = 0;
    for (let high = all.length; low < high;) {
      const middle = (low + high) >> 1;
      if (all[middle].offset + all[middle].bytes.length > offset) high = middle;
      else low = middle + 1;
    }
    return low;
  }

  /** Those that hold any of the range. */
  within({ offset, length }: ByteRange): Piece[] {
    const first = this.placeOf(offset);
    let end = first;
    while (end < this.all.length && this.all[end].offset < offset + length) end++;
    return this.all.slice(first, end);
  }

  gapsIn(range: ByteRange): ByteRange[] {
    const gaps: ByteRange[] = [];
    let at = range.offset;
    for (const { offset, bytes } of this.within(range)) {
      if (offset > at) gaps.push({ offset: at, length: offset - at });
      at = offset + bytes.length;
    }
    const end = range.offset + range.length;
    if (at < end) gaps.push({ offset: at, length: end - at });
    return gaps;
  }

  /** Keeps the parts that are new. */
  add(start: number, bytes: Buffer, used: number): void {
    for (const { offset, length } of this.gapsIn({ offset: start, length: bytes.length })) {
      const part = bytes.subarray(offset - start, offset - start + length);
      this.all.splice(this.placeOf(offset), 0, { offset, bytes: part, used });
    }
  }

  keep(test: (piece: Piece) => boolean): void {
    this.all = this.all.filter(test);
  }
}
