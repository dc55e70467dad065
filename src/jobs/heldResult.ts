import { distinct } from '../collections';
import type { Dataset } from '../dataset/dataset';
import type { Notice } from '../io/work';
import type { PickOptions } from '../pick/options';
import type { PickedBlock } from '../pick/pick';
import { cellText, countStatuses, readerOf, type Column, type Schema, type Status } from '../table/result';
import { TableView } from '../table/view';
import { ResultMap } from '../views/map/resultMap';
import { nameColumn, Picked } from '../views/picked';
import { axisOf } from '../views/plot';
import type { PlotKind } from '../views/types';

export interface ColumnSummary extends Pick<Column, 'name' | 'units' | 'description'> {
  /** About the length of its longest cell. */
  characters: number;
  isNumeric: boolean;

  /** Set where it is the same in every row. */
  constant?: string;
}

export interface ResultSummary {
  columns: ColumnSummary[];
  /** The columns of the compact table, which puts the values in view and leaves out the fine print. */
  compactColumns: number[];
  rowCount: number;
  stationCount: number;
  statuses: Record<Status, number>;
  notices: Notice[];
  /** The value columns that can be drawn. */
  variables: { column: number; name: string; units: string }[];
  /** The plots that the result has the labels for, the one that suits it best first. */
  plots: (PlotKind | 'map')[];
  /** The station that the plots start with. */
  firstPoint: number;
}

const SAMPLED_ROWS = 200;
const FEW_VALUES = 4;
/** With more stations than this, the map says more than one station's plot. */
const FEW_STATIONS = 50;

/** A finished pick that stays on the engine's thread, while its view asks for a page or a frame at a time. */
export class HeldResult {
  readonly table: TableView;
  readonly picked: Picked;
  readonly map: ResultMap;

  constructor(
    readonly schema: Schema,
    readonly blocks: readonly PickedBlock[],
    options: PickOptions,
    datasets: readonly Dataset[],
    /** The paths that an export must not overwrite. */
    readonly inputs: string[],
  ) {
    this.table = new TableView(schema, blocks);
    this.picked = new Picked(
      schema,
      options,
      blocks,
      datasets.flatMap(({ labels }) => labels),
    );
    this.map = new ResultMap(this.picked);
  }

  summary(notices: Notice[]): ResultSummary {
    const { schema, blocks, picked, table } = this;
    const [series, sounding] = (['series', 'sounding'] as const).map((kind) => ({
      kind,
      count: axisOf(picked, kind)?.count ?? 0,
    }));
    const plots = [series, sounding]
      .filter(({ count }) => count > 0)
      .sort((a, b) => b.count - a.count)
      .map(({ kind }) => kind);
    const { rows } = blocks[0];
    const columns = this.summariseColumns();
    return {
      columns,
      compactColumns: this.compactColumns(columns),
      rowCount: table.totalRows,
      stationCount: schema.stations.count,
      statuses: countStatuses(distinct(blocks.map((block) => block.rows))),
      notices,
      variables: [...picked.byColumn.keys()]
        .sort((a, b) => a - b)
        .map((column) => ({ column, name: schema.values[column].name, units: schema.values[column].units })),
      plots: schema.stations.count > FEW_STATIONS ? ['map', ...plots] : [...plots, 'map'],
      firstPoint: Math.floor(Math.max(0, rows.status.indexOf(0)) / rows.perStation),
    };
  }

  private compactColumns(summaries: ColumnSummary[]): number[] {
    const { columns, stations } = this.schema;
    const named = (...names: string[]): number[] =>
      names.map((name) => columns.findIndex((column) => column.name === name)).filter((index) => index >= 0);
    const ofKind = (kind: Column['kind']): number[] =>
      [...columns.keys()].filter((index) => columns[index].kind === kind && summaries[index].constant === undefined);
    const own = ofKind('station').slice(-stations.columns.length);
    const identity =
      stations.columns.length === 0
        ? ofKind('station')
        : distinct([own[0], own[stations.columns.indexOf(nameColumn(stations))]]);
    const [status, cell] = [
      named('status'),
      named('point_grid_distance', ...(named('k').length > 0 ? ['latitude', 'longitude'] : [])),
    ];
    // Behind many values a status would be out of sight.
    const values =
      ofKind('value').length > FEW_VALUES ? [...status, ...ofKind('value')] : [...ofKind('value'), ...status];
    return distinct([...identity, ...ofKind('label'), ...named('k'), ...values, ...cell]);
  }

  private summariseColumns(): ColumnSummary[] {
    const { schema, blocks, table } = this;
    const all = [...schema.columns.keys()];
    const places = distinct(
      Array.from({ length: SAMPLED_ROWS }, (_, i) => Math.round((i * (table.totalRows - 1)) / (SAMPLED_ROWS - 1))),
    );
    const sample = places.flatMap((place) => table.cells(place, 1, all)).map(({ cells }) => cells);
    return schema.columns.map((column, index) => {
      const { name, units, description, kind } = column;
      const labels = kind === 'label' ? distinct(blocks.map((block) => cellText(readerOf(column, block)(0)))) : [];
      const longest = [...labels.slice(0, SAMPLED_ROWS), ...sample.map((cells) => cellText(cells[index]))].reduce(
        (most, { length }) => Math.max(most, length),
        0,
      );
      const constant = labels.length === 1 ? labels[0] : undefined;
      return {
        name,
        units,
        description,
        // The sample may miss a value column's longest number, or all of its numbers.
        characters: kind === 'value' ? Math.max(longest + 1, 10) : name === 'status' ? 7 : longest,
        isNumeric: kind === 'value' || sample.some((cells) => typeof cells[index] === 'number'),

        constant,
      };
    });
  }
}
