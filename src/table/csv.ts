import type { Sink } from '../io/atomicFile';
import type { Work } from '../io/work';
import { ByteWriter, viewOf } from './byteWriter';
import { csvText } from './csvText';
import type { Block, Cell, Column, RowCells, Schema } from './result';

export interface Dialect {
  delimiter: string;
  decimalMark: string;
  /** Excel needs it to read UTF-8. */
  byteOrderMark: boolean;
}

const FLUSH_BYTES = 2 ** 20;
/** The station and cell columns are kept as bytes, for the next block on the same grid, up to this many rows. */
const MOST_KEPT_ROWS = 500_000;
/** Which ASCII characters need no thought anywhere in a cell. */
const PLAIN = Uint8Array.from({ length: 128 }, (_, code) => Number(/[\w.:/]/.test(String.fromCharCode(code))));

function isPlain(text: string): boolean {
  for (let i = 0; i < text.length; i++) if (text.charCodeAt(i) > 127 || !PLAIN[text.charCodeAt(i)]) return false;
  return true;
}

/** One cell of a row and the bytes after it, which are the same in every row of the block. */
class Step {
  after = viewOf(new Uint8Array(0));
  /** Asking a DataView for its length is a call into the runtime. */
  afterLength = 0;

  constructor(
    readonly numbers?: Float64Array,
    readonly cellOf?: (row: number) => Cell,
  ) {}
}

class RowWriter {
  private readonly oneNumber = new Float64Array(1);
  readonly out: ByteWriter;

  constructor(private readonly dialect: Dialect) {
    this.out = new ByteWriter(2 * FLUSH_BYTES, dialect.decimalMark);
  }

  /** Runs of delimiters and of cells that are the same in all rows become one piece of bytes. */
  plan(columns: readonly Column[], block: Block, ending: string): Step[] {
    const steps = [new Step()];
    const fixed = new ByteWriter(64, this.dialect.decimalMark);
    const close = (): void => {
      const last = steps[steps.length - 1];
      last.afterLength = fixed.length;
      last.after = viewOf(Uint8Array.from(fixed.take()));
    };
    columns.forEach((column, index) => {
      const within = column.within(block);
      if (typeof within === 'function' || within instanceof Float64Array) {
        close();
        steps.push(typeof within === 'function' ? new Step(undefined, within) : new Step(within));
      } else this.cell(fixed, within);
      fixed.text(index < columns.length - 1 ? this.dialect.delimiter : ending);
    });
    close();
    return steps;
  }

  row(steps: Step[], row: number): void {
    const { out } = this;
    for (let i = 0; i < steps.length; i++) {
      const { numbers, cellOf, after, afterLength } = steps[i];
      if (numbers) out.numberAt(numbers, row);
      else if (cellOf) this.cell(out, cellOf(row));
      out.copy(after, 0, afterLength);
    }
  }

  private cell(out: ByteWriter, cell: Cell): void {
    if (typeof cell === 'string') out.text(isPlain(cell) ? cell : csvText(cell, this.dialect.delimiter));
    else if (cell !== undefined) {
      this.oneNumber[0] = cell;
      out.numberAt(this.oneNumber, 0);
    }
  }
}

/** The start of each row, which all blocks on one grid share. */
interface Starts {
  rows: RowCells;
  bytes: DataView;
  offsets: Uint32Array;
}

function writeStarts(columns: readonly Column[], block: Block, dialect: Dialect): Starts {
  const writer = new RowWriter(dialect);
  const steps = writer.plan(columns, block, dialect.delimiter);
  const offsets = new Uint32Array(block.rows.status.length + 1);
  for (let row = 0; row < offsets.length - 1; row++) {
    writer.row(steps, row);
    offsets[row + 1] = writer.out.length;
  }
  return { rows: block.rows, bytes: viewOf(writer.out.take()), offsets };
}

export async function writeCsv(
  { columns }: Schema,
  blocks: AsyncIterable<Block> | Iterable<Block>,
  dialect: Dialect,
  sink: Sink,
  work: Work,
): Promise<void> {
  const writer = new RowWriter(dialect);
  const { out } = writer;
  const shared = columns.filter(({ kind }) => kind === 'station' || kind === 'cell');
  let starts: Starts | undefined;
  let previous: RowCells | undefined;
  // One buffer is being written out while the other is filled.
  let writing: Promise<void> = Promise.resolve();
  const flush = async (): Promise<void> => {
    await writing;
    writing = Promise.resolve(sink(out.take()));
    writing.catch(() => {});
  };
  out.text(
    `${dialect.byteOrderMark ? '\ufeff' : ''}${columns.map(({ name }) => csvText(name, dialect.delimiter)).join(dialect.delimiter)}\r\n`,
  );
  try {
    for await (const block of blocks) {
      const { rows } = block;
      if (rows === previous && starts?.rows !== rows && rows.status.length <= MOST_KEPT_ROWS)
        starts = writeStarts(shared, block, dialect);
      previous = rows;
      const kept = starts?.rows === rows ? starts : undefined;
      const steps = writer.plan(kept ? columns.slice(shared.length) : columns, block, '\r\n');
      for (let row = 0; row < rows.status.length;) {
        row = writeRows(writer, steps, kept, row, rows.status.length);
        if (out.length < FLUSH_BYTES) continue;
        await flush();
        await work.pause();
      }
    }
    await flush();
  } finally {
    await writing;
  }
}

/** Writes until the buffer is full, and returns the next row. */
function writeRows(writer: RowWriter, steps: Step[], starts: Starts | undefined, first: number, end: number): number {
  let row = first;
  for (; row < end && writer.out.length < FLUSH_BYTES; row++) {
    if (starts) writer.out.copy(starts.bytes, starts.offsets[row], starts.offsets[row + 1]);
    writer.row(steps, row);
  }
  return row;
}
