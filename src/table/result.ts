import { claimName, claimNames, numbersAt, sequence } from '../collections';
import { axisOfLabels, labelOf, type Axis } from '../dataset/axis';
import type { Label } from '../dataset/labels';
import type { Quantity } from '../dataset/quantity';
import { partToSend } from '../io/shared';
import type { CellPositions } from '../pick/cellPositions';
import { STATUSES, type RowCells } from '../pick/status';
import type { Stations } from '../stations/stations';
import { textsAt, textsBetween, type TextCells, type TextColumn } from '../stations/textColumn';
import { leadOf, rowsOf, type Blocks } from './blocks';
import { cellIn, type ColumnPart } from './columnPart';

export interface ValueColumn {
  /** Distinct among the values. The long layout calls it by its quantity's name. */
  name: string;
  quantity: Quantity;
}

export type Cell = Label | undefined;

interface Heading {
  readonly name: string;
  readonly units: string;
  readonly description?: string;
}

/** Its content depends on the station, or on the station's cell. */
export interface RowColumn extends Heading {
  readonly kind: 'station' | 'cell';
  readonly type: 'integer' | 'number' | 'text';
  /** Set where it is the station file's own text. */
  readonly typed?: TextColumn;
  partOf(rows: RowCells, start: number, end: number): ColumnPart;
}

/** The same in all rows of a block. */
export interface LabelColumn extends Heading {
  readonly kind: 'label';
  readonly axis: Axis;
  /** The axis runs along the value columns, not along the lines. */
  readonly isOfVariable?: boolean;
}

/** A slot of the blocks, or the weights. */
export interface NumberColumn extends Heading {
  readonly kind: 'value';
  readonly slot: number | 'weights';
  /** Where the column `units` gives each row's: those of the variables. */
  readonly rowUnits?: readonly string[];
}

export type Column = RowColumn | LabelColumn | NumberColumn;

/** A column for each variable, or a row for each value. Every layout is made from one of these. */
export type Shape = 'wide' | 'long';

export interface Schema {
  readonly layout: Shape;
  readonly stations: Stations;
  /** With a code for each line. */
  readonly labels: readonly Axis[];
  readonly values: readonly ValueColumn[];
  /** Those of the stations and the cells, any weights, the labels, and the values. */
  readonly columns: readonly Column[];
}

function ofStation(name: string, cells: Float64Array | TextCells, units = ''): RowColumn {
  const partOf: RowColumn['partOf'] = ({ perStation }, start, end) => {
    if (perStation === 1) return 'ranges' in cells ? textsBetween(cells, start, end) : partToSend(cells, start, end);
    const points = sequence(end - start, start).map((row) => row / perStation);
    return 'ranges' in cells ? textsAt(cells, points) : numbersAt(points, (point) => cells[point]);
  };
  return { name, units, kind: 'station', type: 'ranges' in cells ? 'text' : 'number', partOf };
}

function counter(name: string, kind: RowColumn['kind']): RowColumn {
  return {
    name,
    units: '',
    kind,
    type: 'integer',
    partOf: ({ perStation }, first) => ({ first, perStation, isWithin: kind === 'cell' }),
  };
}

function cellColumns(hasRank: boolean, hasWeight: boolean): Column[] {
  const stored = (name: string, part: keyof CellPositions, units: string): Column => ({
    name,
    units,
    kind: 'cell',
    type: 'number',
    partOf: (rows, start, end) => partToSend(rows[part], start, end),
  });
  const status: Column = {
    name: 'status',
    units: '',
    kind: 'cell',
    type: 'text',
    partOf: (rows, start, end) => ({ codes: partToSend(rows.status, start, end), texts: STATUSES }),
  };
  const weight: Column = { name: 'weight', units: '', kind: 'value', slot: 'weights' };
  return [
    ...(hasRank ? [counter('k', 'cell')] : []),
    stored('latitude', 'latitudes', '°'),
    stored('longitude', 'longitudes', '°'),
    stored('point_grid_distance', 'km', 'km'),
    status,
    ...(hasWeight ? [weight] : []),
  ];
}

function longColumns(values: readonly ValueColumn[]): Column[] {
  const ofVariable = (name: string, part: 'name' | 'units'): Column => {
    const axis = axisOfLabels(
      { name, units: '', role: 'other' },
      values.map(({ quantity }) => quantity[part]),
    );
    return { name, units: '', kind: 'label', axis, isOfVariable: true };
  };
  return [
    ofVariable('variable', 'name'),
    ofVariable('units', 'units'),
    { name: 'value', units: '', kind: 'value', slot: 0, rowUnits: values.map(({ quantity }) => quantity.units) },
  ];
}

/** The contract's own columns keep their names; one from a user's file that would clash gets a number. */
export function schemaOf(parts: Omit<Schema, 'columns'>, hasRank: boolean, hasWeight: boolean): Schema {
  const { layout, stations, labels, values } = parts;
  const position = [
    counter('point', 'station'),
    ofStation('point_latitude', stations.latitudes, '°'),
    ofStation('point_longitude', stations.longitudes, '°'),
  ];
  const cell = cellColumns(hasRank, hasWeight);
  const long = layout === 'long' ? longColumns(values) : undefined;
  const taken = new Set([...position, ...cell, ...(long ?? [])].map(({ name }) => name));
  const ownNames = claimNames(
    stations.columns.map(({ name }) => `point_${name}`),
    taken,
  );
  const own = stations.columns.map((typed, index) => ({
    ...ofStation(ownNames[index], typed.cells),
    typed,
  }));
  const ofLabels = labels.map((axis): Column => ({
    name: claimName(axis.name, taken),
    units: axis.units,
    kind: 'label',
    axis,
  }));
  const wide = ({ name, quantity }: ValueColumn, slot: number): Column => ({
    name: claimName(name, taken),
    units: quantity.units,
    description: quantity.longName,
    kind: 'value',
    slot,
  });
  return { ...parts, columns: [...position, ...own, ...cell, ...ofLabels, ...(long ?? values.map(wide))] };
}

const PAGE_ROWS = 256;

/** Takes the column a page at a time, since rows are mostly read in order. */
function rowReaderOf(column: RowColumn, rows: RowCells): (row: number) => Cell {
  let page: { start: number; cells: ColumnPart } | undefined;
  return (row) => {
    const start = row - (row % PAGE_ROWS);
    if (page?.start !== start)
      page = { start, cells: column.partOf(rows, start, Math.min(rows.status.length, start + PAGE_ROWS)) };
    return cellIn(page.cells, row - start);
  };
}

export function codeIn({ axis, isOfVariable }: LabelColumn, blocks: Blocks, block: number): number {
  return axis.codes[isOfVariable ? leadOf(blocks, block).column : blocks.lines[block]];
}

export function numberIn({ slot }: NumberColumn, blocks: Blocks, block: number, row: number): number {
  const at = slot === 'weights' ? blocks.leads[block] : block * blocks.slots + slot;
  if (blocks.pieceAt[at] < 0) return NaN;
  const { values, weights, placement } = blocks.pieces[blocks.pieceAt[at]];
  return (slot === 'weights' ? weights : values)?.[blocks.placeAt[at] * placement.rows.status.length + row] ?? NaN;
}

/** The column within one block, as a function of the row. */
export function readerOf(column: Column, blocks: Blocks, block: number): (row: number) => Cell {
  if (column.kind === 'value') return (row) => numberIn(column, blocks, block, row);
  if (column.kind !== 'label') return rowReaderOf(column, rowsOf(blocks, block));
  const label = labelOf(column.axis, codeIn(column, blocks, block));
  return () => label;
}

export function isEmpty(cell: Cell): boolean {
  return cell === undefined || cell === '' || Number.isNaN(cell);
}

export function cellText(cell: Cell): string {
  return isEmpty(cell) ? '' : String(cell);
}

/** A table whose rows are held, or made as they are asked for. */
export interface Result {
  readonly schema: Schema;
  readonly batches: () => AsyncIterable<Blocks> | Iterable<Blocks>;
}
