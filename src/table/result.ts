import { claimName } from '../collections';
import { axisOfLabels, labelOf, type Axis } from '../dataset/axis';
import type { Label } from '../dataset/labels';
import type { Quantity } from '../dataset/quantity';
import type { Layout } from '../options/options';
import { STATUSES, type RowCells } from '../pick/status';
import type { Stations } from '../stations/stations';
import { leadOf, type Blocks } from './blocks';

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

/** Its content depends on the station, or on the station's cell. NaN and undefined are empty. */
export interface RowColumn extends Heading {
  readonly kind: 'station' | 'cell';
  on(rows: RowCells): Float64Array | ((row: number) => Cell);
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
}

export type Column = RowColumn | LabelColumn | NumberColumn;

export interface Schema {
  readonly layout: Layout;
  readonly stations: Stations;
  /** With a code for each line. */
  readonly labels: readonly Axis[];
  readonly values: readonly ValueColumn[];
  /** Those of the stations and the cells, any weights, the labels, and the values. */
  readonly columns: readonly Column[];
}

function ofStation(name: string, cells: Float64Array | ((point: number) => Cell), units = ''): RowColumn {
  const cellOf = asReader(cells);
  return {
    name,
    units,
    kind: 'station',
    on: ({ perStation }) => (perStation === 1 ? cells : (row) => cellOf(Math.floor(row / perStation))),
  };
}

function cellColumns(hasRank: boolean, hasWeight: boolean): Column[] {
  const ofCell = (name: string, on: RowColumn['on'], units = ''): Column => ({ name, units, kind: 'cell', on });
  const rank = ofCell('k', (rows) => (row) => row % rows.perStation);
  const weight: Column = { name: 'weight', units: '', kind: 'value', slot: 'weights' };
  return [
    ...(hasRank ? [rank] : []),
    ofCell('latitude', (rows) => rows.latitudes, '°'),
    ofCell('longitude', (rows) => rows.longitudes, '°'),
    ofCell('point_grid_distance', (rows) => rows.km, 'km'),
    ofCell('status', (rows) => (row) => STATUSES[rows.status[row]]),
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
    { name: 'value', units: '', kind: 'value', slot: 0 },
  ];
}

/** The contract's own columns keep their names; one from a user's file that would clash gets a number. */
export function schemaOf(parts: Omit<Schema, 'columns'>, hasRank: boolean, hasWeight: boolean): Schema {
  const { layout, stations, labels, values } = parts;
  const position = [
    ofStation('point', (point) => point),
    ofStation('point_latitude', stations.latitudes, '°'),
    ofStation('point_longitude', stations.longitudes, '°'),
  ];
  const cell = cellColumns(hasRank, hasWeight);
  const long = layout === 'long' ? longColumns(values) : undefined;
  const taken = new Set([...position, ...cell, ...(long ?? [])].map(({ name }) => name));
  const own = stations.columns.map((column) => ofStation(claimName(`point_${column.name}`, taken), column.at));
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

function asReader(cells: ReturnType<RowColumn['on']>): (row: number) => Cell {
  return typeof cells === 'function' ? cells : (row) => cells[row];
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
  if (column.kind !== 'label') return asReader(column.on(leadOf(blocks, block).placement.rows));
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
