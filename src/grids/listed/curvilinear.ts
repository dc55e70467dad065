import { bilinearWeights, type Corners } from '../grid';
import type { Lattice } from '../lattice';
import { Origin } from '../sphere';
import type { Coordinates } from './coordinates';

type Vector = [number, number];

/** The multiples of `first` and `second` that add up to `target`. */
function resolve(target: Vector, first: Vector, second: Vector): Vector {
  const area = first[0] * second[1] - first[1] * second[0];
  return [(target[0] * second[1] - target[1] * second[0]) / area, (first[0] * target[1] - first[1] * target[0]) / area];
}

/** Where the origin lies in the quadrilateral's own coordinates, by Newton's method. */
function invertBilinear(corners: Vector[]): Vector {
  const blend = (weights: number[]): Vector => [
    weights.reduce((sum, weight, i) => sum + weight * corners[i][0], 0),
    weights.reduce((sum, weight, i) => sum + weight * corners[i][1], 0),
  ];
  let [across, up] = [0.5, 0.5];
  for (let round = 0; round < 12; round++) {
    const [byAcross, byUp] = [blend([up - 1, 1 - up, -up, up]), blend([across - 1, -across, 1 - across, across])];
    const step = resolve(blend(bilinearWeights(across, up)), byAcross, byUp);
    [across, up] = [across - step[0], up - step[1]];
    if (Math.abs(step[0]) + Math.abs(step[1]) < 1e-12) break;
  }
  return [across, up];
}

/** What rows and columns tell about listed cells: where the edge is, and which four cells surround a point. */
export class Curvilinear {
  private readonly origin = new Origin();

  constructor(
    private readonly coordinates: Coordinates,
    private readonly lattice: Lattice,
  ) {}

  /** The cell so many columns and rows away, across the seam of a closed grid, or -1. */
  neighbour(cell: number, columns: number, rows: number): number {
    const { lattice } = this;
    const [fromColumn, fromRow] = [lattice.column(cell), lattice.row(cell)];
    let [column, row] = [fromColumn + columns, fromRow + rows];
    if (column < 0 || column >= lattice.columns) {
      if (!this.closes(lattice.columns, (i) => lattice.cell(i, fromRow))) return -1;
      column = (column + lattice.columns) % lattice.columns;
    }
    if (row < 0 || row >= lattice.rows) {
      if (!this.closes(lattice.rows, (j) => lattice.cell(fromColumn, j))) return -1;
      row = (row + lattice.rows) % lattice.rows;
    }
    const other = lattice.cell(column, row);
    return Number.isNaN(this.coordinates.latitudes[other]) ? -1 : other;
  }

  kmBetween(cell: number, other: number): number {
    const { latitudes, longitudes } = this.coordinates;
    return this.origin.moveTo(latitudes[cell], longitudes[cell]).kmTo(latitudes[other], longitudes[other]);
  }

  /** Whether the point is over half a cell from its nearest cell, towards a side that has no neighbour. */
  isBeyondEdge(latitude: number, longitude: number, cell: number): boolean {
    const west = this.neighbour(cell, -1, 0);
    const east = this.neighbour(cell, 1, 0);
    const south = this.neighbour(cell, 0, -1);
    const north = this.neighbour(cell, 0, 1);
    if (west >= 0 && east >= 0 && south >= 0 && north >= 0) return false;
    const { latitudes, longitudes } = this.coordinates;
    const origin = this.origin.moveTo(latitudes[cell], longitudes[cell]);
    const stepBetween = (before: number, after: number): Vector => {
      const other = after >= 0 ? after : before;
      const [x, y] = origin.offsetTo(latitudes[other], longitudes[other]);
      return after >= 0 ? [x, y] : [-x, -y];
    };
    const [across, up] = resolve(
      origin.offsetTo(latitude, longitude),
      stepBetween(west, east),
      stepBetween(south, north),
    );
    const passes = (steps: number, before: number, after: number): boolean =>
      (steps < 0 ? before : after) < 0 && !(Math.abs(steps) <= 0.5);
    return passes(across, west, east) || passes(up, south, north);
  }

  /** Tries the quadrilaterals around the nearest cells, and takes the one that holds the point or comes closest. */
  corners(latitude: number, longitude: number, nearby: Int32Array): Corners | undefined {
    const { latitudes, longitudes } = this.coordinates;
    const origin = new Origin().moveTo(latitude, longitude);
    let best: Corners | undefined;
    let leastExcess = Infinity;
    for (const cell of nearby.filter((candidate) => candidate >= 0)) {
      for (const [columns, rows] of [
        [1, 1],
        [-1, 1],
        [1, -1],
        [-1, -1],
      ]) {
        const cells = [
          cell,
          this.neighbour(cell, columns, 0),
          this.neighbour(cell, 0, rows),
          this.neighbour(cell, columns, rows),
        ];
        if (cells.includes(-1)) continue;
        const exact = invertBilinear(cells.map((corner) => origin.offsetTo(latitudes[corner], longitudes[corner])));
        const [across, up] = exact.map((share) => Math.min(1, Math.max(0, share)));
        const excess = Math.abs(exact[0] - across) + Math.abs(exact[1] - up);
        if (excess < leastExcess) [best, leastExcess] = [{ cells, weights: bilinearWeights(across, up) }, excess];
        if (leastExcess < 1e-9) return best;
      }
    }
    return best;
  }

  /** Whether a line's last cell is one step before its first. */
  private closes(length: number, cellAt: (index: number) => number): boolean {
    if (length < 8) return false;
    const step = this.kmBetween(cellAt(0), cellAt(1));
    const gap = this.kmBetween(cellAt(length - 1), cellAt(0));
    return gap < 1.5 * step && this.kmBetween(cellAt(length - 1), cellAt(1)) > Math.max(gap, 1.2 * step);
  }
}
