import { DEGREES, RADIANS } from '../sphere';
import type { Ellipsoid, Projection } from './projection';

/**
 * The view from a geostationary satellite, in scan angles times its height above the ground.
 * GOES sweeps about x; Meteosat, Himawari and GRIB's space view about y.
 */
export function geostationary(
  earth: Ellipsoid,
  height: number,
  centralLongitude: number,
  sweep: 'x' | 'y',
): Projection {
  // Lengths are in equatorial radii. The satellite is on the first axis; the second points east and the third north.
  const orbit = 1 + height / earth.major;
  const stretch = (earth.major / earth.minor) ** 2;
  return {
    name: 'geostationary',
    recipe: ['geostationary', earth, height, centralLongitude, sweep],
    forward(latitude, longitude, out) {
      const turn = (longitude - centralLongitude) * RADIANS;
      const [sin, cos] = [Math.sin(latitude * RADIANS), Math.cos(latitude * RADIANS)];
      const normal = 1 / Math.sqrt(cos * cos + (sin * sin) / stretch);
      const [toward, east, north] = [
        normal * cos * Math.cos(turn),
        normal * cos * Math.sin(turn),
        (normal * sin) / stretch,
      ];
      const depth = toward * orbit >= 1 ? orbit - toward : NaN;
      out.x = height * Math.atan(east / (sweep === 'x' ? Math.hypot(north, depth) : depth));
      out.y = height * Math.atan(north / (sweep === 'x' ? depth : Math.hypot(east, depth)));
    },
    inverse(x, y, out) {
      let [east, north] = [Math.tan(x / height), Math.tan(y / height)];
      if (sweep === 'x') east *= Math.sqrt(1 + north * north);
      else north *= Math.sqrt(1 + east * east);
      const square = 1 + east * east + stretch * north * north;
      const depth = (orbit - Math.sqrt(orbit * orbit - square * (orbit * orbit - 1))) / square;
      const toward = orbit - depth;
      out.latitude = Math.atan((stretch * north * depth) / Math.hypot(toward, east * depth)) * DEGREES;
      out.longitude = centralLongitude + Math.atan2(east * depth, toward) * DEGREES;
    },
  };
}
