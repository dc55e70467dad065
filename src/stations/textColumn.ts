import { partToSend, sharedArray } from '../io/shared';

/**
 * Cells as ranges of one text where they can be, since a million strings would keep the collector busy. It is plain
 * data, so that another thread can write them.
 */
export interface TextCells {
  readonly text: string;
  /** Where `text` starts in the text that the ranges count in. */
  readonly shift: number;
  /** Each cell's start and end. A start of -1 is followed by an index into `strings`. */
  readonly ranges: Int32Array;
  /** Cells that differ from their range, such as those with doubled quotes. */
  readonly strings: readonly string[];
}

export function textAt({ text, shift, ranges, strings }: TextCells, index: number): string {
  const [start, end] = [ranges[2 * index], ranges[2 * index + 1]];
  return start < 0 ? strings[end] : start < end ? text.slice(start - shift, end - shift) : '';
}

/** Ascending ranges of the cells, with no more of the text and the strings than they need. They may be changed. */
function narrowed({ text, shift, strings }: TextCells, ranges: Int32Array): TextCells {
  const own: string[] = [];
  let [first, last] = [Infinity, 0];
  for (let at = 0; at < ranges.length; at += 2) {
    if (ranges[at] < 0) ranges[at + 1] = own.push(strings[ranges[at + 1]]) - 1;
    else if (ranges[at] < ranges[at + 1]) {
      first = Math.min(first, ranges[at]);
      last = ranges[at + 1];
    }
  }
  return { text: text.slice(first - shift, last - shift), shift: Math.min(first, last), ranges, strings: own };
}

export function textsBetween(cells: TextCells, start: number, end: number): TextCells {
  const { ranges, strings } = cells;
  return narrowed(
    cells,
    strings.length > 0 ? ranges.slice(2 * start, 2 * end) : partToSend(ranges, 2 * start, 2 * end),
  );
}

export function textsAt(cells: TextCells, indices: Int32Array): TextCells {
  return narrowed(
    cells,
    new Int32Array(2 * indices.length).map((_, at) => cells.ranges[2 * indices[at >> 1] + (at & 1)]),
  );
}

/** One column of a station file. */
export interface TextColumn {
  /** From a row of units under the header. */
  readonly units?: string;
  /** In a workbook whose texts have decimal commas, the cells that are numbers, and so have points. */
  readonly storedNumbers?: ReadonlySet<string>;
  readonly name: string;
  readonly cells: TextCells;
  at(point: number): string;
}

export function textColumn(name: string, cells: TextCells, units?: string): TextColumn {
  return { name, units, cells, at: (point) => textAt(cells, point) };
}

/** Collects the cells of a column. */
export class ColumnCells implements TextCells {
  readonly shift = 0;
  hasText = false;
  ranges: Int32Array;
  readonly strings: string[] = [];
  private count = 0;

  constructor(
    readonly text = '',
    expectedCount = 1024,
  ) {
    this.ranges = sharedArray(Int32Array, 2 * expectedCount);
  }

  addRange(start: number, end: number): void {
    if (2 * this.count === this.ranges.length) {
      const longer = sharedArray(Int32Array, 2 * this.ranges.length);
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
