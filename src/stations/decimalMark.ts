import type { Stations } from './stations';

/** With three digits after it, the mark may part thousands. */
const SURE_DECIMAL = /^[+-]?\d+([.,])(\d\d?|\d{4,})$/;
const ROWS_TRIED = 1000;

function firstCells({ count, columns }: Stations): string[] {
  return columns.flatMap(({ at }) => Array.from({ length: Math.min(count, ROWS_TRIED) }, (_, row) => at(row)));
}

/** Positions in whole degrees do not show a file's decimal mark, so its other numbers must. */
export function withDecimalMark(stations: Stations): Stations {
  const hasFraction = (degrees: number): boolean => Math.abs(degrees % 1) > 0;
  if (stations.usesDecimalComma || [stations.latitudes, stations.longitudes].some((own) => own.some(hasFraction)))
    return stations;
  const cells = firstCells(stations);
  const [comma, point] = [',', '.'].map((mark) => cells.find((cell) => SURE_DECIMAL.exec(cell)?.[1] === mark));
  if (!comma || point) return stations;
  const grouped = cells.find((cell) => /^[+-]?[1-9]\d{0,2}\.\d{3}$/.test(cell));
  const message = `${stations.name} seems to have decimal commas, as in "${comma}", so the point in "${grouped}" is taken to part thousands; if it does not, write that number with four decimals.`;
  return { ...stations, usesDecimalComma: true, cautions: [...stations.cautions, ...(grouped ? [{ message }] : [])] };
}
