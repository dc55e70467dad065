import { distinct } from '../collections';
import { labelOf } from '../dataset/axis';
import type { LabelInfo } from '../dataset/labels';
import type { Notice } from '../io/work';
import type { PickOptions } from '../options/options';
import { countStatuses, type Status } from '../pick/status';
import { leadOf, type Blocks } from '../table/blocks';
import type { Held } from '../table/held';
import { cellText, codeIn, type Column, type LabelColumn, type Result, type Schema } from '../table/result';
import { TableView } from '../table/view';
import { ResultMap } from './map/resultMap';
import { nameColumn, Picked } from './picked';
import { plotOf } from './plot';
import { axisOf, type PlotAxis } from './plotAxis';
import type { Plot, PlotKind, PlotQuery } from './types';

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
export class HeldResult implements Result {
  readonly schema: Schema;
  /** The paths that an export must not overwrite. */
  readonly inputs: readonly string[];
  readonly table: TableView;
  readonly map: ResultMap;
  private readonly blocks: Blocks;
  private readonly picked: Picked;
  private readonly axes: Record<PlotKind, PlotAxis | undefined>;

  constructor(
    { labels, inputs }: { labels: readonly LabelInfo[]; inputs: readonly string[] },
    picked: Held,
    { schema, blocks }: Held,
    options: PickOptions,
  ) {
    this.blocks = blocks;
    this.schema = schema;
    this.inputs = inputs;
    this.table = new TableView(schema, blocks);
    this.picked = new Picked(picked.schema, options, picked.blocks, labels);
    this.map = new ResultMap(this.picked);
    this.axes = { series: axisOf(this.picked, 'series'), sounding: axisOf(this.picked, 'sounding') };
  }

  readonly batches = (): Blocks[] => [this.blocks];

  plot(query: PlotQuery): Plot {
    return plotOf(this.picked, this.axes[query.kind], query);
  }

  summary(notices: Notice[]): ResultSummary {
    const { picked, table } = this;
    const { schema, blocks } = picked;
    const [series, sounding] = (['series', 'sounding'] as const).map((kind) => ({
      kind,
      count: this.axes[kind]?.count ?? 0,
    }));
    const plots = [series, sounding]
      .filter(({ count }) => count > 0)
      .sort((a, b) => b.count - a.count)
      .map(({ kind }) => kind);
    const { rows } = leadOf(blocks, 0).placement;
    const columns = this.summariseColumns();
    return {
      columns,
      compactColumns: this.compactColumns(columns),
      rowCount: table.totalRows,
      stationCount: schema.stations.count,
      statuses: countStatuses(distinct(blocks.pieces.map(({ placement }) => placement.rows))),
      notices,
      variables: [...picked.byColumn.keys()]
        .sort((a, b) => a - b)
        .map((column) => ({ column, name: schema.values[column].name, units: schema.values[column].quantity.units })),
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

  /** The column's distinct labels, as many as are sampled. */
  private firstLabels(column: LabelColumn): string[] {
    const codes = new Set<number>();
    for (let block = 0; block < this.blocks.count && codes.size < SAMPLED_ROWS; block++)
      codes.add(codeIn(column, this.blocks, block));
    return [...codes].map((code) => cellText(labelOf(column.axis, code)));
  }

  private summariseColumns(): ColumnSummary[] {
    const { schema, table } = this;
    const all = [...schema.columns.keys()];
    const places = distinct(
      Array.from({ length: SAMPLED_ROWS }, (_, i) => Math.round((i * (table.totalRows - 1)) / (SAMPLED_ROWS - 1))),
    );
    const sample = places.flatMap((place) => table.cells(place, 1, all)).map(({ cells }) => cells);
    return schema.columns.map((column, index) => {
      const { name, units, description, kind } = column;
      const labels = column.kind === 'label' ? this.firstLabels(column) : [];
      const longest = [...labels, ...sample.map((cells) => cellText(cells[index]))].reduce(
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
