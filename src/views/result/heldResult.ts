import type { LabelInfo } from '../../dataset/labels';
import { Work, type Notice } from '../../io/work';
import type { PickOptions } from '../../options/options';
import type { Blocks } from '../../table/blocks';
import type { Held } from '../../table/held';
import type { Result, Schema } from '../../table/result';
import { TableView, type Row } from '../../table/view';
import { compactColumns, summariseColumns } from './columns';
import { courseOfLabel, courseOfRows, type Course } from '../plot/course';
import { ResultMap } from '../map/resultMap';
import { inOneBuffer } from '../plot/oneBuffer';
import { Picked } from './picked';
import { plotOf } from '../plot/plot';
import { axisOf } from '../plot/plotAxis';
import { scatterOf } from '../plot/scatter';
import type { Sounder } from '../plot/skewT';
import { countValueStatuses, summariseStations, variablesOf, type ResultSummary, type ViewKind } from './summary';
import { scoredSitesOf, tracksOf, type Tracks } from './tracks';
import type { Plot, PlotKind, PlotQuery, Scatter, ScatterQuery } from '../plot/types';

export interface RowRange {
  start: number;
  count: number;
  columns: number[];
}

export interface RowChoice {
  ranges: [first: number, last: number][];
  columns: number[];
}

/** With more stations than this, the map says more than one station's plot. */
const FEW_STATIONS = 50;

/** A finished pick that stays on the engine's thread, while its view asks for a page or a frame at a time. */
export class HeldResult implements Result {
  readonly schema: Schema;
  /** The paths that an export must not overwrite. */
  readonly inputs: readonly string[];
  readonly credits: readonly string[];
  readonly table: TableView;
  readonly map: ResultMap;
  private readonly rowsAre: ResultSummary['rowsAre'];
  private readonly picked: Picked;
  private readonly sound: Sounder;
  private readonly tracks?: Tracks;
  /** The one with the most places first. */
  private readonly courses: Map<PlotKind, Course>;

  /** `picked` has the rows that maps and plots draw, and `shown` those of the table. */
  constructor(
    {
      labels,
      inputs,
      credits,
      sound,
    }: { labels: readonly LabelInfo[]; inputs: readonly string[]; credits: readonly string[]; sound: Sounder },
    picked: Held,
    private readonly shown: Held,
    private readonly options: PickOptions,
  ) {
    const { schema, blocks } = shown;
    this.schema = schema;
    this.inputs = inputs;
    this.credits = credits;
    this.sound = sound;
    this.rowsAre = options.layout === 'stations' ? 'times' : options.layout === 'scores' ? 'scores' : 'picks';
    // A row of times is no station's, so the filter must not match it by the first one's name.
    const stations = this.rowsAre === 'times' ? { ...schema.stations, count: 0, columns: [] } : schema.stations;
    this.table = new TableView({ ...schema, stations }, blocks);
    this.picked = new Picked(picked.schema, options, picked.blocks, labels);
    this.map = new ResultMap(this.picked);
    this.tracks = options.at ? tracksOf(picked.schema.stations) : undefined;
    this.courses = new Map(this.findCourses());
  }

  readonly batches = (): Blocks[] => [this.shown.blocks];

  async plot(query: PlotQuery, work = new Work()): Promise<Plot> {
    return inOneBuffer(await plotOf(this.picked, this.courses.get(query.kind), query, work, this.sound));
  }

  scatter(query: ScatterQuery): Scatter {
    return scatterOf(this.picked, query);
  }

  /** A row's point is one of the station file's, as maps and plots know them, or -1 where it is of no one station. */
  page(start: number, count: number, columns: readonly number[]): Row[] {
    const rows = this.table.page(start, count, columns);
    if (this.rowsAre === 'picks') return rows;
    const firsts = this.rowsAre === 'scores' ? scoredSitesOf(this.picked.schema.stations).firsts : [];
    return rows.map(({ point, cells }) => ({ point: firsts[point] ?? -1, cells }));
  }

  /** The table's row for a station in one of the picked blocks, or -1. */
  findRow(point: number, block: number): number {
    if (this.rowsAre === 'picks') return this.table.find(point, block);
    const { schema, blocks } = this.picked;
    const lineCount = ({ labels }: Schema): number => labels[0]?.codes.length ?? 1;
    // The scores have a line for each variable at each picked line.
    const perLine = lineCount(this.schema) / lineCount(schema);
    const own = this.shown.blocks.lines.findIndex((line) => Math.floor(line / perLine) === blocks.lines[block]);
    if (own < 0) return -1;
    if (this.rowsAre === 'scores') return this.table.find(scoredSitesOf(schema.stations).siteOf[point], own);
    return this.table.find(0, own);
  }

  summary(notices: Notice[]): ResultSummary {
    const { picked, table, shown, options, rowsAre } = this;
    const columns = summariseColumns(shown, table, picked);
    const stations = summariseStations(picked, this.tracks);
    return {
      columns,
      compactColumns: compactColumns(shown.schema, columns, options),
      rowCount: table.totalRows,
      rowsAre,
      ...stations,
      valueStatuses: countValueStatuses(rowsAre === 'scores' ? picked.blocks : shown.blocks),
      notices,
      credits: this.credits,
      variables: variablesOf(picked),
      plots: this.plotsFor(stations.lineCount),
    };
  }

  private findCourses(): [PlotKind, Course][] {
    const { picked, tracks } = this;
    const ofLabels = (tracks ? (['sounding'] as const) : (['series', 'sounding'] as const))
      .flatMap((kind) => {
        const axis = axisOf(picked, kind);
        return axis ? { kind, axis } : [];
      })
      .sort((a, b) => b.axis.count - a.axis.count)
      .map(({ kind, axis }): [PlotKind, Course] => [kind, courseOfLabel(picked, axis)]);
    return tracks && picked.schema.stations.count > 1
      ? [['series', courseOfRows(picked, tracks)], ...ofLabels]
      : ofLabels;
  }

  private plotsFor(lineCount: number): ViewKind[] {
    const lines = [...this.courses.keys()];
    const scatter = this.picked.observations.size > 0 ? (['scatter'] as const) : [];
    if (this.rowsAre === 'scores') return [...scatter, 'map', ...lines];
    return lineCount > FEW_STATIONS && scatter.length === 0 ? ['map', ...lines] : [...lines, 'map', ...scatter];
  }
}
