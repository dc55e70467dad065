import { distinct, memo } from '../collections';
import { labelOf } from '../dataset/axis';
import { STATUSES, type RowCells } from '../pick/status';
import { rowsOf, type Blocks } from './blocks';
import { cellIn } from './columnPart';
import { csvText } from './csvText';
import {
  cellText,
  codeIn,
  isEmpty,
  numberIn,
  readerOf,
  type Cell,
  type Column,
  type LabelColumn,
  type Schema,
} from './result';

export interface Ordering {
  /** Words that a row must all match, by its station's text, its status or its labels. */
  filter: string;
  sort?: { column: number; descending: boolean };
}

export interface Row {
  point: number;
  cells: string[];
}

/** A number that sorts as each cell does; NaN for an empty one. Text that holds numbers, as station ids do, sorts by them. */
function keysOf(cells: readonly Cell[]): Float64Array {
  const collator = new Intl.Collator('en', { numeric: true });
  const texts = distinct(cells.filter((cell) => typeof cell === 'string'));
  texts.sort((a, b) => Number(a) - Number(b) || collator.compare(a, b));
  const ranks = new Map<Cell, number>(texts.map((text, rank) => [text, rank]));
  return Float64Array.from(cells, (cell) => (isEmpty(cell) ? NaN : (ranks.get(cell) ?? Number(cell))));
}

/** A result in the order and with the filter that its view has. Only row numbers move; the values stay in their blocks. */
export class TableView {
  readonly totalRows: number;
  /** The number of each block's first row, and then the total. */
  private readonly starts: Float64Array;
  private order?: Uint32Array;

  constructor(
    private readonly schema: Schema,
    private readonly blocks: Blocks,
  ) {
    this.starts = new Float64Array(blocks.count + 1);
    for (let block = 0; block < blocks.count; block++)
      this.starts[block + 1] = this.starts[block] + this.rowsOf(block).status.length;
    this.totalRows = this.starts[blocks.count];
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
    const readers = new Map<number, ((row: number) => Cell)[]>();
    return Array.from({ length: Math.max(0, Math.min(count, this.rowCount - start)) }, (_, i) => {
      const [block, row] = this.locate(start + i);
      const own = memo(readers, block, () =>
        columns.map((column) => readerOf(this.schema.columns[column], this.blocks, block)),
      );
      return { point: Math.floor(row / this.rowsOf(block).perStation), cells: own.map((read) => read(row)) };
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
    const wanted = this.starts[block] + point * this.rowsOf(block).perStation;
    const place = this.order ? this.order.indexOf(wanted) : wanted;
    if (place >= 0 || !this.order) return place;
    return this.order.findIndex((_, candidate) => {
      const [index, row] = this.locate(candidate);
      return Math.floor(row / this.rowsOf(index).perStation) === point;
    });
  }

  private rowsOf(block: number): RowCells {
    return rowsOf(this.blocks, block);
  }

  private locate(place: number): [block: number, row: number] {
    const row = this.order ? this.order[place] : place;
    let [low, high] = [0, this.blocks.count];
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
    const labels = columns.filter((column) => column.kind === 'label');
    const inLabels = tests.map(({ word, triesLabels }) => this.blocksWith(word, labels, triesLabels));
    const order = new Uint32Array(this.totalRows);
    let count = 0;
    for (let block = 0; block < this.blocks.count; block++) {
      const { status, perStation } = this.rowsOf(block);
      for (let row = 0; row < status.length; row++) {
        let test = 0;
        while (
          test < tests.length &&
          (inLabels[test][block] ||
            tests[test].ofStation[Math.floor(row / perStation)] ||
            tests[test].status === status[row])
        )
          test++;
        if (test === tests.length) order[count++] = this.starts[block] + row;
      }
    }
    return order.slice(0, count);
  }

  /** 1 for each block with a label that is the word, or with `mayBePart` is text that holds it. */
  private blocksWith(word: string, columns: LabelColumn[], mayBePart: boolean): Uint8Array {
    const found = new Uint8Array(this.blocks.count);
    for (const column of columns) {
      for (let block = 0, last = Infinity, isMatch = false; block < found.length; block++) {
        const code = codeIn(column, this.blocks, block);
        if (code !== last) {
          const label = cellText(labelOf(column.axis, (last = code))).toLowerCase();
          isMatch = mayBePart && Number.isNaN(Number(label)) ? label.includes(word) : label === word;
        }
        if (isMatch) found[block] = 1;
      }
    }
    return found;
  }

  /** Empty cells go last in either direction. */
  private sortKeys(columnIndex: number, direction: number): Float64Array {
    const keyOf = this.keyReader(this.schema.columns[columnIndex]);
    const keys = new Float64Array(this.totalRows);
    for (let block = 0; block < this.blocks.count; block++) {
      for (let at = this.starts[block]; at < this.starts[block + 1]; at++) {
        const key = keyOf(block, at - this.starts[block]);
        keys[at] = Number.isNaN(key) ? Infinity : direction * key;
      }
    }
    return keys;
  }

  private keyReader(column: Column): (block: number, row: number) => number {
    const { blocks } = this;
    if (column.kind === 'value') return (block, row) => numberIn(column, blocks, block, row);
    if (column.kind === 'label') {
      const ranks = column.axis.texts && keysOf(column.axis.texts);
      return (block) => (ranks ? (ranks[codeIn(column, blocks, block)] ?? NaN) : codeIn(column, blocks, block));
    }
    const known = new Map<RowCells, Float64Array>();
    const keysOn = (rows: RowCells): Float64Array => {
      const cells = column.partOf(rows, 0, rows.status.length);
      return cells instanceof Float64Array ? cells : keysOf(Array.from(rows.status, (_, row) => cellIn(cells, row)));
    };
    // Grids differ in the statuses that they have, and a status must have one rank on all.
    if (column.kind === 'cell' && column.name === 'status') {
      const ranks = keysOf(STATUSES);
      return (block, row) => ranks[this.rowsOf(block).status[row]];
    }
    return (block, row) => memo(known, this.rowsOf(block), () => keysOn(this.rowsOf(block)))[row];
  }
}
