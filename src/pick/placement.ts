import { memo } from '../collections';
import { toCellSet } from '../dataset/cellSet';
import { roundTo } from '../dataset/precision';
import type { Nature } from '../dataset/quantity';
import type { Samples } from '../dataset/samples';
import type { Grid, Points } from '../grids/grid';
import { Neighbours } from '../grids/neighbours';
import { gathered } from '../io/shared';
import { Work } from '../io/work';
import type { PickOptions } from '../options/options';
import { cellPositions } from './cellPositions';
import { methodOf } from './methods';
import type { Stencil, Weigher } from './methods/method';
import { withinReach } from './reach';
import { REDUCERS } from './reduce';
import { areAlike, STATUS, type RowCells } from './status';

/** Values are fetched this many at a time, so that the processor waits for many scattered reads at once. */
const VALUES_AHEAD = 2048;

const nearestAlone: Weigher = (_point, out) => void (out.fill(0)[0] = 1);
const allAlike: Weigher = (_point, out) => void out.fill(1);

/** Whether each of a station's cells gets a row of its own. */
export function hasRowForEachCell(options: PickOptions): boolean {
  return options.neighbors === true || !methodOf(options).combines;
}

/** The stations on one grid: which cells to read, and how their values become those of the rows. */
export class Placement {
  /** Ascending, as readers take them. Values in this order are what `reduce` takes. */
  readonly cells: Int32Array;
  readonly rows: RowCells;
  /** Each station's k cells, as places in `cells`; -1 for one that is not used. */
  private readonly slots: Int32Array;
  /** Whether a mean has been empty because its cells' directions cancel. Shared with the placements of some of its stations. */
  met = { opposites: false };
  private points?: Int32Array;
  private readonly alike = new WeakMap<Placement, boolean>();
  private readonly k: number;
  private readonly needsEveryCell: boolean;

  /** Given `work`, its helpers begin on the positions in `rows`, and `complete` must follow. */
  static async of(
    grid: Grid,
    stations: Points,
    stencil: Stencil,
    options: PickOptions,
    work = new Work(),
  ): Promise<Placement> {
    const perStation = hasRowForEachCell(options) ? stencil.neighbours.k : 1;
    const { positions, finish } = await cellPositions(grid, stations, stencil.neighbours, perStation, work);
    const isInvalid = (point: number): boolean => Number.isNaN(stations.latitudes[point]);
    return new Placement(grid, isInvalid, stencil, options, { perStation, ...positions }, finish);
  }

  private constructor(
    readonly grid: Grid,
    isInvalid: (point: number) => boolean,
    readonly stencil: Stencil,
    private readonly options: PickOptions,
    positions: Omit<RowCells, 'status'>,
    private findPositions?: () => Promise<unknown>,
  ) {
    const { status, used } = withinReach(stencil.neighbours, positions.perStation, isInvalid, options);
    ({ cells: this.cells, slots: this.slots } = toCellSet(used, grid.size));
    this.k = stencil.neighbours.k;
    this.needsEveryCell = methodOf(options).needsEveryCell ?? false;
    this.rows = { ...positions, status };
  }

  /** Completes the positions in `rows`, which helper threads work on while the values are read. */
  async complete(): Promise<void> {
    await this.findPositions?.();
    this.findPositions = undefined;
  }

  /** Only once it is complete: some of its stations, each as often as it is listed. `areAll` makes them the pick's own stations. */
  of(points: Int32Array, areAll = false): Placement {
    const { neighbours, weigh } = this.stencil;
    const { k } = neighbours;
    const { perStation } = this.rows;
    const lists = {
      cells: gathered(Int32Array, neighbours.cells, points, k),
      km: gathered(Float64Array, neighbours.km, points, k),
      outside: gathered(Uint8Array, neighbours.outside, points, 1),
    };
    const stencil: Stencil = {
      neighbours: new Neighbours(points.length, k, lists),
      weigh: weigh && ((point, out) => weigh(points[point], out)),
    };
    const [latitudes, longitudes] = [this.rows.latitudes, this.rows.longitudes].map((all) =>
      gathered(Float64Array, all, points, perStation),
    );
    const km = gathered(Float64Array, this.rows.km, points, perStation);
    const isInvalid = (point: number): boolean => this.rows.status[points[point] * perStation] === STATUS.invalid;
    const some = new Placement(this.grid, isInvalid, stencil, this.options, { perStation, latitudes, longitudes, km });
    some.met = this.met;
    some.points = areAll ? undefined : points.map((point) => this.points?.[point] ?? point);
    return some;
  }

  /** Whether one row can hold the values of both. Where a row is promised for each time, cells in the same places will do. */
  sharesRowsWith(other: Placement): boolean {
    if (other === this) return true;
    const { timeline, every, at, layout } = this.options;
    if (!(timeline || every || at || layout === 'flat')) return false;
    return memo(this.alike, other, () => areAlike(this.rows, other.rows));
  }

  /** The station that a row is of, counted among all of the pick's. */
  pointOf(row: number): number {
    const point = Math.floor(row / this.rows.perStation);
    return this.points ? this.points[point] : point;
  }

  /** Whether the rows hold the spread of their cells' values. */
  get isSpread(): boolean {
    return this.options.stat === 'std' && !this.options.neighbors;
  }

  get bytes(): number {
    return 20 * this.slots.length + 25 * this.rows.status.length;
  }

  /** Whether a row's value is made from several cells, or could be. */
  get combines(): boolean {
    return !hasRowForEachCell(this.options);
  }

  /** For each field a value for each row, from a value for each of `cells`. */
  reduce(samples: Samples, nature: Nature): Samples {
    const { slots, k, needsEveryCell } = this;
    const [fieldCount, rowCount] = [samples.isSingle.length, this.rows.status.length];
    const values = new Float64Array(fieldCount * rowCount);
    if (rowCount === slots.length && !this.isSpread) {
      for (let field = 0; field < fieldCount; field++)
        this.fetch(samples.values, field, 0, values, field * rowCount, rowCount);
      return { ...samples, values };
    }
    const reducer = REDUCERS[nature][this.options.stat ?? 'mean'];
    const points = Math.min(rowCount, Math.ceil(VALUES_AHEAD / k));
    const ahead = new Float64Array(k * points);
    const [own, weights] = [new Float64Array(k), new Float64Array(k)];
    const [weigh, isDirection] = [this.weigherOf(nature), nature === 'direction'];
    const reduceAhead = (first: number, end: number, out: number): void => {
      for (let point = first, at = 0; point < end; point++, at += k) {
        weigh(point, weights);
        let count = 0;
        let isWhole = true;
        for (let rank = 0; rank < k; rank++) {
          if (weights[rank] === 0) continue;
          own[count] = ahead[at + rank];
          weights[count] = weights[rank];
          if (!Number.isNaN(own[count])) count++;
          else isWhole = false;
        }
        const hasCells = count > 0 && (isWhole || !needsEveryCell);
        values[out + point] = hasCells ? reducer(own, weights, count) : NaN;
        if (isDirection && hasCells && Number.isNaN(values[out + point])) this.met.opposites = true;
      }
    };
    for (let field = 0; field < fieldCount; field++) {
      for (let first = 0; first < rowCount; first += points) {
        this.fetch(samples.values, field, first * k, ahead, 0, ahead.length);
        reduceAhead(first, Math.min(rowCount, first + points), field * rowCount);
      }
    }
    return { ...samples, values };
  }

  /** For each field, each cell's share in its station's value, given which cells have one. */
  shares({ values, isSingle }: Samples, nature: Nature): Float64Array {
    const { k, slots } = this;
    const shares = new Float64Array(isSingle.length * slots.length);
    const [own, weights] = [new Float64Array(k), new Float64Array(k)];
    for (let at = 0; at < shares.length; at += k) {
      this.fetch(values, Math.floor(at / slots.length), at % slots.length, own, 0, k);
      shares.set(this.share((at % slots.length) / k, own, nature, weights), at);
    }
    return shares;
  }

  /** The cells that one station uses. They have weights where they are combined. */
  usedBy(
    point: number,
    values: Float64Array,
    nature: Nature,
  ): { cell: number; km: number; value: number; weight?: number }[] {
    const { k, cells, km } = this.stencil.neighbours;
    const own = new Float64Array(k);
    const hasWeights = methodOf(this.options).combines;
    this.fetch(values, 0, point * k, own, 0, k);
    const shares = this.share(point, own, nature, new Float64Array(k));
    return Array.from(shares).flatMap((share, rank) => {
      const i = point * k + rank;
      return this.slots[i] < 0
        ? []
        : { cell: cells[i], km: km[i], value: values[this.slots[i]], weight: hasWeights ? share : undefined };
    });
  }

  private share(point: number, own: Float64Array, nature: Nature, out: Float64Array): Float64Array {
    this.weigherOf(nature)(point, out);
    const isLacking = (rank: number): boolean => out[rank] !== 0 && Number.isNaN(own[rank]);
    if (this.needsEveryCell && out.some((_, rank) => isLacking(rank))) out.fill(0);
    for (let rank = 0; rank < this.k; rank++) if (isLacking(rank)) out[rank] = 0;
    const total = out.reduce((sum, weight) => sum + weight, 0);
    for (let rank = 0; rank < this.k; rank++)
      out[rank] = this.slots[point * this.k + rank] < 0 ? NaN : roundTo(out[rank] / (total || 1), 9);
    return out;
  }

  /** Copies one field's values at up to `count` of the stations' cells, from the slot `first` on, to `out` from `at` on. */
  private fetch(
    values: Float64Array,
    field: number,
    first: number,
    out: Float64Array,
    at: number,
    count: number,
  ): void {
    const { slots } = this;
    const base = field * this.cells.length;
    for (let i = 0, end = Math.min(count, slots.length - first); i < end; i++)
      out[at + i] = slots[first + i] < 0 ? NaN : values[base + slots[first + i]];
  }

  /** What gives a station's weights before any missing value is known; 0 for a cell that does not count. */
  private weigherOf(nature: Nature): Weigher {
    if (nature === 'category' && (this.options.stat ?? 'mean') === 'mean') return nearestAlone;
    return this.stencil.weigh ?? allAlike;
  }
}
