import { countBits } from '../../dataset/cellSet';
import { DamagedError } from '../../errors';

/** Says which cells have a value. The packed values are those of the marked cells, in order. */
export class Bitmap {
  /** It is the `length` bytes from `first` in the view. */
  constructor(
    private readonly view: DataView,
    private readonly first: number,
    length: number,
    cellCount: number,
  ) {
    if (length * 8 < cellCount) throw new DamagedError(`its bitmap has ${length * 8} bits for ${cellCount} cells`);
  }

  /** How many cells from `start` up to `end` have a value. */
  count(start: number, end: number): number {
    let count = 0;
    let cell = start;
    for (; cell < end && cell % 8 !== 0; cell++) count += this.bit(cell);
    for (; cell + 32 <= end; cell += 32) count += countBits(this.view.getInt32(this.first + (cell >>> 3)));
    for (; cell < end; cell++) count += this.bit(cell);
    return count;
  }

  /** For ascending cells, the index of each among the packed values, or -1. */
  indicesOf(cells: Int32Array, indices: Int32Array = new Int32Array(cells.length)): Int32Array {
    for (let i = 0, counted = 0, before = 0; i < cells.length; i++) {
      before += this.count(counted, cells[i]);
      counted = cells[i];
      indices[i] = this.bit(counted) ? before : -1;
    }
    return indices;
  }

  private bit(cell: number): number {
    return (this.view.getUint8(this.first + (cell >>> 3)) >> (7 - (cell & 7))) & 1;
  }
}
