import { product } from '../../collections';
import type { Span } from '../../dataset/array';
import type { Work } from '../../io/work';
import type { Chunk, Numbers } from './chunk';
import type { RawVariable } from './file';
import { inLanes } from './lanes';
import { indicesAt, stridesOf } from './shape';

/** The part of a span that one chunk holds: from the span's `first` index on, `count` of them. */
interface Piece {
  origin: number;
  first: number;
  count: number;
}

/** How many chunks of this length hold any of the span. */
function countPieces({ start, count, step }: Span, length: number): number {
  return step >= length ? count : Math.floor((start + (count - 1) * step) / length) - Math.floor(start / length) + 1;
}

function pieceOf({ start, count, step }: Span, length: number, place: number): Piece {
  if (step >= length) return { origin: Math.floor((start + place * step) / length) * length, first: place, count: 1 };
  const origin = (Math.floor(start / length) + place) * length;
  const first = Math.max(0, Math.ceil((origin - start) / step));
  return { origin, first, count: Math.min(count, Math.ceil((origin + length - start) / step)) - first };
}

/**
 * Fills `values` with a box of stored numbers, reading only the chunks that hold any, each once. `digits` gets those of
 * the 64-bit integers that a double rounds, by their place.
 */
export async function readSpans(
  variable: RawVariable,
  spans: readonly Span[],
  values: Numbers,
  work: Work,
  digits?: Map<number, bigint | undefined>,
): Promise<void> {
  if (values.length === 0) return;
  const chunks = variable.chunks();
  const [chunkStrides, strides] = [stridesOf(chunks.shape), stridesOf(spans.map(({ count }) => count))];
  const pieceCounts = spans.map((along, axis) => countPieces(along, chunks.shape[axis]));
  // Values along the last dimension that has several follow each other in the box.
  const inner = spans.findLastIndex(({ count }) => count > 1);
  const innerStep = inner < 0 ? 1 : spans[inner].step * chunkStrides[inner];

  const copyRun = (chunk: Chunk, from: number, to: number, count: number): void => {
    if (innerStep === 1) chunk.copy(from, count, values, to);
    else for (let i = 0; i < count; i++) values[to + i] = chunk.at(from + i * innerStep);
    if (!digits) return;
    for (let i = 0; i < count; i++)
      if (Math.abs(values[to + i]) > Number.MAX_SAFE_INTEGER) digits.set(to + i, chunk.integerAt(from + i * innerStep));
  };
  const copy = (chunk: Chunk, pieces: Piece[]): void => {
    const walk = (axis: number, from: number, to: number): void => {
      if (axis >= inner) return copyRun(chunk, from, to, pieces[inner]?.count ?? 1);
      for (let i = 0; i < pieces[axis].count; i++)
        walk(axis + 1, from + i * spans[axis].step * chunkStrides[axis], to + i * strides[axis]);
    };
    let [from, to] = [0, 0];
    pieces.forEach(({ origin, first }, axis) => {
      from += (spans[axis].start + first * spans[axis].step - origin) * chunkStrides[axis];
      to += first * strides[axis];
    });
    walk(0, from, to);
    chunk.release();
  };
  const count = product(pieceCounts);
  const piecesAt = (index: number): Piece[] =>
    indicesAt(index, pieceCounts).map((place, axis) => pieceOf(spans[axis], chunks.shape[axis], place));
  const originOf = (pieces: Piece[]): number[] => pieces.map(({ origin }) => origin);
  const planned = chunks.remote?.planned({ count, at: (index) => originOf(piecesAt(index)) }, work);
  try {
    await inLanes(count, chunks.parallel, work, (index) => {
      const pieces = piecesAt(index);
      const chunk = (planned ?? chunks).read(originOf(pieces), work);
      return chunk instanceof Promise ? chunk.then((ready) => copy(ready, pieces)) : copy(chunk, pieces);
    });
  } finally {
    planned?.close?.();
  }
}
