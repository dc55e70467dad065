/** CF appendix D: the pressures of sigma and hybrid levels follow from the surface's. */
import type { Coefficients } from '../../dataset/quantity';
import { inBaseUnits } from '../../dataset/units';
import { locate } from '../../errors';
import type { Work } from '../../io/work';
import { readDecimals } from '../packing';
import { isNumeric, text, type RawFile, type RawVariable } from '../raw/file';
import { resolve } from '../references';

type Reading = (work: Work) => Promise<Coefficients>;

/** Undefined unless the file has every term, along the levels and in units that are known. */
export function coefficientsOf(file: RawFile, coordinate: RawVariable): Reading | undefined {
  const names = new Map(
    [...text(coordinate, 'formula_terms').matchAll(/(\w+):\s*(\S+)/g)].map(([, term, name]) => [term, name]),
  );
  const termOf = (term: string, dimensions: readonly string[]): RawVariable | undefined =>
    [resolve(file, coordinate, names.get(term) ?? '')].find(
      (own) => own && isNumeric(own.type) && String(own.dimensions) === String(dimensions),
    );
  const [a, ap, b, sigma] = ['a', 'ap', 'b', 'sigma'].map((term) => termOf(term, coordinate.dimensions));
  const [p0, ptop] = ['p0', 'ptop'].map((term) => termOf(term, []));
  const pressure = sigma ? ptop : (ap ?? p0);
  const share = sigma ?? b;
  const pascals = pressure && inBaseUnits(text(pressure, 'units'), 'Pa');
  if (!names.has('ps') || !share || !pressure || !pascals || !(sigma ?? ap ?? a)) return undefined;
  return async (work) => {
    try {
      const [shares, pressures] = [await readDecimals(share, work), await readDecimals(pressure, work)];
      const scales = sigma ? shares.map((own) => 1 - own) : a && !ap ? await readDecimals(a, work) : undefined;
      const offsets = scales ? scales.map((scale) => scale * pressures[0]) : pressures;
      return {
        levels: await readDecimals(coordinate, work),
        offsets: offsets.map((offset) => (offset * pascals) / 100),
        shares,
      };
    } catch (error) {
      throw locate(`${file.name}, the formula terms of ${coordinate.name},`, error);
    }
  };
}
