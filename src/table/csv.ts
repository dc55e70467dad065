import type { Sink } from '../io/atomicFile';
import type { Work } from '../io/work';
import { ByteWriter } from './byteWriter';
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
const PLAIN_TEXT = /^[\w.][\w .:/-]*$/;

/** One step of writing a row: bytes that every row of the block has, or a cell of its own. */
type Step = Uint8Array | ((row: number) => Cell);

class RowWriter {
  readonly out: ByteWriter;

  constructor(private readonly dialect: Dialect) {
    this.out = new ByteWriter(2 * FLUSH_BYTES, dialect.decimalMark);
  }

  /** Runs of delimiters and of cells that are the same in all rows become one piece of bytes. */
  plan(columns: readonly Column[], block: Block, ending: string): Step[] {
    const steps: Step[] = [];
    const fixed = new ByteWriter(64, this.dialect.decimalMark);
    columns.forEach((column, index) => {
      const within = column.within(block);
      if (typeof within !== 'function') this.cell(fixed, within);
      else steps.push(...(fixed.length > 0 ? [Uint8Array.from(fixed.take())] : []), within);
      fixed.text(index < columns.length - 1 ? this.dialect.delimiter : ending);
    });
    return [...steps, fixed.take()];
  }

  row(steps: Step[], row: number): void {
    for (const step of steps) {
      if (typeof step === 'function') this.cell(this.out, step(row));
      else this.out.copy(step, 0, step.length);
    }
  }

  private cell(out: ByteWriter, cell: Cell): void {
    if (typeof cell === 'string') out.text(PLAIN_TEXT.test(cell) ? cell : csvText(cell, this.dialect.delimiter));
    else if (cell !== undefined && !Number.isNaN(cell)) out.number(cell);
  }
}

/** The start of each row, which all blocks on one grid share. */
interface Starts {
  rows: RowCells;
  bytes: Uint8Array;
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
  return { rows: block.rows, bytes: writer.out.take(), offsets };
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
  out.text(
    `${dialect.byteOrderMark ? '\ufeff' : ''}${columns.map(({ name }) => csvText(name, dialect.delimiter)).join(dialect.delimiter)}\r\n`,
  );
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
      await sink(out.take());
      await work.pause();
    }
  }
  await sink(out.take());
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
