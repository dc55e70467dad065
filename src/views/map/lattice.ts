/** Evenly spaced nodes over a map, at which contours and wind marks take a field's values. */
import { toCellSet } from '../../dataset/cellSet';
import { withoutCodes } from '../../dataset/codes';
import type { Grid, Points } from '../../grids/grid';
import { Position, wrapLongitude } from '../../grids/sphere';
import type { Cells } from '../../pick/pickedArray';
import type { Layer } from './layer';
import type { Window } from './painter';

const CORNERS = 4;
/** In degrees. It takes a node off any line of the grid, so that only one beyond the edge has a weight of nothing. */
const NUDGE = 1e-7;
/** Where the nodes lie on this share of as many cells, or more, the grid is finer than they are. */
const FINE_SHARE = 0.9;

/** A node is at the middle of each of `columns` × `rows` equal parts of the window, top row first. */
export interface Lattice extends Cells {
  columns: number;
  rows: number;
  /** For each node, so many places among the cells, of which -1 is none, and their weights. */
  perNode: number;
  slots: Int32Array;
  weights?: Float32Array;
}

/** NaN for a node that is not on the map's own grid. */
function nodePositions({ grid, box }: Window, columns: number, rows: number, own: Int32Array): Points {
  const [latitudes, longitudes] = [new Float64Array(own.length).fill(NaN), new Float64Array(own.length).fill(NaN)];
  const position = new Position();
  for (let node = 0; node < own.length; node++) {
    if (own[node] < 0) continue;
    const x = box.left + (((node % columns) + 0.5) / columns) * (box.right - box.left);
    const y = box.top - ((Math.floor(node / columns) + 0.5) / rows) * (box.top - box.bottom);
    grid.plane.inverse(x, y, position);
    [latitudes[node], longitudes[node]] = [position.latitude, wrapLongitude(position.longitude)];
  }
  return { latitudes, longitudes };
}

function nearestCells(grid: Grid, points: Points): Int32Array {
  const { cells, outside } = grid.nearest(points, 1);
  return cells.map((cell, node) => (outside[node] ? -1 : cell));
}

/** Bilinear weights, or on a mesh those of inverse distance. */
function blend(grid: Grid, points: Points): { cells: Int32Array; weights: Float32Array } {
  const near = grid.nearest(points, Math.min(CORNERS, grid.size));
  const cells = new Int32Array(CORNERS * near.count).fill(-1);
  const weights = new Float32Array(cells.length);
  for (let node = 0; node < near.count; node++) {
    const nearby = near.cellsOf(node);
    if (nearby[0] < 0 || near.outside[node]) continue;
    const corners = grid.corners?.(points.latitudes[node] + NUDGE, points.longitudes[node] + NUDGE, nearby) ?? {
      cells: nearby,
      weights: near.km.subarray(node * near.k, (node + 1) * near.k).map((km) => 1 / (km + 1e-6)),
    };
    // Beyond the outermost centres a point is moved onto their line, where a contour would bend.
    if (corners.weights.includes(0)) continue;
    cells.set(corners.cells, CORNERS * node);
    weights.set(corners.weights, CORNERS * node);
  }
  return { cells, weights };
}

/** `grid` need not be the map's. With `isBlended`, a node between large cells takes a share of each. */
export function latticeOf(window: Window, grid: Grid, pixels: number, isBlended: boolean): Lattice {
  const [columns, rows] = [window.width, window.height].map((length) => Math.max(1, Math.round(length / pixels)));
  const own = window.grid.rasterise(window.box, columns, rows);
  let points: Points | undefined;
  const positions = (): Points => (points ??= nodePositions(window, columns, rows, own));
  const nearest = toCellSet(grid.key === window.grid.key ? own : nearestCells(grid, positions()), grid.size);
  const nodesOnGrid = nearest.slots.reduce((count, slot) => count + Number(slot >= 0), 0);
  if (!isBlended || nearest.cells.length >= FINE_SHARE * nodesOnGrid)
    return { grid, columns, rows, perNode: 1, ...nearest };
  const { cells, weights } = blend(grid, positions());
  return { grid, columns, rows, perNode: CORNERS, weights, ...toCellSet(cells, grid.size) };
}

/** NaN where a cell that counts is missing. */
export async function valuesOnLattice(layer: Layer, lattice: Lattice): Promise<Float64Array> {
  const { slots, weights, perNode } = lattice;
  const read = withoutCodes(await layer.read(lattice), layer.quantity.meaning.codes);
  const values = new Float64Array(slots.length / perNode);
  for (let node = 0; node < values.length; node++) {
    let sum = 0;
    let total = 0;
    for (let i = node * perNode; i < (node + 1) * perNode; i++) {
      const weight = slots[i] < 0 ? 0 : (weights?.[i] ?? 1);
      if (weight <= 0) continue;
      sum += weight * read[slots[i]];
      total += weight;
    }
    values[node] = sum / total;
  }
  return values;
}
