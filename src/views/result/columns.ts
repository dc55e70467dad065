import { distinct } from '../../collections';
import { labelOf } from '../../dataset/axis';
import { splitObserved } from '../../options/checkSteps';
import type { PickOptions } from '../../options/options';
import { STATUSES, type Status } from '../../pick/status';
import { findColumn } from '../../stations/columns';
import { idColumn } from '../../stations/ids';
import type { Blocks } from '../../table/blocks';
import type { Held } from '../../table/held';
import { cellText, codeIn, type Cell, type Column, type LabelColumn, type Schema } from '../../table/result';
import type { TableView } from '../../table/view';
import { digitsFor, inDigits, type Digits } from './digits';
import { headingsOf } from './headings';
import { nameColumn, stationName, type Picked } from './picked';
import { dateText } from '../words';

export interface ColumnSummary extends Pick<Column, 'name' | 'units' | 'description'> {
  /** In plain words. */
  heading: string;
  /** Set where its cells are numbers, or dates in UTC. Other text is shown as it is. */
  digits?: Digits;
  hasDates?: boolean;
  /** About the length of its longest cell. */
  characters: number;
  isNumeric: boolean;
  /** Set where it is the same in every row. */
  constant?: string;
  /** Set where it is one station's. */
  station?: { point: number; name: string; status: Status };
}

const SAMPLED_ROWS = 200;
const FEW_VALUES = 4;

/** A cell's text as the table shows it. */
export function shownText(text: string, { digits, hasDates }: Pick<ColumnSummary, 'digits' | 'hasDates'>): string {
  if (hasDates) return dateText(text, '');
  return digits && text !== '' && !Number.isNaN(Number(text)) ? inDigits(Number(text), digits) : text;
}

/** A position needs more digits than a value, and a distance fewer. */
function digitsOf(column: Column, cells: Cell[], isMixed: boolean): Digits | undefined {
  const numbers = cells.filter((cell) => typeof cell === 'number');
  if (column.kind === 'value') return digitsFor(numbers, 4, !isMixed || column.slot === 'weights');
  if (numbers.length === 0) return undefined;
  if (column.kind === 'label') return digitsFor(numbers, 6, false);
  return digitsFor(numbers, column.units === 'km' ? 3 : 6);
}

/** The column's distinct labels, as many as are sampled. */
function firstLabels(column: LabelColumn, blocks: Blocks): string[] {
  const codes = new Set<number>();
  for (let block = 0; block < blocks.count && codes.size < SAMPLED_ROWS; block++)
    codes.add(codeIn(column, blocks, block));
  return [...codes].map((code) => cellText(labelOf(column.axis, code)));
}

export function summariseColumns({ schema, blocks }: Held, table: TableView, picked: Picked): ColumnSummary[] {
  const { columns, stations, values } = schema;
  const all = [...columns.keys()];
  const places = distinct(
    Array.from({ length: SAMPLED_ROWS }, (_, i) => Math.round((i * (table.totalRows - 1)) / (SAMPLED_ROWS - 1))),
  );
  const sample = places.flatMap((place) => table.cells(place, 1, all)).map(({ cells }) => cells);
  const grids = distinct(picked.blocks.pieces.map(({ placement }) => placement.rows));
  const statusOf = (point: number): Status =>
    STATUSES[grids.reduce((worst, { status, perStation }) => Math.max(worst, status[point * perStation]), 0)];
  const stationOf = (column: Column): ColumnSummary['station'] => {
    if (picked.options.layout !== 'stations' || column.kind !== 'value') return undefined;
    const point = Math.floor((Number(column.slot) * stations.count) / values.length);
    return { point, name: stationName(stations, point), status: statusOf(point) };
  };
  const headings = headingsOf(columns);
  const isMixed = schema.layout === 'long' && values.length > 1;
  return columns.map((column, index) => {
    const { name, units, description, kind } = column;
    const labels = column.kind === 'label' ? firstLabels(column, blocks) : [];
    const own = sample.map((cells) => cells[index]);
    const look = {
      digits: digitsOf(column, own, isMixed),
      hasDates: column.kind === 'label' && labels.some((label) => dateText(label) !== label),
    };
    const longest = [...labels, ...own.map(cellText)].reduce(
      (most, text) => Math.max(most, shownText(text, look).length),
      0,
    );
    return {
      name,
      units,
      description,
      heading: headings[index],
      ...look,
      // The sample may miss a value column's longest number, or all of its numbers.
      characters: kind === 'value' ? Math.max(longest + 2, 9) : longest,
      isNumeric: kind === 'value' || sample.some((cells) => typeof cells[index] === 'number'),
      constant: labels.length === 1 ? labels[0] : undefined,
      station: stationOf(column),
    };
  });
}

/** What tells a row's station, and with `at` its time. */
function identityOf({ stations }: Schema, ofStations: number[], { at, observed = [], layout }: PickOptions): number[] {
  if (stations.columns.length === 0 || ofStations.length === 0) return ofStations;
  const own = ofStations.slice(-stations.columns.length);
  const named = (name: string): number[] => {
    const column = findColumn(stations, name.trim());
    return column ? [own[stations.columns.indexOf(column)]] : [];
  };
  const names = [own[0], own[stations.columns.indexOf(nameColumn(stations))]];
  if (layout === 'scores') return distinct(names);
  const times = at ? [at, ...at.split(',')].flatMap(named) : [];
  const position = at && !idColumn(stations) ? ofStations.slice(1, 3) : [];
  return distinct([...names, ...times, ...position, ...observed.flatMap((term) => named(splitObserved(term).column))]);
}

export function compactColumns(schema: Schema, summaries: ColumnSummary[], options: PickOptions): number[] {
  const { columns } = schema;
  const ofCell = (...names: string[]): number[] =>
    names
      .map((name) => columns.findIndex((column) => column.kind === 'cell' && column.name === name))
      .filter((index) => index >= 0);
  const ofKind = (kind: Column['kind']): number[] =>
    [...columns.keys()].filter((index) => columns[index].kind === kind && summaries[index].constant === undefined);
  const [status, rank, own] = [ofCell('status'), ofCell('k'), ofKind('value')];
  const cell = ofCell('point_grid_distance', ...(rank.length > 0 ? ['latitude', 'longitude'] : []));
  // Behind many values a status would be out of sight.
  const values = own.length > FEW_VALUES ? [...status, ...own] : [...own, ...status];
  return distinct([...identityOf(schema, ofKind('station'), options), ...ofKind('label'), ...rank, ...values, ...cell]);
}
