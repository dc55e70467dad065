export interface ByteRange {
  readonly offset: number;
  /** Infinity is to the end of the file. */
  readonly length: number;
}

export const EVERYTHING: ByteRange = { offset: 0, length: Infinity };

export function endOf({ offset, length }: ByteRange): number {
  return offset + length;
}

export function overlap(a: ByteRange, b: ByteRange): boolean {
  return a.offset < endOf(b) && b.offset < endOf(a);
}

/** The range, cut short at the end of its file. */
export function within({ offset, length }: ByteRange, size: number): ByteRange {
  return { offset, length: Math.max(0, Math.min(length, size - offset)) };
}

/** The place of the first that ends after the offset, among ranges whose ends ascend. */
export function firstEndingAfter(ranges: readonly ByteRange[], offset: number): number {
  let low = 0;
  for (let high = ranges.length; low < high;) {
    const middle = (low + high) >> 1;
    if (endOf(ranges[middle]) > offset) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** One request, and the places among the given ranges of those that it holds. */
export interface JoinedRange extends ByteRange {
  readonly parts: number[];
}

/** A longer request would hold up decoding, and cost more when it is cut. */
const MOST_JOINED_BYTES = 2 ** 23;
/** The share of a request that may be bytes that nobody wants. */
const MOST_WASTE = 0.05;

/** Joins ranges that touch or nearly do. The requests are in the file's order. */
export function joinRanges(ranges: readonly ByteRange[]): JoinedRange[] {
  const joined: { offset: number; length: number; parts: number[]; waste: number }[] = [];
  for (const place of [...ranges.keys()].sort((a, b) => ranges[a].offset - ranges[b].offset)) {
    const { offset, length } = ranges[place];
    const last = joined.at(-1);
    if (last) {
      const waste = last.waste + Math.max(0, offset - last.offset - last.length);
      const whole = Math.max(last.length, offset + length - last.offset);
      if (whole === last.length || (whole <= MOST_JOINED_BYTES && waste <= MOST_WASTE * whole)) {
        Object.assign(last, { length: whole, waste });
        last.parts.push(place);
        continue;
      }
    }
    joined.push({ offset, length, parts: [place], waste: 0 });
  }
  return joined.map(({ offset, length, parts }) => ({ offset, length, parts }));
}
