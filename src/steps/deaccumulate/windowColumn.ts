import { isSameCode } from '../../dataset/axis';

type Lengths = [runs: Float64Array, ends: Float64Array, hours: Float64Array];

const areEqual = (a: Float64Array, b: Float64Array): boolean =>
  a.length === b.length && a.every((code, i) => isSameCode(code, b[i]));

/** A row has one `window`. A quantity whose windows differ from those before it leaves the column to them, and keeps the row. */
export class WindowColumn {
  private readonly admitted: Lengths[] = [];

  admits(...lengths: Lengths): boolean {
    if (this.admitted.some((own) => own.every((codes, i) => areEqual(codes, lengths[i])))) return true;
    const known = new Map<string, number>();
    for (const [runs, ends, hours] of this.admitted) hours.forEach((own, i) => known.set(`${runs[i]} ${ends[i]}`, own));
    const [runs, ends, hours] = lengths;
    if (known.size > 0 && hours.some((own, i) => own !== (known.get(`${runs[i]} ${ends[i]}`) ?? own))) return false;
    this.admitted.push(lengths);
    return true;
  }
}
