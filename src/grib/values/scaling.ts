import { fitsSingle } from '../../dataset/precision';
import { DamagedError } from '../../errors';

/** Regulation 92.9.4: a value is (R + X · 2^E) / 10^D. One of these serves field after field. */
export class Scaling {
  private reference = 0;
  private binary = 0;
  private step = 1;
  private decimals = 0;
  private power = 1;
  private isConstant = false;

  set(reference: number, binary: number, decimals: number, isConstant: boolean): void {
    if (binary !== this.binary) this.step = 2 ** binary;
    if (decimals !== this.decimals) this.power = 10 ** Math.abs(decimals);
    this.reference = reference;
    this.binary = binary;
    this.decimals = decimals;
    this.isConstant = isConstant;
    const isInRange = this.step > 0 && this.step < Infinity && Math.abs(decimals) < 300;
    if (!Number.isFinite(reference) || !(isConstant || isInRange))
      throw new DamagedError('its reference value or scale factors are out of range');
  }

  /** ecCodes and NCEP's library write and read a constant unscaled; the regulation, and wgrib2, scale it. */
  get isAmbiguous(): boolean {
    return this.isConstant && this.decimals !== 0 && this.reference !== 0;
  }

  /** Takes the reading of an ambiguous constant that is possible. Gives a caution where that settles nothing. */
  settle([low, high]: readonly [number, number] = [-Infinity, Infinity]): string | undefined {
    if (!this.isAmbiguous) return undefined;
    const { reference, power } = this;
    const scaled = this.decimals < 0 ? reference * power : reference / power;
    const [isPossible, isPossibleScaled] = [reference, scaled].map((value) => value >= low && value <= high);
    if (isPossible === isPossibleScaled)
      return `is a constant field with a decimal scale factor; it reads ${reference} as in ecCodes, but ${scaled} in some other tools.`;
    if (isPossibleScaled) this.reference = scaled;
    return undefined;
  }

  /** Turns packed integers into values, in place. Returns whether a 32-bit float holds all their digits. */
  apply(values: Float64Array, start: number, end: number): boolean {
    const { reference, step, power } = this;
    if (this.isConstant) {
      for (let i = start; i < end; i++) values[i] += reference;
      return true;
    }
    let largest = Math.abs(reference);
    for (let i = start; i < end; i++) {
      const scaled = reference + values[i] * step;
      if (Math.abs(scaled) > largest) largest = Math.abs(scaled);
      // Dividing by an exact power of ten gives 0.3, where multiplying by its inexact inverse does not.
      values[i] = this.decimals < 0 ? scaled * power : scaled / power;
    }
    return fitsSingle(step, largest);
  }
}
