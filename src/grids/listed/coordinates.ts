import { KM_PER_DEGREE, RADIANS } from '../sphere';

/** The position of each cell in degrees. The latitude is NaN for a cell without one. */
export interface Coordinates {
  readonly latitudes: Float32Array | Float64Array;
  readonly longitudes: Float32Array | Float64Array;
}

const SAMPLES = 20_000;

/** The distance between cells if they filled their bounding box evenly. */
export function meanSpacingKm({ latitudes, longitudes }: Coordinates): number {
  const stride = Math.ceil(latitudes.length / SAMPLES) | 1;
  const meridians = new Set<number>();
  let [south, north, west, east, count] = [90, -90, Infinity, -Infinity, 0];
  for (let cell = 0; cell < latitudes.length; cell += stride) {
    if (Number.isNaN(latitudes[cell])) continue;
    [south, north] = [Math.min(south, latitudes[cell]), Math.max(north, latitudes[cell])];
    [west, east] = [Math.min(west, longitudes[cell]), Math.max(east, longitudes[cell])];
    meridians.add(Math.floor(longitudes[cell] / 10));
    count += stride;
  }
  // Counting the meridians in use keeps a small grid across the seam from looking global.
  const width = Math.min(east - west, 10 * meridians.size, 360);
  const height = (Math.sin(north * RADIANS) - Math.sin(south * RADIANS)) / RADIANS;
  return KM_PER_DEGREE * Math.sqrt((width * height) / count) || 0;
}

/**
 * Blanks the positions that are impossible or only fill a gap, and counts the rest. Models leave zeros where they wrote
 * nothing, and no grid has two cells in a row at 0°N 0°E. Nor do rows and columns all lie on one parallel or meridian.
 */
export function blankUnusable({ latitudes, longitudes }: Coordinates, hasArea: boolean): number {
  const isZero = (cell: number): boolean => latitudes[cell] === 0 && longitudes[cell] === 0;
  let placed = 0;
  for (let cell = 0, lastZero = -2; cell < latitudes.length; cell++) {
    const isFiller = isZero(cell) && (lastZero === cell - 1 || isZero(cell + 1));
    if (isFiller) lastZero = cell;
    if (!isFiller && Math.abs(latitudes[cell]) <= 90.001 && Math.abs(longitudes[cell]) <= 720) placed++;
    else latitudes[cell] = longitudes[cell] = NaN;
  }
  if (!hasArea || placed < latitudes.length) return placed;
  const isConstant = (values: Coordinates['latitudes']): boolean => values.every((value) => value === values[0]);
  if (!isConstant(latitudes) && !isConstant(longitudes)) return placed;
  latitudes.fill(NaN);
  longitudes.fill(NaN);
  return 0;
}
