import { ByteWriter, viewOf } from './byteWriter';
import { writeTextAt, type Dialect } from './csvCells';
import type { RowCellsPart } from './result';

/** Some rows as plain data, which any thread can turn into bytes. */
export interface RowsTask {
  count: number;
  /** Bytes stand for cells that are the same in every row, and end in their own delimiter. */
  columns: (RowCellsPart | Uint8Array)[];
  dialect: Dialect;
  /** What follows the last cell of a row. */
  ending: string;
}

/** `offsets` gets where each row ends. */
export function formatRows({ count, columns, dialect, ending }: RowsTask, offsets?: Uint32Array): Uint8Array {
  const out = new ByteWriter(count * (16 * columns.length + 48), dialect.decimalMark);
  const delimiter = dialect.delimiter.charCodeAt(0);
  // One list for each kind keeps every access of one shape.
  const numbers = columns.map((column) => (column instanceof Float64Array ? column : undefined));
  const texts = columns.map((column) => ('ranges' in column ? column : undefined));
  const fixed = columns.map((column) =>
    column instanceof Uint8Array ? { view: viewOf(column), length: column.length } : undefined,
  );
  for (let row = 0; row < count; row++) {
    for (let i = 0; i < columns.length; i++) {
      const [ownNumbers, ownTexts, ownBytes] = [numbers[i], texts[i], fixed[i]];
      if (ownBytes) {
        out.copy(ownBytes.view, 0, ownBytes.length);
        continue;
      }
      if (ownNumbers) out.numberAt(ownNumbers, row);
      else if (ownTexts) writeTextAt(out, ownTexts, row, dialect);
      if (i < columns.length - 1) out.byte(delimiter);
    }
    out.text(ending);
    if (offsets) offsets[row] = out.length;
  }
  return out.written;
}
