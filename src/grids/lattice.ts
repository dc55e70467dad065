import type { Axis } from './axis';
import { bilinearWeights, type Box, type Corners } from './grid';

export interface StorageOrder {
  /** Cells of a column follow each other, not cells of a row. */
  byColumn?: boolean;
  /** Every second line runs backwards. */
  alternating?: boolean;
}

/** Translates between a cell and its column and row. */
export class Lattice {
  private readonly byColumn: boolean;
  private readonly alternating: boolean;
  private readonly lineLength: number;

  constructor(
    readonly columns: number,
    readonly rows: number,
    order: StorageOrder = {},
  ) {
    this.byColumn = order.byColumn ?? false;
    this.alternating = order.alternating ?? false;
    this.lineLength = this.byColumn ? rows : columns;
  }

  cell(column: number, row: number): number {
    const line = this.byColumn ? column : row;
    const along = this.byColumn ? row : column;
    return line * this.lineLength + (this.alternating && line & 1 ? this.lineLength - 1 - along : along);
  }

  column(cell: number): number {
    return this.byColumn ? this.line(cell) : this.along(cell);
  }

  row(cell: number): number {
    return this.byColumn ? this.along(cell) : this.line(cell);
  }

  edgeCells(): number[] {
    const cells: number[] = [];
    for (let column = 0; column < this.columns; column++)
      cells.push(this.cell(column, 0), this.cell(column, this.rows - 1));
    for (let row = 0; row < this.rows; row++) cells.push(this.cell(0, row), this.cell(this.columns - 1, row));
    return cells;
  }

  /** The cells around a point of the plane whose axes are `xs` and `ys`. */
  corners(xs: Axis, ys: Axis, x: number, y: number): Corners {
    const [left, right, across] = xs.bracket(x);
    const [bottom, top, up] = ys.bracket(y);
    const cells = [this.cell(left, bottom), this.cell(right, bottom), this.cell(left, top), this.cell(right, top)];
    return { cells, weights: bilinearWeights(across, up) };
  }

  private line(cell: number): number {
    return Math.floor(cell / this.lineLength);
  }

  private along(cell: number): number {
    const along = cell % this.lineLength;
    return this.alternating && this.line(cell) & 1 ? this.lineLength - 1 - along : along;
  }
}

/** Rasterises a grid that is a stack of rows in its plane. */
export function rasteriseRows(
  box: Box,
  width: number,
  height: number,
  rowAt: (y: number) => number,
  columnsOf: (row: number) => Axis,
  cellOf: (column: number, row: number) => number,
): Int32Array {
  const cells = new Int32Array(width * height).fill(-1);
  const columns = new Int32Array(width);
  let current: Axis | undefined;
  for (let py = 0; py < height; py++) {
    const row = rowAt(box.top - ((py + 0.5) / height) * (box.top - box.bottom));
    if (row < 0) continue;
    if (current !== columnsOf(row)) {
      current = columnsOf(row);
      for (let px = 0; px < width; px++)
        columns[px] = current.cellAt(box.left + ((px + 0.5) / width) * (box.right - box.left));
    }
    for (let px = 0; px < width; px++) if (columns[px] >= 0) cells[py * width + px] = cellOf(columns[px], row);
  }
  return cells;
}
