/** Lets a point that is exactly half a cell beyond the edge count as inside, whatever the rounding. */
const HALF_CELL = 0.5 + 1e-9;

export function evenlySpaced(first: number, step: number, count: number): Float64Array {
  const values = new Float64Array(count);
  for (let i = 0; i < count; i++) values[i] = first + i * step;
  return values;
}

/** The coordinates along one direction of a grid, sorted, whatever their stored order. A place is an index in that sort. */
export class Axis {
  readonly length: number;
  /** The edges of the outermost cells. */
  readonly low: number;
  readonly high: number;
  /** The mean distance between places. */
  readonly step: number;
  /** Whether the last place is a neighbour of the first. */
  readonly closed: boolean;

  private constructor(
    /** Ascending. */
    readonly values: Float64Array,
    /** The stored index at each place. */
    readonly stored: Int32Array,
    private readonly circular: boolean,
    loneStep: number,
  ) {
    const last = values.length - 1;
    const firstStep = last > 0 ? values[1] - values[0] : loneStep;
    const lastStep = last > 0 ? values[last] - values[last - 1] : loneStep;
    this.length = values.length;
    this.step = last > 0 ? (values[last] - values[0]) / last : loneStep;
    this.closed = circular && values[0] + 360 - values[last] < 1.5 * Math.max(firstStep, lastStep, this.step);
    const closingStep = values[0] + 360 - values[last];
    this.low = values[0] - HALF_CELL * (this.closed ? closingStep : firstStep || this.step);
    this.high = values[last] + HALF_CELL * (this.closed ? closingStep : lastStep || this.step);
  }

  /** `loneStep` is the width of the cell on an axis that has only one. Coordinates that are NaN are left out. */
  static linear(coordinates: ArrayLike<number>, loneStep = 0): Axis {
    const stored = Axis.sort(coordinates);
    return new Axis(
      Float64Array.from(stored, (index) => coordinates[index]),
      stored,
      false,
      loneStep,
    );
  }

  /** Longitudes in any convention. The axis starts after their widest gap, which is the outside of a regional grid. */
  static longitudes(coordinates: ArrayLike<number>, loneStep = 0): Axis {
    const wrapped = Float64Array.from(coordinates, (longitude) => longitude - 360 * Math.floor(longitude / 360));
    const sorted = Axis.sort(wrapped);
    const count = sorted.length;
    let start = 0;
    let widest = wrapped[sorted[0]] + 360 - wrapped[sorted[count - 1]];
    for (let place = 1; place < count; place++) {
      const gap = wrapped[sorted[place]] - wrapped[sorted[place - 1]];
      if (gap > widest * 1.001) [start, widest] = [place, gap];
    }
    const stored = sorted.map((_, place) => sorted[(place + start) % count]);
    const values = Float64Array.from(stored, (index, place) => wrapped[index] + (place + start >= count ? 360 : 0));
    return new Axis(values, stored, true, loneStep);
  }

  private static sort(coordinates: ArrayLike<number>): Int32Array {
    const indices: number[] = [];
    for (let i = 0; i < coordinates.length; i++) if (Number.isFinite(coordinates[i])) indices.push(i);
    return Int32Array.from(indices.sort((a, b) => coordinates[a] - coordinates[b]));
  }

  /** For longitudes, the same meridian in the turn that is centred on the axis. */
  align(value: number): number {
    if (!this.circular) return value;
    return value - 360 * Math.round((value - (this.low + this.high) / 2) / 360);
  }

  /** The last place at or below an aligned value, or -1. */
  below(value: number): number {
    const { values } = this;
    const guess = Math.floor((value - values[0]) / this.step);
    if (guess >= 0 && guess < this.length - 1 && values[guess] <= value && value < values[guess + 1]) return guess;
    let [low, high] = [-1, this.length];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (values[middle] <= value) low = middle;
      else high = middle;
    }
    return low;
  }

  covers(value: number): boolean {
    return this.closed || (value >= this.low && value <= this.high);
  }

  /** The place closest to an aligned value. */
  closest(value: number): number {
    const place = Math.max(0, this.below(value));
    return place + 1 < this.length && this.values[place + 1] - value < value - this.values[place] ? place + 1 : place;
  }

  /** The stored index of the cell that holds the value, or -1. */
  cellAt(value: number): number {
    const aligned = this.align(value);
    return this.covers(aligned) ? this.stored[this.closest(aligned)] : -1;
  }

  /** The stored indices on either side of the value, and how far it is from the first to the second. */
  bracket(value: number): [number, number, number] {
    const { values, stored } = this;
    const aligned = this.align(value);
    const last = this.length - 1;
    const place = this.below(aligned);
    if (place >= 0 && place < last) {
      return [stored[place], stored[place + 1], (aligned - values[place]) / (values[place + 1] - values[place])];
    }
    const gap = values[0] + 360 - values[last];
    if (this.closed && gap > 0)
      return [stored[last], stored[0], (aligned + (place < 0 ? 360 : 0) - values[last]) / gap];
    const edge = stored[Math.max(0, place)];
    return [edge, edge, 0];
  }
}
