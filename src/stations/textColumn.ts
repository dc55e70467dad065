/**
 * Cells as ranges of one text where they can be, since a million strings would keep the collector busy. It is plain
 * data, so that another thread can write them.
 */
export interface TextCells {
  readonly text: string;
  /** Each cell's start and end. A start of -1 is followed by an index into `strings`. */
  readonly ranges: Int32Array;
  /** Cells that differ from their range, such as those with doubled quotes. */
  readonly strings: readonly string[];
}

export function textAt({ text, ranges, strings }: TextCells, index: number): string {
  const [start, end] = [ranges[2 * index], ranges[2 * index + 1]];
  return start < 0 ? strings[end] : text.slice(start, end);
}

/** The cells at some ascending indices, with no more of the text than they need. */
export function textsAt(cells: TextCells, count: number, indexOf: (place: number) => number): TextCells {
  const ranges = new Int32Array(2 * count);
  const strings: string[] = [];
  let [first, last] = [-1, 0];
  for (let place = 0; place < count; place++) {
    const index = indexOf(place);
    const start = cells.ranges[2 * index];
    const end = cells.ranges[2 * index + 1];
    if (start === end) continue;
    if (start >= 0 && first < 0) first = start;
    if (start >= 0) last = end;
    ranges[2 * place] = start < 0 ? -1 : start - first;
    ranges[2 * place + 1] = start < 0 ? strings.push(cells.strings[end]) - 1 : end - first;
  }
  return { text: cells.text.slice(Math.max(0, first), last), ranges, strings };
}

/** One column of a station file. */
export interface TextColumn {
  /** From a row of units under the header. */
  readonly units?: string;
  readonly name: string;
  readonly cells: TextCells;
  at(point: number): string;
}

export function textColumn(name: string, cells: TextCells, units?: string): TextColumn {
  return { name, units, cells, at: (point) => textAt(cells, point) };
}

/** Collects the cells of a column. */
export class ColumnCells implements TextCells {
  hasText = false;
  ranges: Int32Array;
  readonly strings: string[] = [];
  private count = 0;

  constructor(
    readonly text = '',
    expectedCount = 1024,
  ) {
    this.ranges = new Int32Array(2 * expectedCount);
  }

  addRange(start: number, end: number): void {
    if (2 * this.count === this.ranges.length) {
      const longer = new Int32Array(2 * this.ranges.length);
      longer.set(this.ranges);
      this.ranges = longer;
    }
    this.ranges[2 * this.count] = start;
    this.ranges[2 * this.count++ + 1] = end;
    this.hasText ||= start >= 0 && end > start;
  }

  add(cell: string): void {
    if (cell === '') return this.addRange(0, 0);
    this.addRange(-1, this.strings.push(cell) - 1);
    this.hasText = true;
  }
}
