import { inParts, memo } from '../collections';
import type { Sink } from '../io/atomicFile';
import { partToSend, sharedArray } from '../io/shared';
import type { Work } from '../io/work';
import type { RowCells } from '../pick/status';
import { hasDecimalPoints } from '../stations/decimalMark';
import { leadOf, rowsOf, type Blocks } from './blocks';
import { ByteWriter, viewOf } from './byteWriter';
import { LabelWriter, type Dialect } from './csvCells';
import { formatRows, type RowsTask } from './csvRows';
import { csvText } from './csvText';
import { codeIn, type Result, type RowColumn, type Schema } from './result';
import { isCode } from './typed/stationColumn';

const FLUSH_BYTES = 2 ** 20;
/** The starts of rows are kept as bytes, for the next block on the same cells, up to this many rows in all. */
const MOST_KEPT_ROWS = 500_000;
/** A longer block is shared out among the threads in parts of this many rows, which take about so many milliseconds. */
const [PART_ROWS, PART_MS] = [4096, 1.5];
const PARTS_AT_A_TIME = 12;
const PART_BYTES = 2 ** 20;
/** A block that may be the only one on its cells is not worth keeping beyond this many rows. */
const FEW_ROWS = 20_000;
const [RETURN, NEWLINE] = [13, 10];

/** The columns of the stations and their cells, as bytes: row i is from `offsets[i]` to `offsets[i + 1]`. */
interface Starts {
  bytes: DataView;
  offsets: Uint32Array;
}

/** Writes blocks as rows. Most of a row is the same as in the block before, and is copied. */
class RowWriter {
  readonly out: ByteWriter;
  private readonly rowColumns: RowColumn[];
  private readonly areDecimals: boolean[];
  private readonly labelWriters: LabelWriter[];
  private readonly delimiter: number;
  private readonly seen = new WeakSet<RowCells>();
  private readonly kept = new Map<RowCells, Starts>();
  private keptRows = 0;
  /** Of the current block: its labels, each followed by a delimiter, and where its weights and values are. */
  private readonly labels: ByteWriter;
  private readonly values: (Float64Array | undefined)[] = [];
  private readonly offsets: number[] = [];
  private weights?: Float64Array;
  private firstWeight = 0;

  constructor(
    { columns, stations }: Schema,
    private readonly dialect: Dialect,
  ) {
    this.out = new ByteWriter(2 * FLUSH_BYTES, dialect.decimalMark);
    this.labels = new ByteWriter(256, dialect.decimalMark);
    this.rowColumns = columns.filter((column) => 'partOf' in column);
    this.areDecimals = this.rowColumns.map(
      ({ typed }) =>
        dialect.decimalMark !== '.' && !!typed && hasDecimalPoints(typed, stations) && !isCode(typed, stations),
    );
    this.labelWriters = columns
      .filter((column) => column.kind === 'label')
      .map((column) => new LabelWriter(column, dialect));
    this.delimiter = dialect.delimiter.charCodeAt(0);
  }

  /** Makes a block the current one, and gives its cells. */
  begin(blocks: Blocks, block: number): RowCells {
    const { labels, labelWriters } = this;
    const [rows, { weights }] = [rowsOf(blocks, block), leadOf(blocks, block)];
    const { length } = rows.status;
    labels.length = 0;
    for (let i = 0; i < labelWriters.length; i++) {
      labelWriters[i].write(labels, codeIn(labelWriters[i].column, blocks, block));
      labels.byte(this.delimiter);
    }
    for (let slot = 0, at = block * blocks.slots; slot < blocks.slots; slot++, at++) {
      this.values[slot] = blocks.pieceAt[at] < 0 ? undefined : blocks.pieces[blocks.pieceAt[at]].values;
      this.offsets[slot] = blocks.placeAt[at] * length;
    }
    this.weights = weights;
    this.firstWeight = blocks.placeAt[blocks.leads[block]] * length;
    return rows;
  }

  /** Undefined where keeping them would not pay: for a long block that may be the only one, or one too long to keep. */
  startsOf(rows: RowCells): Starts | undefined {
    const known = this.kept.get(rows);
    if (known) return known;
    const count = rows.status.length;
    const isFirst = !this.seen.has(rows);
    this.seen.add(rows);
    if (count > (isFirst ? FEW_ROWS : MOST_KEPT_ROWS)) return undefined;
    if ((this.keptRows += count) > MOST_KEPT_ROWS) {
      this.kept.clear();
      this.keptRows = count;
    }
    const { areDecimals, dialect } = this;
    const offsets = new Uint32Array(count + 1);
    const columns = this.rowColumns.map((column) => column.partOf(rows, 0, count));
    const bytes = viewOf(
      formatRows(
        { count, columns, areDecimals, dialect, ending: columns.length > 0 ? dialect.delimiter : '' },
        offsets.subarray(1),
      ),
    );
    return memo(this.kept, rows, () => ({ bytes, offsets }));
  }

  /** Writes the current block's rows from `first` on until the buffer is full, and returns the next row. */
  writeRows({ bytes, offsets: starts }: Starts, first: number): number {
    const { out, labels, weights, values, offsets, delimiter } = this;
    let row = first;
    for (; row < starts.length - 1 && out.length < FLUSH_BYTES; row++) {
      out.copy(bytes, starts[row], starts[row + 1]);
      if (weights) {
        out.numberAt(weights, this.firstWeight + row);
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
    return row;
  }

  /** Some of the current block's rows, for any thread to write. */
  taskOf(rows: RowCells, start: number, end: number, room: Uint8Array): RowsTask {
    const part = (numbers: Float64Array | undefined, first: number): Float64Array =>
      numbers ? partToSend(numbers, first + start, first + end) : new Float64Array(end - start).fill(NaN);
    const columns = [
      ...this.rowColumns.map((column) => column.partOf(rows, start, end)),
      ...(this.weights ? [part(this.weights, this.firstWeight)] : []),
      Uint8Array.from(this.labels.written),
      ...this.values.map((values, slot) => part(values, this.offsets[slot])),
    ];
    return { count: end - start, columns, areDecimals: this.areDecimals, dialect: this.dialect, ending: '\r\n', room };
  }
}

export async function writeCsv({ schema, batches }: Result, dialect: Dialect, sink: Sink, work: Work): Promise<void> {
  const { columns } = schema;
  const writer = new RowWriter(schema, dialect);
  const { out } = writer;
  // Some bytes are being written out while the next are made.
  let writing: Promise<void> = Promise.resolve();
  const send = async (parts: Uint8Array[]): Promise<void> => {
    await writing;
    writing = (async () => {
      for (const bytes of parts) await sink(bytes);
    })();
    writing.catch(() => {});
    await work.pause();
  };
  const flush = async (): Promise<void> => {
    // The buffer that is filled next is the one being written out.
    await writing;
    await send([out.take()]);
  };
  // Two sets of rooms take turns, as the buffers of `out` do.
  const rooms: Uint8Array[] = [];
  let turn = 0;
  const roomFor = (part: number): Uint8Array => (rooms[2 * part + (turn % 2)] ??= sharedArray(Uint8Array, PART_BYTES));
  const shareOut = async (rows: RowCells): Promise<void> => {
    await flush();
    const partRows = Math.ceil(PART_ROWS / Math.ceil(columns.length / 16));
    for (let first = 0; first < rows.status.length; first += PARTS_AT_A_TIME * partRows) {
      const count = Math.min(PARTS_AT_A_TIME * partRows, rows.status.length - first);
      const tasks = inParts(count, partRows, (start, end) =>
        writer.taskOf(rows, first + start, first + end, roomFor(start / partRows)),
      );
      turn++;
      await send(await work.share('rows', tasks, PART_MS * tasks.length, (task) => formatRows(task)));
    }
  };

  const headings = columns.map(({ name }) => csvText(name, dialect.delimiter));
  out.text(`${dialect.byteOrderMark ? '\ufeff' : ''}${headings.join(dialect.delimiter)}\r\n`);
  try {
    for await (const blocks of batches()) {
      for (let block = 0; block < blocks.count; block++) {
        const rows = writer.begin(blocks, block);
        const starts = writer.startsOf(rows);
        if (!starts) await shareOut(rows);
        else for (let row = 0; (row = writer.writeRows(starts, row)) < rows.status.length;) await flush();
      }
    }
    await flush();
  } finally {
    await writing;
  }
}
