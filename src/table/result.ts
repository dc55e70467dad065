import { claimName } from '../collections';
import type { Nature } from '../dataset/dataset';
import type { Label, LabelInfo, Labels } from '../dataset/labels';
import type { Stations } from '../stations/stations';

/** In order of how much is wrong. */
export const STATUSES = ['ok', 'outside', 'too_far', 'invalid'] as const;
export type Status = (typeof STATUSES)[number];
export const STATUS: Record<Status, number> = { ok: 0, outside: 1, too_far: 2, invalid: 3 };

/** The cell of each row of a block: `perStation` rows for the first station, then for the next. NaN is empty. */
export interface RowCells {
  readonly perStation: number;
  readonly status: Uint8Array;
  readonly latitudes: Float64Array;
  readonly longitudes: Float64Array;
  readonly km: Float64Array;
}

/** The rows of all stations at one set of labels. Blocks on one grid share their `rows`, so a row costs only its values. */
export interface Block {
  readonly labels: Labels;
  readonly rows: RowCells;
  readonly weights?: Float64Array;
  /** By index in `Schema.values`. In the long layout there is one. */
  readonly values: Map<number, Float64Array>;
}

export interface ValueColumn {
  /** Distinct among the values. */
  name: string;
  /** What the long layout calls it. */
  variable: string;
  longName: string;
  units: string;
  nature: Nature;
}

export type Cell = Label | undefined;

export interface Column {
  readonly name: string;
  readonly units: string;
  readonly description?: string;
  /** What its content depends on: the station, the station's cell on the block's grid, the block alone, or all. */
  readonly kind: 'station' | 'cell' | 'label' | 'value';
  /** The column within one block: one cell for all its rows, a number for each, or a function of the row. NaN and undefined are empty. */
  within(block: Block): Cell | Float64Array | ((row: number) => Cell);
}

export interface Schema {
  readonly layout: 'wide' | 'long';
  readonly stations: Stations;
  readonly labels: readonly LabelInfo[];
  readonly values: readonly ValueColumn[];
  readonly columns: readonly Column[];
}

/** The contract's own columns keep their names; one from a user's file that would clash gets a number. */
export function columnsOf({
  layout,
  stations,
  labels,
  values,
  hasRank,
  hasWeight,
}: Omit<Schema, 'columns'> & { hasRank: boolean; hasWeight: boolean }): Column[] {
  const ofStation = (name: string, cells: Float64Array | ((point: number) => Cell), units = ''): Column => ({
    name,
    units,
    kind: 'station',
    within: ({ rows: { perStation } }) => {
      const cellOf = asReader(cells);
      return perStation === 1 ? cells : (row) => cellOf(Math.floor(row / perStation));
    },
  });
  const ofCell = (name: string, within: Column['within'], units = ''): Column => ({
    name,
    units,
    kind: 'cell',
    within,
  });
  const onlyValue = (block: Block): ValueColumn => values[[...block.values.keys()][0]];

  const position = [
    ofStation('point', (point) => point),
    ofStation('point_latitude', stations.latitudes, '°'),
    ofStation('point_longitude', stations.longitudes, '°'),
  ];
  const cell: Column[] = [
    ...(hasRank
      ? [
          ofCell(
            'k',
            ({ rows }) =>
              (row) =>
                row % rows.perStation,
          ),
        ]
      : []),
    ofCell('latitude', ({ rows }) => rows.latitudes, '°'),
    ofCell('longitude', ({ rows }) => rows.longitudes, '°'),
    ofCell('point_grid_distance', ({ rows }) => rows.km, 'km'),
    ofCell(
      'status',
      ({ rows }) =>
        (row) =>
          STATUSES[rows.status[row]],
    ),
    ...(hasWeight
      ? [{ name: 'weight', units: '', kind: 'value', within: ({ weights }) => weights } satisfies Column]
      : []),
  ];
  const long: Column[] = [
    { name: 'variable', units: '', kind: 'label', within: (block) => onlyValue(block).variable },
    { name: 'units', units: '', kind: 'label', within: (block) => onlyValue(block).units },
    { name: 'value', units: '', kind: 'value', within: (block) => [...block.values.values()][0] },
  ];
  const taken = new Set([...position, ...cell, ...(layout === 'long' ? long : [])].map(({ name }) => name));
  const own = stations.columns.map((column) => ofStation(claimName(`point_${column.name}`, taken), column.at));
  const ofLabels = labels.map(({ name, units }): Column => ({
    name: claimName(name, taken),
    units,
    kind: 'label',
    within: (block) => block.labels[name],
  }));
  const wide = (): Column[] =>
    values.map(({ name, units, longName }, index) => ({
      name: claimName(name, taken),
      units,
      description: longName,
      kind: 'value',
      within: (block) => block.values.get(index),
    }));
  return [...position, ...own, ...cell, ...ofLabels, ...(layout === 'long' ? long : wide())];
}

function asReader(within: ReturnType<Column['within']>): (row: number) => Cell {
  return typeof within === 'function' ? within : within instanceof Float64Array ? (row) => within[row] : () => within;
}

/** The column as a function of the row. */
export function readerOf(column: Column, block: Block): (row: number) => Cell {
  return asReader(column.within(block));
}

export function isEmpty(cell: Cell): boolean {
  return cell === undefined || cell === '' || Number.isNaN(cell);
}

export function cellText(cell: Cell): string {
  return isEmpty(cell) ? '' : String(cell);
}

/** The worst status of each station's nearest cell, over all the grids. */
function worstStatuses(grids: Iterable<RowCells>): Uint8Array {
  let worst = new Uint8Array(0);
  for (const { status, perStation } of grids) {
    if (worst.length === 0) worst = new Uint8Array(status.length / perStation);
    for (let point = 0; point < worst.length; point++)
      worst[point] = Math.max(worst[point], status[point * perStation]);
  }
  return worst;
}

export function countStatuses(grids: Iterable<RowCells>): Record<Status, number> {
  const counts = [0, 0, 0, 0];
  const worst = worstStatuses(grids);
  for (let point = 0; point < worst.length; point++) counts[worst[point]]++;
  return { ok: counts[0], outside: counts[1], too_far: counts[2], invalid: counts[3] };
}
