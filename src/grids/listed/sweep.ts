import type { Points } from '../grid';
import { TIE_KM, type Neighbours } from '../neighbours';
import { DEGREES, KM_PER_DEGREE, Origin, RADIANS, wrapLongitude } from '../sphere';
import type { Coordinates } from './coordinates';

const MOST_BUCKETS = 2 ** 20;

/** For each bucket of a latitude-longitude raster, the points whose circle touches it. */
class PointBuckets {
  readonly south: number;
  readonly rows: number;
  readonly columns: number;
  readonly perDegree: number;
  /** The points of bucket b are `members[starts[b]]` to `members[starts[b + 1] - 1]`. */
  readonly starts: Int32Array;
  readonly members: Int32Array;

  constructor(
    private readonly points: Points,
    wanted: readonly number[],
    private readonly radius: number,
  ) {
    let [south, north] = [90, -90];
    for (const point of wanted) {
      south = Math.min(south, points.latitudes[point] - radius);
      north = Math.max(north, points.latitudes[point] + radius);
    }
    const size = Math.max(radius, Math.sqrt((360 * (north - south)) / Math.min(MOST_BUCKETS, 4096 * wanted.length)));
    this.south = south;
    this.columns = Math.ceil(360 / size);
    this.perDegree = this.columns / 360;
    this.rows = Math.floor((north - south) * this.perDegree) + 1;

    const starts = new Int32Array(this.rows * this.columns + 1);
    for (const point of wanted) this.eachBucket(point, (bucket) => starts[bucket]++);
    for (let bucket = 1; bucket < starts.length; bucket++) starts[bucket] += starts[bucket - 1];
    const members = new Int32Array(starts[starts.length - 1]);
    for (const point of wanted) this.eachBucket(point, (bucket) => (members[--starts[bucket]] = point));
    this.starts = starts;
    this.members = members;
  }

  private eachBucket(point: number, visit: (bucket: number) => void): void {
    const { radius, perDegree, columns } = this;
    const [latitude, longitude] = [this.points.latitudes[point], this.points.longitudes[point]];
    const holdsPole = Math.abs(latitude) + radius >= 90;
    const halfWidth = holdsPole
      ? 180
      : Math.asin(Math.sin(radius * RADIANS) / Math.cos(latitude * RADIANS)) * DEGREES + 1e-9;
    const west = Math.floor((longitude - halfWidth) * perDegree);
    const width = Math.min(columns, Math.floor((longitude + halfWidth) * perDegree) - west + 1);
    const lastRow = Math.floor((latitude + radius - this.south) * perDegree);
    for (let row = Math.floor((latitude - radius - this.south) * perDegree); row <= lastRow; row++) {
      for (let i = 0; i < width; i++) visit(row * columns + ((((west + i) % columns) + columns) % columns));
    }
  }
}

/**
 * Offers each wanted point every cell within `radiusKm` of it, in one pass over the cells. Indexing the points is far
 * cheaper than indexing millions of cells. Returns false if it gave up because the cells are too clustered.
 */
export function sweep(
  cells: Coordinates,
  points: Points,
  wanted: readonly number[],
  radiusKm: number,
  found: Neighbours,
): boolean {
  const { latitudes, longitudes } = cells;
  const radius = radiusKm / KM_PER_DEGREE + 1e-9;
  const { south, rows, columns, perDegree, starts, members } = new PointBuckets(points, wanted, radius);
  const origin = new Origin();
  // No path within the radius has shorter degrees of longitude than the circle's most poleward parallel.
  const kmPerDegreeEast = points.latitudes.map(
    (own) => KM_PER_DEGREE * Math.max(0, Math.cos((Math.abs(own) + radius) * RADIANS)),
  );
  let budget = 8 * latitudes.length + 400 * wanted.length * found.k;
  for (let cell = 0; cell < latitudes.length; cell++) {
    const latitude = latitudes[cell];
    const row = (latitude - south) * perDegree;
    if (!(row >= 0 && row < rows)) continue;
    // Longitudes are within two turns of zero, so three turns make them positive, and truncating is then rounding down.
    const bucket = (row | 0) * columns + (((longitudes[cell] * perDegree + 3 * columns) | 0) % columns);
    const end = starts[bucket + 1];
    if (starts[bucket] === end) continue;
    if ((budget -= end - starts[bucket]) < 0) return false;
    for (let member = starts[bucket]; member < end; member++) {
      const point = members[member];
      const northKm = Math.abs(points.latitudes[point] - latitude) * KM_PER_DEGREE;
      const farthest = Math.min(radiusKm, found.reach(point)) + TIE_KM;
      // Most of a bucket's cells are too far by a bound that needs no trigonometry.
      const eastKm = Math.abs(wrapLongitude(points.longitudes[point] - longitudes[cell])) * kmPerDegreeEast[point];
      if (eastKm * eastKm + northKm * northKm > farthest * farthest) continue;
      origin.moveTo(points.latitudes[point], points.longitudes[point]);
      found.offer(point, cell, origin.kmTo(latitude, longitudes[cell]));
    }
  }
  return true;
}
