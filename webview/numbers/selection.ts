import type { Area } from '../../src/views/numbers/types';

export interface CellPlace {
  row: number;
  column: number;
}

/** A rectangle of cells, from where it was begun to the cell that has the focus. */
export interface CellSelection {
  anchor: CellPlace;
  focus: CellPlace;
  /** It was chosen from outside the table, which then shows the cell in its middle. */
  isJump?: boolean;
}

export function selectCell(cell: CellPlace): CellSelection {
  return { anchor: cell, focus: cell };
}

export function areaOf({ anchor, focus }: CellSelection): Area {
  return {
    rows: [Math.min(anchor.row, focus.row), Math.max(anchor.row, focus.row)],
    columns: [Math.min(anchor.column, focus.column), Math.max(anchor.column, focus.column)],
  };
}

export function holds({ rows, columns }: Area, { row, column }: CellPlace): boolean {
  return row >= rows[0] && row <= rows[1] && column >= columns[0] && column <= columns[1];
}

/** Where a key leads, as in a spreadsheet. `last` is the last cell, and `page` how many rows and columns are in view. */
export function afterKey(
  event: KeyboardEvent,
  from: CellPlace,
  last: CellPlace,
  page: CellPlace,
): CellPlace | undefined {
  const isFar = event.ctrlKey || event.metaKey;
  const stride = isFar ? Infinity : 1;
  // A list has no row to go along, so Home and End go to its ends.
  const ends = isFar || last.column === 0 ? Infinity : 0;
  const [pageRows, pageColumns] = event.altKey ? [0, page.column] : [page.row, 0];
  const move = {
    ArrowDown: [stride, 0],
    ArrowUp: [-stride, 0],
    ArrowRight: [0, stride],
    ArrowLeft: [0, -stride],
    // With Ctrl these change the editor.
    PageDown: isFar ? undefined : [pageRows, pageColumns],
    PageUp: isFar ? undefined : [-pageRows, -pageColumns],
    Home: [-ends, -Infinity],
    End: [ends, Infinity],
  }[event.key];
  const within = (index: number, most: number): number => Math.max(0, Math.min(most, index));
  return move && { row: within(from.row + move[0], last.row), column: within(from.column + move[1], last.column) };
}
