import { endOf, firstEndingAfter, type ByteRange } from '../ranges';

/** A part of a range, and the piece that holds it, if any does. */
export interface Stretch<Piece> extends ByteRange {
  readonly piece?: Piece;
}

/** Which bytes some pieces hold. None is kept that lies within another, so both their starts and their ends ascend. */
export class Coverage<Piece extends ByteRange> {
  private readonly pieces: Piece[] = [];

  constructor(pieces: Piece[] = []) {
    for (const piece of pieces.toSorted((a, b) => a.offset - b.offset)) this.add(piece);
  }

  get count(): number {
    return this.pieces.length;
  }

  add(piece: Piece): void {
    const { pieces } = this;
    if (piece.length === 0) return;
    let stop = firstEndingAfter(this.pieces, endOf(piece) - 1);
    if (stop < pieces.length && pieces[stop].offset <= piece.offset) return;
    if (stop < pieces.length && endOf(pieces[stop]) === endOf(piece)) stop++;
    let start = stop;
    while (start > 0 && pieces[start - 1].offset >= piece.offset) start--;
    pieces.splice(start, stop - start, piece);
  }

  remove(piece: Piece): void {
    const place = firstEndingAfter(this.pieces, endOf(piece) - 1);
    if (this.pieces[place]?.offset === piece.offset) this.pieces.splice(place, 1);
  }

  /** The range in order, cut where it passes from one piece or gap to the next. */
  stretches(range: ByteRange): Stretch<Piece>[] {
    const stretches: Stretch<Piece>[] = [];
    const end = endOf(range);
    for (let at = range.offset, place = firstEndingAfter(this.pieces, at); at < end;) {
      const next = this.pieces.at(place);
      const piece = next && next.offset <= at ? this.pieces[place++] : undefined;
      const stop = Math.min(end, piece ? endOf(piece) : (next?.offset ?? end));
      stretches.push({ offset: at, length: stop - at, piece });
      at = stop;
    }
    return stretches;
  }
}
