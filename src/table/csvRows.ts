import type { TextCells } from '../stations/textColumn';
import { ByteWriter, viewOf } from './byteWriter';
import { cellIn, type ColumnPart } from './columnPart';
import { writeCell, writeDecimalAt, writeTextAt, type Dialect } from './csvCells';

/** Some rows as plain data, which any thread can turn into bytes. */
export interface RowsTask {
  count: number;
  /** Bytes stand for cells that are the same in every row, and end in their own delimiter. */
  columns: (ColumnPart | Uint8Array)[];
  /** For the first columns, whether their texts are numbers that need the dialect's decimal mark. */
  areDecimals: readonly boolean[];
  dialect: Dialect;
  /** What follows the last cell of a row. */
  ending: string;
  /** Memory to write in, as far as it goes. */
  room?: Uint8Array;
}

/** A column in one shape whatever its kind, which keeps the loop over them quick. */
class Source {
  readonly numbers?: Float64Array;
  readonly texts?: TextCells;
  readonly decimals?: TextCells;
  readonly fixed?: DataView;
  readonly fixedLength: number = 0;
  readonly other?: ColumnPart;

  constructor(column: RowsTask['columns'][number], isDecimal: boolean) {
    if (column instanceof Float64Array) this.numbers = column;
    else if (column instanceof Uint8Array) [this.fixed, this.fixedLength] = [viewOf(column), column.length];
    else if ('ranges' in column && isDecimal) this.decimals = column;
    else if ('ranges' in column) this.texts = column;
    else this.other = column;
  }
}

/** `offsets` gets where each row ends. */
export function formatRows(
  { count, columns, areDecimals, dialect, ending, room }: RowsTask,
  offsets?: Uint32Array,
): Uint8Array {
  const out = new ByteWriter(room ?? count * 12 * columns.length, dialect.decimalMark);
  const delimiter = dialect.delimiter.charCodeAt(0);
  const sources = columns.map((column, i) => new Source(column, areDecimals[i]));
  for (let row = 0; row < count; row++) {
    for (let i = 0; i < sources.length; i++) {
      const { numbers, texts, decimals, fixed, fixedLength, other } = sources[i];
      if (numbers) out.numberAt(numbers, row);
      else if (texts) writeTextAt(out, texts, row, dialect);
      else if (decimals) writeDecimalAt(out, decimals, row, dialect);
      else if (other) writeCell(out, cellIn(other, row), dialect);
      if (fixed) out.copy(fixed, 0, fixedLength);
      else if (i < sources.length - 1) out.byte(delimiter);
    }
    out.text(ending);
    if (offsets) offsets[row] = out.length;
  }
  return out.written;
}
