import { DEGREES, RADIANS } from '../sphere';
import type { Ellipsoid } from './projection';

/** What the conformal projections share. Equations are those of Snyder, USGS Professional Paper 1395. */
export class ConformalLatitude {
  readonly eccentricity: number;

  constructor({ major, minor }: Ellipsoid) {
    this.eccentricity = Math.sqrt(Math.max(0, 1 - (minor / major) ** 2));
  }

  /** The radius of a parallel, in major semi-axes (14-15). */
  parallelRadius(latitude: number): number {
    return Math.cos(latitude * RADIANS) / Math.sqrt(1 - (this.eccentricity * Math.sin(latitude * RADIANS)) ** 2);
  }

  /** The isometric latitude (3-7). */
  isometric(latitude: number): number {
    return -Math.log(Math.tan((90 - latitude) * (RADIANS / 2))) - this.flatteningTerm(latitude * RADIANS);
  }

  /** The inverse of `isometric` (7-9). */
  latitude(isometric: number): number {
    let angle = Math.PI / 2 - 2 * Math.atan(Math.exp(-isometric));
    // Each round gains over two digits on the Earth.
    for (let round = 0; round < 7 && this.eccentricity > 0; round++) {
      angle = Math.PI / 2 - 2 * Math.atan(Math.exp(-isometric - this.flatteningTerm(angle)));
    }
    return angle * DEGREES;
  }

  /** The distance from the pole on a polar stereographic plane that is true to scale there, over exp(-isometric) (21-33). */
  get polarRadius(): number {
    const e = this.eccentricity;
    return 2 / Math.sqrt((1 + e) ** (1 + e) * (1 - e) ** (1 - e));
  }

  private flatteningTerm(angle: number): number {
    return this.eccentricity === 0 ? 0 : this.eccentricity * Math.atanh(this.eccentricity * Math.sin(angle));
  }
}
