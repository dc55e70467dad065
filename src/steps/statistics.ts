import { findCode } from '../dataset/codes';
import { percentileOf } from '../dataset/percentile';
import type { Quantity } from '../dataset/quantity';
import type { Terms } from '../pick/derived';

/** The terms that have a value at one station, with their weights. One of these serves every station and field in turn. */
export class Present {
  values = new Float64Array(0);
  weights = new Float64Array(0);
  count = 0;

  constructor(private readonly quantity: Quantity) {}

  /** Codes are no values. `weights` are by term, from `first` on. */
  take({ values, count, width }: Terms, at: number, weights?: Float64Array, first = 0): this {
    const { codes } = this.quantity.meaning;
    if (count > this.values.length) [this.values, this.weights] = [new Float64Array(count), new Float64Array(count)];
    this.count = 0;
    for (let term = 0; term < count; term++) {
      const value = values[term * width + at];
      if (Number.isNaN(value) || (codes && findCode(codes, value))) continue;
      this.values[this.count] = value;
      this.weights[this.count++] = weights ? weights[first + term] : 1;
    }
    return this;
  }

  get sum(): number {
    let sum = 0;
    for (let i = 0; i < this.count; i++) sum += this.values[i] * this.weights[i];
    return sum;
  }

  percentile(share: number): number {
    return percentileOf(this.values.subarray(0, this.count).sort(), share);
  }
}

/** A statistic of a quantity, which later steps must not take for the quantity as stored. */
export function statisticOf(quantity: Quantity, suffix: string, words: string): Quantity {
  const { name, longName, meaning } = quantity;
  return {
    ...quantity,
    name: `${name}_${suffix}`,
    longName: `${longName || name}, ${words}`,
    meaning: { isPrecipitation: meaning.isPrecipitation },
  };
}
