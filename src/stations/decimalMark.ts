import type { Stations } from './stations';

/** With three digits after it, the mark may part thousands. */
const SURE_DECIMAL = /^[+-]?\d+([.,])(\d\d?|\d{4,})$/;
const ROWS_TRIED = 1000;

/** Positions in whole degrees do not show a file's decimal mark, so its other numbers must. */
export function showsDecimalComma({ latitudes, longitudes, columns }: Stations): boolean {
  const hasFraction = (degrees: number): boolean => Math.abs(degrees % 1) > 0;
  if (latitudes.some(hasFraction) || longitudes.some(hasFraction)) return false;
  const marks = new Set<string | undefined>();
  for (const { at } of columns)
    for (let row = 0; row < Math.min(latitudes.length, ROWS_TRIED); row++) marks.add(SURE_DECIMAL.exec(at(row))?.[1]);
  return marks.has(',') && !marks.has('.');
}
