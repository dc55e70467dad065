import { counted, InputError } from '../errors';

const MB = 2 ** 20;

/** Bounds on a station file, set well above real lists. docs/stations.md has the main ones. */
export const STATION_LIMITS = {
  /** Just under the longest string that JavaScript has. */
  bytes: 510 * MB,
  lines: 50_000_000,
  /** Room for a catchment's outline in a cell. */
  lineBytes: 16 * MB,
  /** Excel's own. */
  columns: 16_384,
  cells: 250_000_000,
  /** GeoJSON and workbooks become an object for each value, so they get less. */
  jsonBytes: 256 * MB,
  jsonValues: 30_000_000,
  jsonDepth: 100,
  features: 2_000_000,
  sheetCells: 50_000_000,
  /** The empty cells among a workbook's values cost as much as those do. This leaves room for a note in the last row. */
  emptyCells: 20_000_000,
  emptyCellsPerValue: 20,
  /** Real workbooks shrink to a tenth or so. One that unpacks to little may have any ratio. */
  workbookRatio: 100,
  smallWorkbookBytes: 32 * MB,
} as const;

export function megabytes(bytes: number): string {
  return `${Math.round(bytes / MB)} MB`;
}

export function tooLarge(name: string, mostBytes: number): InputError {
  return new InputError(`${name} is larger than ${megabytes(mostBytes)}; split it, and pick from each part.`);
}

export function tooLongLine(name: string, line: number): InputError {
  return new InputError(
    `${name}, line ${line}, is longer than ${megabytes(STATION_LIMITS.lineBytes)}; choose a list with one station on each line.`,
  );
}

export function checkCount(place: string, count: number, most: number, noun: string, remedy = 'split it'): void {
  if (count > most) throw new InputError(`${place} has more than ${counted(most, noun)}; ${remedy}.`);
}
