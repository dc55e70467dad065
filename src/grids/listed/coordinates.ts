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
