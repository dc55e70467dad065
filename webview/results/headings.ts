import { STATUSES } from '../../src/pick/status';
import type { ColumnSummary } from '../../src/views/result/columns';
import type { ResultSummary } from '../../src/views/result/summary';
import { prettyUnits } from '../../src/views/words';

const CHARACTER_PIXELS = 7.6;
const PADDING_PIXELS = 20;
const MOST_PIXELS = 360;
const SORT_MARK = ' ↑';

export interface Heading {
  units: string;
  /** What is wrong with the column's station, which no row can say where the stations are columns. */
  problem: string;
}

export function headingOf({ units, station, hasDates }: ColumnSummary): Heading {
  const bare = hasDates ? 'UTC' : units.replace(/^\((.*)\)$/, '$1');
  return {
    units: bare && bare !== '°' ? ` (${prettyUnits(bare)})` : '',
    problem: station && station.status !== 'ok' ? ` ${station.status}` : '',
  };
}

/** Headings and statuses are bold, and their letters differ too much in width to be counted. */
export function widthsOf(columns: ColumnSummary[], { statuses, valueStatuses }: ResultSummary): number[] {
  const context = document.createElement('canvas').getContext('2d') as CanvasRenderingContext2D;
  const { fontSize, fontFamily } = getComputedStyle(document.body);
  const measure = (text: string, weight = 600): number => {
    context.font = `${weight} ${fontSize} ${fontFamily}`;
    return context.measureText(text).width;
  };
  const counts = { ...statuses, ...valueStatuses };
  const present = STATUSES.filter((status) => counts[status] > 0);
  return columns.map((column) => {
    const { units, problem } = headingOf(column);
    const heading = measure(column.heading + problem + SORT_MARK) + measure(units, 400);
    const ofStatuses = column.name === 'status' ? present.map((status) => measure(status)) : [];
    const widest = Math.max(heading, column.characters * CHARACTER_PIXELS, ...ofStatuses);
    return Math.min(MOST_PIXELS, Math.ceil(widest) + PADDING_PIXELS);
  });
}
