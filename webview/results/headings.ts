import { STATUSES } from '../../src/pick/status';
import type { ColumnSummary } from '../../src/views/result/columns';
import type { ResultSummary } from '../../src/views/result/summary';
import { prettyUnits } from '../../src/views/words';
import { pageFont, textWidth } from '../shared/canvas';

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
  const [plain, bold] = [400, 600].map(pageFont);
  const counts = { ...statuses, ...valueStatuses };
  const present = STATUSES.filter((status) => counts[status] > 0);
  return columns.map((column) => {
    const { units, problem } = headingOf(column);
    const heading = textWidth(column.heading + problem + SORT_MARK, bold) + textWidth(units, plain);
    const ofStatuses = column.name === 'status' ? present.map((status) => textWidth(status, bold)) : [];
    const widest = Math.max(heading, column.characters * CHARACTER_PIXELS, ...ofStatuses);
    return Math.min(MOST_PIXELS, Math.ceil(widest) + PADDING_PIXELS);
  });
}
