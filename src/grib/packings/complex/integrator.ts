import { narrowBits, type Groups } from './groups';

/** Longer or wider groups would overflow the 32-bit arithmetic of `skipTo`. */
const LONGEST = 32_768;
const WIDEST = 25;

/** Undoes spatial differencing. Sums wrap at 32 bits, which is exact as long as the true values fit in them. */
export class Integrator {
  private value = 0;
  /** The step to this value, or for first-order differences always 0. */
  private slope = 0;
  private seen = 0;
  private readonly isSecondOrder: boolean;

  /** `minimum` is what was taken from every difference before packing. */
  constructor(
    private readonly firstValues: number[],
    private readonly minimum: number,
  ) {
    this.isSecondOrder = firstValues.length === 2;
  }

  /** True values are not negative, but some encoders round a few to just below zero. */
  get result(): number {
    return this.value < -(2 ** 30) ? this.value + 2 ** 32 : this.value;
  }

  add(packed: number): void {
    const isFirst = this.seen < this.firstValues.length;
    const step = isFirst ? (this.firstValues[this.seen++] - this.value) | 0 : (this.slope + packed + this.minimum) | 0;
    this.value = (this.value + step) | 0;
    this.slope = this.isSecondOrder ? step : 0;
  }

  /**
   * Adds up the groups after the current one for as long as they end before `wanted`, and stops early at an unusual
   * one. Nearly all of a pick's time is spent here, so it keeps everything in local 32-bit integers.
   */
  skipTo(groups: Groups, wanted: number): void {
    const { references, widths, lengths, count } = groups;
    if (
      this.seen < this.firstValues.length ||
      Math.max(references.width, widths.width, lengths.width) > WIDEST ||
      lengths.base > LONGEST
    )
      return;
    const { view, length: bitCount } = groups.bits;
    const { isSecondOrder } = this;
    const minimum = this.minimum | 0;
    let { value, slope } = this;
    let index = groups.index + 1;
    let start = groups.end | 0;
    let position = (groups.position + groups.width * groups.length) | 0;
    for (; index < count - 1; index++) {
      const length = lengths.base + lengths.step * narrowBits(view, lengths.at + index * lengths.width, lengths.width);
      const width = widths.base + narrowBits(view, widths.at + index * widths.width, widths.width);
      if (start + length > wanted || length > LONGEST || width > WIDEST || position + width * length > bitCount) break;
      const base = (minimum + narrowBits(view, references.at + index * references.width, references.width)) | 0;
      let sum = 0;
      let sumOfSums = 0;
      for (const end = position + width * length; position < end; position += width) {
        sum = (sum + ((view.getInt32(position >>> 3) << (position & 7)) >>> (32 - width))) | 0;
        sumOfSums = (sumOfSums + sum) | 0;
      }
      sum = (sum + Math.imul(base, length)) | 0;
      if (isSecondOrder) {
        value = (value + Math.imul(slope, length) + sumOfSums + Math.imul(base, (length * (length + 1)) >>> 1)) | 0;
        slope = (slope + sum) | 0;
      } else value = (value + sum) | 0;
      start += length;
    }
    this.value = value;
    this.slope = slope;
    groups.index = index - 1;
    groups.start = start;
    groups.position = position;
    groups.length = 0;
  }
}
