import { firstEndingAfter, type ByteRange } from './ranges';

/** Stretches of a file, of which none overlaps another. */
export class RangeSet<Item extends ByteRange> {
  /** In the file's order. */
  all: Item[] = [];

  /** Those that hold any of the range. */
  within({ offset, length }: ByteRange): Item[] {
    const first = firstEndingAfter(this.all, offset);
    let end = first;
    while (end < this.all.length && this.all[end].offset < offset + length) end++;
    return this.all.slice(first, end);
  }

  gapsIn(range: ByteRange): ByteRange[] {
    const gaps: ByteRange[] = [];
    let at = range.offset;
    for (const { offset, length } of this.within(range)) {
      if (offset > at) gaps.push({ offset: at, length: offset - at });
      at = offset + length;
    }
    const end = range.offset + range.length;
    if (at < end) gaps.push({ offset: at, length: end - at });
    return gaps;
  }

  /** Adds an item for each part of the range that is new, and gives those. */
  add(range: ByteRange, make: (part: ByteRange) => Item): Item[] {
    const items = this.gapsIn(range).map(make);
    for (const item of items) this.all.splice(firstEndingAfter(this.all, item.offset), 0, item);
    return items;
  }

  keep(test: (item: Item) => boolean): void {
    this.all = this.all.filter(test);
  }
}
