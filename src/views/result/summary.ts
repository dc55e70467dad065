import { distinct, memo, sequence } from '../../collections';
import type { Notice } from '../../io/work';
import { countStatuses, STATUS, type RowCells, type Status } from '../../pick/status';
import { leadOf, type Blocks } from '../../table/blocks';
import type { ColumnSummary } from './columns';
import { stationName, type Picked } from './picked';
import { scoredSitesOf, type Tracks } from './tracks';
import type { PlotKind } from '../plot/types';

export type ViewKind = PlotKind | 'map' | 'scatter';
const VALUE_STATUSES = ['partial', 'below_ground', 'no_time'] as const;
export type ValueStatus = (typeof VALUE_STATUSES)[number];

export interface ResultSummary {
  columns: ColumnSummary[];
  /** The columns of the compact table, which puts the values in view and leaves out the fine print. */
  compactColumns: number[];
  rowCount: number;
  /** What the table has a row for. Only the first are the picked rows. */
  rowsAre: 'picks' | 'times' | 'scores';
  /** The rows of the station file. */
  pointCount: number;
  /** Where each row has its own time, a station counts once however often it is listed. */
  stationCount: number;
  /** Whether they are the positions of a track or of samples. */
  areMoving: boolean;
  statuses: Record<Status, number>;
  /** How many rows have each; for scores, how many of the rows that were scored. */
  valueStatuses: Record<ValueStatus, number>;
  notices: Notice[];
  /** Whose data it is, where that is known. */
  credits: readonly string[];
  /** The value columns that can be drawn. */
  variables: { column: number; name: string; units: string; isError: boolean; isOfAir: boolean; hasField: boolean }[];
  /** The plots that the result has the labels for, the one that suits it best first. */
  plots: ViewKind[];
  /** The stations that the plots start with, and how many they could draw. */
  firstPoints: number[];
  lineCount: number;
  /** Where the table is no handy way to choose a station, and there are not too many for a list. */
  stationChoices: { point: number; name: string }[];
}

/** With no selection, this many stations are all drawn. */
const FEW_STATIONS = 5;
const MOST_CHOICES = 200;

export function countValueStatuses({ marked }: Blocks): ResultSummary['valueStatuses'] {
  const counts = { partial: 0, below_ground: 0, no_time: 0 };
  const known = new Map<RowCells, number[]>();
  const countIn = ({ status }: RowCells): number[] =>
    VALUE_STATUSES.map((name) => status.reduce((count, own) => count + Number(own === STATUS[name]), 0));
  for (const rows of marked.values())
    memo(known, rows, () => countIn(rows)).forEach((count, index) => (counts[VALUE_STATUSES[index]] += count));
  return counts;
}

export function variablesOf(picked: Picked): ResultSummary['variables'] {
  return [...picked.byColumn]
    .sort(([a], [b]) => a - b)
    .map(([column, items]) => {
      const { name, quantity } = picked.values[column];
      const isError = picked.pieceOf(items[0]).array.observed !== undefined;
      return {
        column,
        name,
        units: quantity.units,
        isError,
        isOfAir: quantity.meaning.levels !== undefined,
        hasField: !isError && !picked.options.at,
      };
    });
}

type OfStations =
  'pointCount' | 'stationCount' | 'areMoving' | 'statuses' | 'firstPoints' | 'lineCount' | 'stationChoices';

export function summariseStations(picked: Picked, tracks: Tracks | undefined): Pick<ResultSummary, OfStations> {
  const {
    schema: { stations },
    blocks,
    options,
  } = picked;
  const sites = tracks && scoredSitesOf(stations).firsts;
  const ofSites = (rows: RowCells): RowCells =>
    sites
      ? { ...rows, perStation: 1, status: Uint8Array.from(sites, (point) => rows.status[point * rows.perStation]) }
      : rows;
  const lines = tracks ? tracks.starts.subarray(0, -1).map((start) => tracks.order[start]) : sequence(stations.count);
  const { status, perStation } = leadOf(blocks, 0).placement.rows;
  const drawn = [...picked.byColumn.keys()].filter((column) => !picked.isCount(column));
  const hasChoices = (tracks || options.layout === 'stations') && lines.length > 1 && lines.length <= MOST_CHOICES;
  return {
    pointCount: stations.count,
    stationCount: sites?.length ?? stations.count,
    areMoving: tracks !== undefined && tracks.kind !== 'sites',
    statuses: countStatuses(distinct(blocks.pieces.map(({ placement }) => placement.rows)).map(ofSites)),
    firstPoints:
      lines.length <= FEW_STATIONS && drawn.length === 1
        ? [...lines]
        : [lines.find((point) => status[point * perStation] === STATUS.ok) ?? 0],
    lineCount: lines.length,
    stationChoices: hasChoices ? Array.from(lines, (point) => ({ point, name: stationName(stations, point) })) : [],
  };
}
