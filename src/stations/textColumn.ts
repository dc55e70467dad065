/** The cells of one column of a station file. */
export interface TextColumn {
  /** From a row of units under the header. */
  readonly units?: string;
  readonly name: string;
  at(point: number): string;
}

/** Cells kept as ranges of the file's text where they can be: a million strings would keep the collector busy. */
export class ColumnCells {
  hasText = false;
  private ranges = new Int32Array(2048);
  private count = 0;
  /** Cells that differ from their range, such as those with doubled quotes. A range starting at -1 points into here. */
  private readonly strings: string[] = [];

  constructor(private readonly text = '') {}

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

  at(point: number): string {
    const start = this.ranges[2 * point];
    const end = this.ranges[2 * point + 1];
    return start < 0 ? this.strings[end] : this.text.slice(start, end);
  }
}
