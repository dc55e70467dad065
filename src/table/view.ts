import { memo } from '../collections';
import { csvText } from './csvText';
import { cellText, isEmpty, readerOf, STATUSES, type Block, type Cell, type Schema } from './result';

export interface Ordering {
  /** Words that a row must all match, by its station's text, its status or its labels. */
  filter: string;
  sort?: { column: number; descending: boolean };
}

export interface Row {
  point: number;
  cells: string[];
}

/** Text that holds numbers, as station ids and elevations do, sorts by them. */
function compareCells(collator: Intl.Collator): (a: Cell, b: Cell) => number {
  return (a, b) => Number(a) - Number(b) || collator.compare(String(a), String(b));
}

/** A result in the order and with the filter that its view has. Only row numbers move; the values stay in their blocks. */
export class TableView {
  readonly totalRows: number;
  /** The number of each block's first row, and then the total. */
  private readonly starts = [0];
  private order?: Uint32Array;

  constructor(
    private readonly schema: Schema,
    private readonly blocks: readonly Block[],
  ) {
    for (const { rows } of blocks) this.starts.push(this.starts[this.starts.length - 1] + rows.status.length);
    this.totalRows = this.starts[blocks.length];
  }

  get rowCount(): number {
    return this.order?.length ?? this.totalRows;
  }

  arrange({ filter, sort }: Ordering): void {
    const words = filter.toLowerCase().split(/\s+/).filter(Boolean);
    this.order = words.length > 0 || sort ? this.matching(words) : undefined;
    if (!sort || !this.order) return;
    const keys = this.sortKeys(sort.column, sort.descending ? -1 : 1);
    this.order.sort((a, b) => keys[a] - keys[b] || a - b);
  }

  cells(start: number, count: number, columns: readonly number[]): { point: number; cells: Cell[] }[] {
    const readers = new Map<Block, ((row: number) => Cell)[]>();
    return Array.from({ length: Math.max(0, Math.min(count, this.rowCount - start)) }, (_, i) => {
      const [index, row] = this.locate(start + i);
      const block = this.blocks[index];
      const own = memo(readers, block, () => columns.map((column) => readerOf(this.schema.columns[column], block)));
      return { point: Math.floor(row / block.rows.perStation), cells: own.map((read) => read(row)) };
    });
  }

  page(start: number, count: number, columns: readonly number[]): Row[] {
    return this.cells(start, count, columns).map(({ point, cells }) => ({ point, cells: cells.map(cellText) }));
  }

  /** Rows under their headings, with tabs between cells, as spreadsheets paste them. */
  copy(ranges: [first: number, last: number][], columns: readonly number[]): string {
    const rows = [
      columns.map((column) => this.schema.columns[column].name),
      ...ranges.flatMap(([first, last]) => this.page(first, last - first + 1, columns)).map(({ cells }) => cells),
    ];
    return rows.map((cells) => cells.map((cell) => csvText(cell, '\t')).join('\t')).join('\n');
  }

  /** The place of a station's row in a block, or else of its first row; -1 if the filter hides them all. */
  find(point: number, block: number): number {
    const wanted = this.starts[block] + point * this.blocks[block].rows.perStation;
    const place = this.order ? this.order.indexOf(wanted) : wanted;
    if (place >= 0 || !this.order) return place;
    return this.order.findIndex((_, candidate) => {
      const [index, row] = this.locate(candidate);
      return Math.floor(row / this.blocks[index].rows.perStation) === point;
    });
  }

  private locate(place: number): [block: number, row: number] {
    const row = this.order ? this.order[place] : place;
    let [low, high] = [0, this.blocks.length];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (this.starts[middle] <= row) low = middle;
      else high = middle;
    }
    return [low, row - this.starts[low]];
  }

  private matching(words: string[]): Uint32Array {
    const { stations, columns } = this.schema;
    const tests = words.map((word) => {
      const ofStation = Uint8Array.from({ length: stations.count }, (_, point) => {
        return Number(
          stations.columns.length === 0
            ? String(point) === word
            : stations.columns.some(({ at }) => at(point).toLowerCase().includes(word)),
        );
      });
      // A number that is in some station's id is meant as that, though most dates hold it too.
      return {
        word,
        ofStation,
        status: STATUSES.findIndex((status) => status === word),
        triesLabels: !ofStation.includes(1),
      };
    });
    const order = new Uint32Array(this.totalRows);
    let count = 0;
    this.blocks.forEach((block, index) => {
      const labels =
        words.length === 0
          ? []
          : columns
              .filter(({ kind }) => kind === 'label')
              .map((column) => cellText(readerOf(column, block)(0)).toLowerCase());
      const open = tests.filter(
        ({ word, triesLabels }) =>
          !labels.some((label) => (triesLabels && Number.isNaN(Number(label)) ? label.includes(word) : label === word)),
      );
      const { status, perStation } = block.rows;
      for (let row = 0; row < status.length; row++) {
        if (open.every((test) => test.ofStation[Math.floor(row / perStation)] || test.status === status[row]))
          order[count++] = this.starts[index] + row;
      }
    });
    return order.slice(0, count);
  }

  /** Empty cells go last in either direction. */
  private sortKeys(columnIndex: number, direction: number): Float64Array {
    const column = this.schema.columns[columnIndex];
    const eachCell = (visit: (cell: Cell, row: number) => void): void =>
      this.blocks.forEach((block, index) => {
        const read = readerOf(column, block);
        for (let row = 0; row < block.rows.status.length; row++) visit(read(row), this.starts[index] + row);
      });
    const texts = new Set<Cell>();
    eachCell((cell) => typeof cell === 'string' && texts.add(cell));
    const ranks = new Map(
      [...texts].sort(compareCells(new Intl.Collator('en', { numeric: true }))).map((text, rank) => [text, rank]),
    );
    const keys = new Float64Array(this.totalRows);
    eachCell(
      (cell, row) =>
        (keys[row] = isEmpty(cell) ? Infinity : direction * (typeof cell === 'number' ? cell : (ranks.get(cell) ?? 0))),
    );
    return keys;
  }
}
