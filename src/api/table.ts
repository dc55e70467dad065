import type { Notice } from '../io/work';
import { withFlags } from '../options/remedy';
import { isEmpty, type Cell } from '../table/result';
import type { Table } from './types';

/** Rows are made in parts of about this size, so that the caller's thread is never held for long. */
const CELLS_AT_A_TIME = 50_000;

export function rowsAtATime(columnCount: number): number {
  return Math.ceil(CELLS_AT_A_TIME / columnCount);
}

export function rowOf(cells: readonly Cell[]): Table['rows'][number] {
  return cells.map((cell) => (isEmpty(cell) ? null : (cell ?? null)));
}

export function columnsOf(columns: Readonly<Table['columns']>): Table['columns'] {
  return columns.map(({ name, units }) => ({ name, units }));
}

/** A program names options as the command line does. */
export function verdictOf(notices: readonly Notice[]): Pick<Table, 'warnings' | 'isComplete'> {
  return { warnings: notices.map(withFlags), isComplete: !notices.some(({ incomplete }) => incomplete) };
}
