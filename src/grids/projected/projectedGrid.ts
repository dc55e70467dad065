import { sequence } from '../../collections';
import { checkLimit, LIMITS } from '../../limits';
import type { Box, Corners, Grid, Points } from '../grid';
import { rasteriseRows, type StorageOrder } from '../lattice';
import { ListedSearch } from '../listed/listedSearch';
import { assumedSize, describeSpacing, type CellSize } from '../loneCell';
import { Neighbours } from '../neighbours';
import { PlanePoint, type Projection } from '../projections/projection';
import type { GridRecipe } from '../recipe';
import { KM_PER_DEGREE, Origin, Position } from '../sphere';
import { FloodSearch } from './floodSearch';
import { PlaneCells } from './planeCells';
import { WindowSearch } from './windowSearch';

export interface ProjectedDefinition {
  key: string;
  plane: Projection;
  /** The plane's coordinates of the columns and rows, in metres, in stored order. */
  xs: ArrayLike<number>;
  ys: ArrayLike<number>;
  order?: StorageOrder;
  /** The size of a cell along an axis that has only one. */
  loneStep?: CellSize;
}

function kilometres(metres: number): string {
  return `${Number((metres / 1000).toPrecision(5))} km`;
}

/** Rows and columns on a map projection. Its formula finds the cells, so it has no index. */
export class ProjectedGrid implements Grid {
  readonly key: string;
  readonly kind: string;
  readonly size: number;
  readonly shape: string;
  readonly spacing: string;
  readonly plane: Projection;
  readonly followsPlane = true;
  readonly bytes: number;
  readonly recipe: GridRecipe;
  private readonly cells: PlaneCells;
  private readonly window: WindowSearch;
  private readonly flood: FloodSearch;
  private readonly overlapsItself: boolean;
  private listed?: ListedSearch;

  constructor(private readonly definition: ProjectedDefinition) {
    const { key, plane, xs, ys, order } = definition;
    this.key = key;
    this.recipe = { key, projected: { ...definition, plane: plane.recipe } };
    this.kind = plane.name;
    this.plane = plane;
    this.size = xs.length * ys.length;
    this.cells = new PlaneCells(plane, xs, ys, order, assumedSize(definition, 1000 * KM_PER_DEGREE, false));
    this.shape = `${xs.length} × ${ys.length}`;
    this.spacing = describeSpacing(definition, { x: this.cells.xs.step, y: this.cells.ys.step }, kilometres);

    this.window = new WindowSearch(this.cells);
    this.flood = new FloodSearch(this.cells);
    this.overlapsItself = this.findOverlap();
    // A grid that overlaps itself is searched as a list, with a position and an index entry for each cell.
    this.bytes = 200 * (xs.length + ys.length) + (this.overlapsItself ? 40 * this.size : 0);
  }

  position(cell: number, out: Position): void {
    const { lattice } = this.cells;
    this.plane.inverse(this.definition.xs[lattice.column(cell)], this.definition.ys[lattice.row(cell)], out);
  }

  nearest(points: Points, k: number, room?: Neighbours): Neighbours {
    const { latitudes, longitudes } = points;
    const { xs, ys } = this.cells;
    const found = this.overlapsItself
      ? this.listAll().nearest(points, k)
      : (room ?? new Neighbours(latitudes.length, k));
    const origin = new Origin();
    const spot = new PlanePoint();
    for (let point = 0; point < latitudes.length; point++) {
      if (Number.isNaN(latitudes[point])) continue;
      this.plane.forward(latitudes[point], longitudes[point], spot);
      found.outside[point] = xs.covers(spot.x) && ys.covers(spot.y) ? 0 : 1;
      if (this.overlapsItself) continue;
      origin.moveTo(latitudes[point], longitudes[point]);
      if (!this.window.search(origin, spot, found, point)) this.flood.search(origin, spot, found, point);
    }
    return found;
  }

  corners(latitude: number, longitude: number): Corners | undefined {
    const spot = new PlanePoint();
    this.plane.forward(latitude, longitude, spot);
    const { lattice, xs, ys } = this.cells;
    return Number.isFinite(spot.x + spot.y) ? lattice.corners(xs, ys, spot.x, spot.y) : undefined;
  }

  edgeCells(): number[] {
    return this.cells.lattice.edgeCells();
  }

  bounds(): Box {
    const { xs, ys } = this.cells;
    return { left: xs.low, right: xs.high, bottom: ys.low, top: ys.high };
  }

  rasterise(box: Box, width: number, height: number): Int32Array {
    const { xs, ys, lattice } = this.cells;
    const cells = rasteriseRows(
      box,
      width,
      height,
      (y) => ys.cellAt(y),
      () => xs,
      (column, row) => lattice.cell(column, row),
    );
    // A satellite's image has corners that look past the Earth.
    const position = new Position();
    if (this.cells.locate(0, 0, position) && this.cells.locate(xs.length - 1, ys.length - 1, position)) return cells;
    for (let pixel = 0, last = -1; pixel < cells.length; pixel++) {
      if (cells[pixel] < 0) continue;
      if (cells[pixel] !== last) this.position((last = cells[pixel]), position);
      if (Number.isNaN(position.latitude)) cells[pixel] = -1;
    }
    return cells;
  }

  /** A grid that reaches past its projection's cut has two cells for some places, and the formula finds only one. */
  private findOverlap(): boolean {
    const { cells } = this;
    const { xs, ys } = cells;
    const position = new Position();
    const spot = new PlanePoint();
    const samples = 16;
    for (let n = 0; n < (samples + 1) ** 2; n++) {
      const i = Math.round(((n % (samples + 1)) * (xs.length - 1)) / samples);
      const j = Math.round((Math.floor(n / (samples + 1)) * (ys.length - 1)) / samples);
      if (!cells.locate(i, j, position)) continue;
      this.plane.forward(position.latitude, position.longitude, spot);
      if (Math.hypot(spot.x - xs.values[i], spot.y - ys.values[j]) > 1 + (xs.step + ys.step) / 20) return true;
    }
    return false;
  }

  private listAll(): ListedSearch {
    checkLimit(this.size, LIMITS.cellsOverlapping, 'cells on a projection that overlaps itself');
    return (this.listed ??= ListedSearch.ofCells(this, sequence(this.size)));
  }
}
