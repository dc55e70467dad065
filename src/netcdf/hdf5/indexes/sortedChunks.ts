import type { StoredChunk } from './chunkIndex';

/** A row's address, length and mask come before its origin. */
const ORIGIN_AT = 3;

/** The entries of one node of a B-tree of chunks, as rows of numbers in the order of their origins. */
export class SortedChunks {
  private readonly rows: number[] = [];
  private readonly stride: number;
  private lastRow = -1;
  count = 0;

  constructor(private readonly rank: number) {
    this.stride = ORIGIN_AT + rank;
  }

  get bytes(): number {
    return 8 * this.rows.length;
  }

  /** False if the origin does not come after the one before it. */
  add(origin: readonly number[], address: number, length: number, skippedFilters: number): boolean {
    const isInOrder = this.count === 0 || this.compare(this.count - 1, origin) < 0;
    this.rows.push(address, length, skippedFilters);
    for (let axis = 0; axis < this.rank; axis++) this.rows.push(origin[axis]);
    this.count++;
    return isInOrder;
  }

  /** Negative where the row comes before the origin. */
  compare(row: number, origin: readonly number[]): number {
    const start = row * this.stride + ORIGIN_AT;
    for (let axis = 0; axis < this.rank; axis++) {
      const difference = this.rows[start + axis] - origin[axis];
      if (difference !== 0) return difference;
    }
    return 0;
  }

  /** The last row that does not come after the origin, or -1. */
  floor(origin: readonly number[]): number {
    let low = -1;
    for (let high = this.count; high - low > 1;) {
      const middle = (low + high) >> 1;
      if (this.compare(middle, origin) <= 0) low = middle;
      else high = middle;
    }
    return low;
  }

  addressAt(row: number): number {
    return this.rows[row * this.stride];
  }

  /** Fills in `chunk` if a row has this origin. The row after the last one found is tried first. */
  find(origin: readonly number[], chunk: StoredChunk): boolean {
    let row = this.lastRow + 1;
    if (row >= this.count || this.compare(row, origin) !== 0) {
      row = this.floor(origin);
      if (row < 0 || this.compare(row, origin) !== 0) return false;
    }
    this.lastRow = row;
    chunk.address = this.rows[row * this.stride];
    chunk.length = this.rows[row * this.stride + 1];
    chunk.skippedFilters = this.rows[row * this.stride + 2];
    return true;
  }
}
