import type { ArrayValues } from '../../dataset/array';
import { findCode, type Code } from '../../dataset/codes';
import type { Slice } from './slice';
import type { Statistics } from './types';

interface Extreme {
  value: number;
  text: string;
}

/** The extremes and the gaps of a slice, gathered a block at a time. */
export class SliceTally {
  private count = 0;
  private missing = 0;
  private infinite = 0;
  private lowest?: Extreme;
  private highest?: Extreme;
  private readonly codes = new Map<Code, number>();
  private readonly notes = new Set<string>();

  constructor(private readonly slice: Slice) {}

  /** Gives the values that can be drawn, with NaN for codes and infinities. */
  add(read: ArrayValues): Float64Array {
    const { codes } = this.slice.array.quantity.meaning;
    const drawn = read.values.slice();
    let [low, high, lowAt, highAt] = [this.lowest?.value ?? Infinity, this.highest?.value ?? -Infinity, -1, -1];
    for (let i = 0; i < drawn.length; i++) {
      const value = drawn[i];
      const code = codes && findCode(codes, value);
      if (code || !Number.isFinite(value)) {
        if (code) this.codes.set(code, (this.codes.get(code) ?? 0) + 1);
        else if (!Number.isNaN(value)) this.infinite++;
        else if (!read.texts?.has(i)) this.missing++;
        drawn[i] = NaN;
        continue;
      }
      if (value < low) [low, lowAt] = [value, i];
      if (value > high) [high, highAt] = [value, i];
    }
    if (lowAt >= 0) this.lowest = this.extremeAt(read, lowAt);
    if (highAt >= 0) this.highest = this.extremeAt(read, highAt);
    this.count += drawn.length;
    for (const note of read.notes) this.notes.add(note);
    return drawn;
  }

  get statistics(): Statistics {
    const { slice, count, missing, infinite, lowest, highest } = this;
    return {
      count,
      isOfAll: count === slice.rowCount * slice.columnCount,
      minimum: lowest?.value,
      maximum: highest?.value,
      extremes: lowest && highest && [lowest.text, highest.text],
      missing,
      infinite,
      codes: Array.from(this.codes, ([code, own]) => ({ ...code, count: own })),
      notes: [...this.notes],
    };
  }

  /** Integers that a double cannot tell apart were compared as equal, so only their first digits are certain. */
  private extremeAt(read: ArrayValues, place: number): Extreme {
    return { value: read.values[place], text: this.slice.shownValue({ ...read, texts: undefined }, place) ?? '' };
  }
}
