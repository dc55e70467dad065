/** A result's columns for the formats whose cells have types. */
import type { Work } from '../../io/work';
import type { PickOptions } from '../../options/options';
import { STATUSES, type RowCells } from '../../pick/status';
import type { Blocks } from '../blocks';
import { codeIn, numberIn, readerOf, type Cell, type Column, type NumberColumn, type Schema } from '../result';
import { typedLabelColumn } from './labelColumn';
import { typedStationColumn } from './stationColumn';
import { textTyping, type TimeRules, type Typing, type Value } from './typing';

/** `rows` are those of the block. */
type Reader = (blocks: Blocks, block: number, rows: RowCells, row: number) => Value;

export type TypedColumn = Typing & { column: Column; read: Reader };

/** A long series has a block for each row, all on the same cells. */
function rowReader(column: Column): Reader {
  let last: { rows: RowCells; read: (row: number) => Cell } | undefined;
  return (blocks, block, rows, row) => {
    if (last?.rows !== rows) last = { rows, read: readerOf(column, blocks, block) };
    return last.read(row) ?? NaN;
  };
}

function isCount({ slot }: NumberColumn, { layout, values }: Schema, options: PickOptions): boolean {
  if (slot === 'weights' || layout === 'long') return false;
  const { name, longName } = values[slot].quantity;
  // A file's own variable may be named count too, and have fractions.
  return options.layout === 'scores' ? name === 'n' : longName === 'Number of values in the period';
}

function typedColumn(column: Column, schema: Schema, options: PickOptions, rules: TimeRules, work: Work): TypedColumn {
  if (column.kind === 'value') {
    const type = isCount(column, schema, options) ? 'integer' : 'number';
    return { column, type, read: (blocks, block, _rows, row) => numberIn(column, blocks, block, row) };
  }
  if (column.kind === 'label') {
    const { typing, convert } = typedLabelColumn(column, options, rules, work);
    let last: { code: number; value: Value } = { code: NaN, value: NaN };
    const read: Reader = (blocks, block) => {
      const code = codeIn(column, blocks, block);
      if (Number.isNaN(code)) return NaN;
      if (code !== last.code) last = { code, value: convert(code) };
      return last.value;
    };
    return { ...typing, column, read };
  }
  const readCell = rowReader(column);
  if (!column.typed)
    return { ...(column.type === 'text' ? textTyping(STATUSES) : { type: column.type }), column, read: readCell };
  const { typing, convert } = typedStationColumn(column.typed, schema.stations, options, rules);
  const read: Reader = (blocks, block, rows, row) => {
    const text = readCell(blocks, block, rows, row);
    return text === '' ? NaN : convert(String(text));
  };
  return { ...typing, column, read };
}

export function typedColumns(schema: Schema, options: PickOptions, rules: TimeRules, work: Work): TypedColumn[] {
  return schema.columns.map((column) => typedColumn(column, schema, options, rules, work));
}
