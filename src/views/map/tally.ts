import { findCode, findSuspect } from '../../dataset/codes';
import { possibleRange } from '../../dataset/possible';
import { shortestSingle } from '../../dataset/precision';
import type { Quantity } from '../../dataset/quantity';
import { LEVELS, type Extremes } from './types';

/** Goes through a field's values, in as many parts as it comes in, for what no sample can tell. */
export class Tally {
  private count = 0;
  private missing = 0;
  private minimum = Infinity;
  private maximum = -Infinity;
  private readonly codeCounts: number[];
  /** Dropped once they are too many, or not whole, to be categories. */
  private seen?: Set<number> = new Set();

  constructor(private readonly quantity: Quantity) {
    this.codeCounts = quantity.meaning.codes?.map(() => 0) ?? [];
  }

  add(values: Float64Array): this {
    const { codes } = this.quantity.meaning;
    let { minimum, maximum, missing, seen } = this;
    // Codes and categories come in long runs, so each run is looked up once.
    let [last, lastCode] = [NaN, -1];
    for (let i = 0; i < values.length; i++) {
      const value = values[i];
      if (value !== last) {
        if (!Number.isFinite(value)) {
          missing++;
          continue;
        }
        last = value;
        const code = codes && findCode(codes, value);
        lastCode = code ? codes.indexOf(code) : -1;
        if (!code) {
          if (value < minimum) minimum = value;
          if (value > maximum) maximum = value;
          if (seen && (!Number.isInteger(value) || seen.add(value).size > LEVELS)) seen = undefined;
        }
      }
      if (lastCode >= 0) this.codeCounts[lastCode]++;
    }
    Object.assign(this, { minimum, maximum, missing, seen, count: this.count + values.length });
    return this;
  }

  /** Ascending, where they are few and whole. */
  get distinct(): number[] | undefined {
    return this.seen && [...this.seen].sort((a, b) => a - b);
  }

  extremes(of: Extremes['of']): Extremes {
    const { count, missing, quantity } = this;
    const ends = this.minimum <= this.maximum ? [this.minimum, this.maximum] : [];
    const [minimum, maximum] = ends.map((end) => (Math.fround(end) === end ? shortestSingle(end) : end));
    const codes = (quantity.meaning.codes ?? []).map((code, index) => ({ ...code, count: this.codeCounts[index] }));
    return {
      of,
      count,
      minimum,
      maximum,
      missing,
      codes: codes.filter((code) => code.count > 0),
      suspect: findSuspect(Float64Array.from(ends), () => false, possibleRange(quantity)),
    };
  }
}
