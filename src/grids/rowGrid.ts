import { Axis } from './axis';
import type { Box, Corners, Grid, Points } from './grid';
import { Lattice, rasteriseRows, type StorageOrder } from './lattice';
import { assumedSize, describeSpacing, type CellSize } from './loneCell';
import { Neighbours } from './neighbours';
import { PlanePoint, type Cylindrical } from './projections/projection';
import type { GridRecipe } from './recipe';
import { KM_PER_DEGREE, Origin, type Position } from './sphere';

interface Common {
  key: string;
  kind: string;
  plane: Cylindrical;
  /** The plane's y of each row, in stored order. */
  ys: ArrayLike<number>;
  /** The size of a cell along an axis that has only one. */
  loneStep?: CellSize;
}

export type RectilinearDefinition = Common & { xs: ArrayLike<number>; order?: StorageOrder };
export type ReducedDefinition = Common & { rows: ReducedRow[] };

function degrees(value: number): string {
  return `${Number(value.toPrecision(4))}°`;
}

/**
 * A grid whose rows are circles of latitude, perhaps about a rotated pole. Rotation keeps distances, and a cell is
 * never nearer than its row, so walking outwards by row and by column finds the nearest cells exactly.
 */
abstract class RowGrid implements Grid {
  readonly key: string;
  readonly kind: string;
  readonly plane: Cylindrical;
  readonly followsPlane = true;
  abstract readonly size: number;
  abstract readonly shape: string;
  abstract readonly spacing: string;
  abstract readonly bytes: number;
  abstract readonly recipe: GridRecipe;
  protected readonly rows: Axis;
  protected readonly ys: ArrayLike<number>;
  private readonly rowLatitudes: Float64Array;

  constructor({ key, kind, plane, ys, loneStep }: Common) {
    this.key = key;
    this.kind = kind;
    this.plane = plane;
    this.ys = ys;
    this.rows = Axis.linear(ys, loneStep?.y);
    this.rowLatitudes = this.rows.values.map((y) => plane.parallelAt(y));
  }

  protected abstract columnsOf(row: number): Axis;
  protected abstract cellOf(column: number, row: number): number;
  /** The row with the most cells. */
  protected abstract get widestRow(): Axis;
  abstract position(cell: number, out: Position): void;

  nearest({ latitudes, longitudes }: Points, k: number, found = new Neighbours(latitudes.length, k)): Neighbours {
    const { rows, rowLatitudes, plane } = this;

    const spot = new PlanePoint();
    const origin = new Origin();
    for (let point = 0; point < latitudes.length; point++) {
      if (Number.isNaN(latitudes[point])) continue;
      plane.forward(latitudes[point], longitudes[point], spot);
      const latitude = plane.parallelAt(spot.y);
      origin.moveTo(latitude, spot.x);
      let south = rows.below(spot.y);
      let north = south + 1;
      while (south >= 0 || north < rows.length) {
        const toSouth = south >= 0 ? latitude - rowLatitudes[south] : Infinity;
        const toNorth = north < rows.length ? rowLatitudes[north] - latitude : Infinity;
        if (Math.min(toSouth, toNorth) * KM_PER_DEGREE > found.reach(point)) break;
        this.searchRow(toSouth <= toNorth ? south-- : north++, origin, found, point);
      }
      const row = this.rowAt(spot.y);
      found.outside[point] = row < 0 || this.columnsOf(row).cellAt(spot.x) < 0 ? 1 : 0;
    }
    return found;
  }

  bounds(): Box {
    const { low, high, closed } = this.widestRow;
    const [left, right] = closed ? [-180, 180] : [low, high];
    return { left, right, bottom: this.rows.low, top: this.rows.high };
  }

  rasterise(box: Box, width: number, height: number): Int32Array {
    const rowAt = (y: number): number => (Math.abs(this.plane.parallelAt(y)) <= 90 ? this.rowAt(y) : -1);
    return rasteriseRows(
      box,
      width,
      height,
      rowAt,
      (row) => this.columnsOf(row),
      (column, row) => this.cellOf(column, row),
    );
  }

  private searchRow(place: number, origin: Origin, found: Neighbours, point: number): void {
    const row = this.rows.stored[place];
    const columns = this.columnsOf(row);
    const { values, stored, length } = columns;
    const longitude = columns.align(origin.longitude);
    let west = columns.below(longitude);
    let east = west + 1;
    for (let visited = 0; visited < length; visited++) {
      const toWest = longitude - (west >= 0 ? values[west] : values[west + length] - 360);
      const toEast = (east < length ? values[east] : values[east - length] + 360) - longitude;
      const next = ((toWest <= toEast ? west-- : east++) + length) % length;
      const km = origin.kmTo(this.rowLatitudes[place], values[next]);
      if (km > found.reach(point)) return;
      found.offer(point, this.cellOf(stored[next], row), km);
    }
  }

  /** A closed row that is within a step of the pole covers the pole: Gaussian grids stop just short of it. */
  private rowAt(y: number): number {
    const { rows, rowLatitudes } = this;
    const place = rows.closest(y);
    const row = rows.stored[place];
    if (rows.covers(y)) return row;
    const toPole = 90 - Math.sign(y - rows.values[place]) * rowLatitudes[place];
    const step = Math.abs(rowLatitudes[place] - (rowLatitudes[place === 0 ? 1 : place - 1] ?? NaN));
    return this.columnsOf(row).closed && toPole < 0.99 * step ? row : -1;
  }
}

/** Every row has the same longitudes: regular, Gaussian, rotated and Mercator grids. */
export class RectilinearGrid extends RowGrid {
  readonly size: number;
  readonly shape: string;
  readonly spacing: string;
  readonly bytes: number;
  readonly recipe: GridRecipe;
  protected readonly widestRow: Axis;
  private readonly xs: ArrayLike<number>;
  private readonly lattice: Lattice;

  constructor(definition: RectilinearDefinition) {
    const loneStep = assumedSize(definition, 1, true);
    super({ ...definition, loneStep });
    const { xs, ys, order } = definition;
    this.xs = xs;
    this.widestRow = Axis.longitudes(xs, loneStep?.x);
    this.lattice = new Lattice(xs.length, ys.length, order);
    this.size = xs.length * ys.length;
    this.shape = `${xs.length} × ${ys.length}`;
    this.spacing = describeSpacing(definition, { x: this.widestRow.step, y: this.rows.step }, degrees);
    this.bytes = 28 * (xs.length + ys.length);
    this.recipe = { key: this.key, rectilinear: { ...definition, plane: this.plane.recipe } };
  }

  position(cell: number, out: Position): void {
    this.plane.inverse(this.xs[this.lattice.column(cell)], this.ys[this.lattice.row(cell)], out);
  }

  corners(latitude: number, longitude: number): Corners {
    const spot = new PlanePoint();
    this.plane.forward(latitude, longitude, spot);
    return this.lattice.corners(this.widestRow, this.rows, spot.x, spot.y);
  }

  edgeCells(): number[] {
    return this.lattice.edgeCells();
  }

  protected columnsOf(): Axis {
    return this.widestRow;
  }

  protected cellOf(column: number, row: number): number {
    return this.lattice.cell(column, row);
  }
}

export interface ReducedRow {
  first: number;
  step: number;
  count: number;
}

/** Each row has its own number of evenly spaced cells. */
export class ReducedGrid extends RowGrid {
  readonly size: number;
  readonly shape: string;
  readonly spacing: string;
  readonly bytes: number;
  readonly recipe: GridRecipe;
  private readonly layout: ReducedRow[];
  /** The first cell of each row, as an axis so that a cell's row can be looked up. */
  private readonly starts: Axis;
  private readonly axes = new Map<string, Axis>();
  private readonly axisOfRow: (Axis | undefined)[] = [];

  constructor(definition: ReducedDefinition) {
    // Wave models leave the rows over the ice without cells.
    super({ ...definition, ys: Array.from(definition.ys, (y, row) => (definition.rows[row].count > 0 ? y : NaN)) });
    this.layout = definition.rows;
    let size = 0;
    this.starts = Axis.linear(this.layout.map(({ count }) => (size += count) - count));
    this.size = size;
    this.shape = `${this.layout.length} rows of up to ${this.widestRow.length}`;
    this.spacing = `${degrees(this.widestRow.step)} × ${degrees(this.rows.step)} at the widest row`;
    this.bytes = 6 * size;
    this.recipe = { key: this.key, reduced: { ...definition, plane: this.plane.recipe } };
  }

  position(cell: number, out: Position): void {
    const row = this.starts.below(cell);
    const { first, step } = this.layout[row];
    this.plane.inverse(first + (cell - this.starts.values[row]) * step, this.ys[row], out);
  }

  protected get widestRow(): Axis {
    return this.columnsOf(
      this.layout.reduce((best, { count }, row) => (count > this.layout[best].count ? row : best), 0),
    );
  }

  protected columnsOf(row: number): Axis {
    return (this.axisOfRow[row] ??= this.sharedAxis(this.layout[row]));
  }

  protected cellOf(column: number, row: number): number {
    return this.starts.values[row] + column;
  }

  private sharedAxis({ first, step, count }: ReducedRow): Axis {
    const key = `${first} ${step} ${count}`;
    const axis =
      this.axes.get(key) ??
      Axis.longitudes(
        Array.from({ length: count }, (_, i) => first + i * step),
        Math.abs(step),
      );
    this.axes.set(key, axis);
    return axis;
  }
}
