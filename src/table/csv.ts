import type { Sink } from '../io/atomicFile';
import type { Work } from '../io/work';
import type { RowCells } from '../pick/status';
import { leadOf, type Blocks } from './blocks';
import { ByteWriter } from './byteWriter';
import { LabelWriter, RowStarts, type Dialect } from './csvCells';
import { csvText } from './csvText';
import { codeIn, type Column, type Result, type RowColumn } from './result';

const FLUSH_BYTES = 2 ** 20;
/** The starts of rows are kept as bytes, for the next block on the same cells, up to this many rows in all. */
const MOST_KEPT_ROWS = 500_000;
const [RETURN, NEWLINE] = [13, 10];

/** Writes blocks as rows, as far as its buffer goes at a time. */
class RowWriter {
  readonly out: ByteWriter;
  private readonly rowColumns: RowColumn[];
  private readonly labelWriters: LabelWriter[];
  private readonly delimiter: number;
  private readonly known = new Map<RowCells, RowStarts>();
  private knownRows = 0;
  /** The labels of the block being written, each followed by a delimiter, and where its slots' values are. */
  private readonly labels: ByteWriter;
  private readonly values: (Float64Array | undefined)[] = [];
  private readonly offsets: number[] = [];
  private starts?: RowStarts;
  private block = 0;
  private row = 0;

  constructor(
    columns: readonly Column[],
    private readonly dialect: Dialect,
  ) {
    this.out = new ByteWriter(2 * FLUSH_BYTES, dialect.decimalMark);
    this.labels = new ByteWriter(256, dialect.decimalMark);
    this.rowColumns = columns.filter((column) => 'on' in column);
    this.labelWriters = columns
      .filter((column) => column.kind === 'label')
      .map((column) => new LabelWriter(column, dialect));
    this.delimiter = dialect.delimiter.charCodeAt(0);
  }

  /** Goes on where it stopped. True once all the blocks are written, and it is ready for others. */
  write(blocks: Blocks): boolean {
    for (; this.block < blocks.count; this.block++, this.row = 0) {
      const lead = leadOf(blocks, this.block);
      const starts = this.row > 0 && this.starts ? this.starts : this.begin(blocks, lead.placement.rows);
      const { length } = starts.rows.status;
      const firstWeight = blocks.placeAt[blocks.leads[this.block]] * length;
      while (this.row < length) {
        this.writeRow(starts, this.row++, lead.weights, firstWeight);
        if (this.out.length >= FLUSH_BYTES) return false;
      }
    }
    this.block = 0;
    return true;
  }

  private begin(blocks: Blocks, rows: RowCells): RowStarts {
    const { labels, labelWriters, block } = this;
    labels.length = 0;
    for (let i = 0; i < labelWriters.length; i++) {
      labelWriters[i].write(labels, codeIn(labelWriters[i].column, blocks, block));
      labels.byte(this.delimiter);
    }
    for (let slot = 0, at = block * blocks.slots; slot < blocks.slots; slot++, at++) {
      this.values[slot] = blocks.pieceAt[at] < 0 ? undefined : blocks.pieces[blocks.pieceAt[at]].values;
      this.offsets[slot] = blocks.placeAt[at] * rows.status.length;
    }
    return (this.starts = this.startsOf(rows));
  }

  private startsOf(rows: RowCells): RowStarts {
    let starts = this.known.get(rows);
    if (starts && rows.status.length <= MOST_KEPT_ROWS) starts.keep();
    if (starts) return starts;
    if ((this.knownRows += rows.status.length) > MOST_KEPT_ROWS) {
      this.known.clear();
      this.knownRows = rows.status.length;
    }
    this.known.set(rows, (starts = new RowStarts(this.rowColumns, rows, this.dialect)));
    return starts;
  }

  private writeRow(starts: RowStarts, row: number, weights: Float64Array | undefined, firstWeight: number): void {
    const { out, labels, values, offsets, delimiter } = this;
    starts.write(out, row);
    if (weights) {
      out.numberAt(weights, firstWeight + row);
      out.byte(delimiter);
    }
    out.copy(labels.view, 0, labels.length);
    for (let slot = 0; slot < values.length; slot++) {
      const own = values[slot];
      if (own) out.numberAt(own, offsets[slot] + row);
      out.byte(slot < values.length - 1 ? delimiter : RETURN);
    }
    out.byte(NEWLINE);
  }
}

export async function writeCsv(
  { schema: { columns }, batches }: Result,
  dialect: Dialect,
  sink: Sink,
  work: Work,
): Promise<void> {
  const writer = new RowWriter(columns, dialect);
  const { out } = writer;
  // One buffer is being written out while the other is filled.
  let writing: Promise<void> = Promise.resolve();
  const flush = async (): Promise<void> => {
    await writing;
    writing = Promise.resolve(sink(out.take()));
    writing.catch(() => {});
  };
  const headings = columns.map(({ name }) => csvText(name, dialect.delimiter));
  out.text(`${dialect.byteOrderMark ? '\ufeff' : ''}${headings.join(dialect.delimiter)}\r\n`);
  try {
    for await (const blocks of batches()) {
      while (!writer.write(blocks)) {
        await flush();
        await work.pause();
      }
    }
    await flush();
  } finally {
    await writing;
  }
}
