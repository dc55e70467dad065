import { around } from 'geokdbush';
import KDBush from 'kdbush';
import type { Neighbours } from '../neighbours';
import { wrapLongitude, type Origin } from '../sphere';
import type { Coordinates } from './coordinates';

/** geokdbush ranks with its own rounding, so we go on a little past our own reach. */
const ROUNDING_KM = 1e-3;

/** A k-d tree of listed cells, which answers at any distance. geokdbush needs every longitude within ±180. */
export class Tree {
  private readonly index: KDBush;
  private readonly cells: Int32Array;

  constructor(private readonly coordinates: Coordinates) {
    const { latitudes, longitudes } = coordinates;
    const cells = new Int32Array(latitudes.length);
    let count = 0;
    for (let cell = 0; cell < latitudes.length; cell++) if (!Number.isNaN(latitudes[cell])) cells[count++] = cell;
    this.cells = cells.subarray(0, count);
    this.index = new KDBush(count, 16);
    for (const cell of this.cells) this.index.add(wrapLongitude(longitudes[cell]), latitudes[cell]);
    this.index.finish();
  }

  search(origin: Origin, found: Neighbours, point: number): void {
    const { latitudes, longitudes } = this.coordinates;
    // Asking for more until one is out of reach collects every cell that ties for the last place.
    for (let count = found.k + 1; this.cells.length > 0; count *= 4) {
      let km = 0;
      for (const item of around(this.index, wrapLongitude(origin.longitude), origin.latitude, count)) {
        const cell = this.cells[item];
        km = origin.kmTo(latitudes[cell], longitudes[cell]);
        found.offer(point, cell, km);
      }
      if (count >= this.cells.length || km > found.reach(point) + ROUNDING_KM) return;
    }
  }
}
