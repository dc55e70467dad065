import type { ColumnSource, SchemaElement } from 'hyparquet-writer';
import type { Sink } from '../io/atomicFile';
import type { Work } from '../io/work';
import { rowsOf } from './blocks';
import { recordOf, type Exported, type ExportRecord } from './record';
import { typedColumns, type TypedColumn } from './typed/columns';
import { hasClock, MILLISECONDS_A_DAY } from './typed/isoTime';
import type { TimeRules, Value } from './typed/typing';

/** A row group is held until it is full, and then written with no pause. The footer grows with each, so none is tiny. */
const GROUP = { cells: 2 ** 20, leastRows: 1024, mostRows: 2 ** 17 };

const TIME_RULES: TimeRules = {
  hasLocalPeriods: false,
  range: [-8.64e15, 8.64e15],
  beyondRange: 'its times are more than 270,000 years from now',
};

/** A column's element of the schema, and what a value that is not empty is stored as. */
interface Storage {
  element: Omit<SchemaElement, 'name'>;
  store: (value: Value) => Value | bigint;
}

function storageOf(column: TypedColumn): Storage {
  const store = (value: Value): Value => value;
  if (column.type === 'text')
    return { element: { type: 'BYTE_ARRAY', converted_type: 'UTF8', logical_type: { type: 'STRING' } }, store };
  if (column.type !== 'time') return { element: { type: column.type === 'integer' ? 'INT32' : 'DOUBLE' }, store };
  if (!hasClock(column.precision))
    return {
      element: { type: 'INT32', converted_type: 'DATE', logical_type: { type: 'DATE' } },
      store: (time) => Number(time) / MILLISECONDS_A_DAY,
    };
  const isAdjustedToUTC = column.zone === 'UTC';
  return {
    element: {
      type: 'INT64',
      // The older annotation always means UTC.
      converted_type: isAdjustedToUTC ? 'TIMESTAMP_MILLIS' : undefined,
      logical_type: { type: 'TIMESTAMP', isAdjustedToUTC, unit: 'MILLIS' },
    },
    store: BigInt,
  };
}

/** One column of the row group that is being filled. */
class Chunk {
  readonly element: SchemaElement;
  readonly values: Float64Array | Value[];
  private readonly store: Storage['store'];

  constructor(
    readonly typed: TypedColumn,
    groupRows: number,
  ) {
    const { element, store } = storageOf(typed);
    this.element = { ...element, name: typed.column.name, repetition_type: 'OPTIONAL' };
    this.values = typed.type === 'text' ? [] : new Float64Array(groupRows);
    this.store = store;
  }

  /** The library wants an array with nulls. It is made when asked for, so that one column at a time takes that room. */
  source(count: number): ColumnSource {
    const { values, store } = this;
    return {
      name: this.element.name,
      get data() {
        const stored = new Array<Value | bigint | null>(count);
        for (let row = 0; row < count; row++)
          stored[row] = values[row] === '' || Number.isNaN(values[row]) ? null : store(values[row]);
        return stored;
      },
    };
  }
}

/** pandas gives the second as a frame's `attrs`. */
function metadataOf(record: ExportRecord): { key: string; value: string }[] {
  const byName = (part: 'units' | 'long_name'): object =>
    Object.fromEntries(record.columns.map((column) => [column.name, column[part]]));
  return [
    { key: 'gridpick', value: JSON.stringify(record) },
    { key: 'PANDAS_ATTRS', value: JSON.stringify({ units: byName('units'), long_names: byName('long_name') }) },
  ];
}

export async function writeParquet(result: Exported, sink: Sink, work: Work): Promise<void> {
  const { ByteWriter, ParquetWriter } = await import('hyparquet-writer');
  const columns = typedColumns(result.schema, result.origin.pick.options, TIME_RULES, work);
  const groupRows = Math.min(GROUP.mostRows, Math.max(GROUP.leastRows, Math.floor(GROUP.cells / columns.length)));
  const chunks = columns.map((column) => new Chunk(column, groupRows));
  const out = new ByteWriter();
  const schema = [{ name: 'schema', num_children: chunks.length }, ...chunks.map(({ element }) => element)];
  const file = new ParquetWriter({ writer: out, schema, codec: 'SNAPPY' });
  let held = 0;
  const flush = async (): Promise<void> => {
    if (held > 0) await file.write({ columnData: chunks.map((chunk) => chunk.source(held)), rowGroupSize: held });
    await sink(out.getBytes());
    out.index = held = 0;
    await work.pause({ message: 'Writing rows', fraction: Math.min(1, Number(file.num_rows) / result.leastRows) });
  };

  for await (const blocks of result.batches()) {
    for (let block = 0; block < blocks.count; block++) {
      const rows = rowsOf(blocks, block);
      for (let first = 0, count; first < rows.status.length; first += count) {
        count = Math.min(rows.status.length - first, groupRows - held);
        for (const { typed, values } of chunks)
          for (let i = 0; i < count; i++) values[held + i] = typed.read(blocks, block, rows, first + i);
        if ((held += count) === groupRows) await flush();
      }
    }
  }
  await flush();
  file.kvMetadata = metadataOf(recordOf(result, columns, Number(file.num_rows), 'parquet', work));
  await file.finish();
  await sink(out.getBytes());
}
