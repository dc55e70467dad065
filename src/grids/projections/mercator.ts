import { DEGREES, RADIANS } from '../sphere';
import { ConformalLatitude } from './conformalLatitude';
import type { Cylindrical, Ellipsoid } from './projection';

/** Mercator's plane in degrees of longitude, so that its grids are grids of rows. */
export function mercator(earth: Ellipsoid): Cylindrical {
  const conformal = new ConformalLatitude(earth);
  const parallelAt = (y: number): number => conformal.latitude(y * RADIANS);
  return {
    name: 'Mercator',
    recipe: ['mercator', earth],
    period: 360,
    pointsNorth: true,
    parallelAt,
    forward(latitude, longitude, out) {
      out.x = longitude;
      out.y = conformal.isometric(latitude) * DEGREES;
    },
    inverse(x, y, out) {
      out.latitude = parallelAt(y);
      out.longitude = x;
    },
  };
}

/** The length of one unit of that plane, at the latitude where a grid states its spacing. */
export function metresPerDegree(earth: Ellipsoid, trueLatitude: number): number {
  return earth.major * new ConformalLatitude(earth).parallelRadius(trueLatitude) * RADIANS;
}
