/** Distances this close are a tie: far above rounding noise, far below any coordinate's precision. */
export const TIE_KM = 1e-9;

/** The k nearest cells of each point, nearest first. A place that no cell fills holds -1, at infinite distance. */
export class Neighbours {
  readonly cells: Int32Array;
  readonly km: Float64Array;
  /** 1 for a point beyond the grid's edge by more than half a cell. */
  readonly outside: Uint8Array;

  /** Empty lists, or the given ones as they are. */
  constructor(
    readonly count: number,
    readonly k: number,
    lists?: Pick<Neighbours, 'cells' | 'km' | 'outside'>,
  ) {
    this.cells = lists?.cells ?? new Int32Array(count * k);
    this.km = lists?.km ?? new Float64Array(count * k);
    this.outside = lists?.outside ?? new Uint8Array(count);
    if (!lists) this.empty();
  }

  empty(): this {
    this.cells.fill(-1);
    this.km.fill(Infinity);
    return this;
  }

  /** A cell farther than this cannot enter the point's list. */
  reach(point: number): number {
    return this.km[(point + 1) * this.k - 1] + TIE_KM;
  }

  /** Ties go to the cell stored first. Offering a cell twice changes nothing. */
  offer(point: number, cell: number, distance: number): void {
    const { cells, km } = this;
    const first = point * this.k;
    const last = first + this.k - 1;
    if (!(distance <= km[last] + TIE_KM)) return;
    let place = last + 1;
    while (place > first) {
      const gap = km[place - 1] - distance;
      if (gap < -TIE_KM || (gap <= TIE_KM && cells[place - 1] < cell)) break;
      if (cells[--place] === cell) return;
    }
    if (place > last) return;
    for (let i = last; i > place; i--) {
      cells[i] = cells[i - 1];
      km[i] = km[i - 1];
    }
    cells[place] = cell;
    km[place] = distance;
  }

  cellsOf(point: number): Int32Array {
    return this.cells.subarray(point * this.k, (point + 1) * this.k);
  }

  /** The same lists, cut to their first `k`. */
  first(k: number): Neighbours {
    if (k === this.k) return this;
    const cut = new Neighbours(this.count, k);
    cut.outside.set(this.outside);
    for (let i = 0; i < cut.cells.length; i++) {
      const from = Math.floor(i / k) * this.k + (i % k);
      cut.cells[i] = this.cells[from];
      cut.km[i] = this.km[from];
    }
    return cut;
  }
}
