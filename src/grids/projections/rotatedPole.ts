import { DEGREES, RADIANS, wrapLongitude } from '../sphere';
import type { Cylindrical } from './projection';

/**
 * Latitude and longitude on a sphere that is turned so that the given point lies on its equator, with north still up.
 * That point has the rotated longitude `centreX`.
 */
export function rotatedPole(centreLatitude: number, centreLongitude: number, centreX = 0): Cylindrical {
  const [sinTilt, cosTilt] = [Math.sin(centreLatitude * RADIANS), Math.cos(centreLatitude * RADIANS)];
  let [tiltedLatitude, tiltedLongitude] = [NaN, NaN];
  const tilt = (latitude: number, longitude: number, sine: number): void => {
    const across = Math.cos(latitude * RADIANS);
    const [x, y, z] = [
      across * Math.cos(longitude * RADIANS),
      across * Math.sin(longitude * RADIANS),
      Math.sin(latitude * RADIANS),
    ];
    const tiltedX = cosTilt * x + sine * z;
    tiltedLatitude = Math.atan2(cosTilt * z - sine * x, Math.sqrt(tiltedX * tiltedX + y * y)) * DEGREES;
    tiltedLongitude = Math.atan2(y, tiltedX) * DEGREES;
  };
  return {
    name: 'rotated latitude-longitude',
    recipe: ['rotatedPole', centreLatitude, centreLongitude, centreX],
    period: 360,
    isEquirectangular: true,
    parallelAt: (y) => y,
    forward(latitude, longitude, out) {
      tilt(latitude, longitude - centreLongitude, sinTilt);
      out.x = tiltedLongitude + centreX;
      out.y = tiltedLatitude;
    },
    inverse(x, y, out) {
      tilt(Math.abs(y) <= 90.001 ? y : NaN, x - centreX, -sinTilt);
      out.latitude = tiltedLatitude;
      out.longitude = wrapLongitude(tiltedLongitude + centreLongitude);
    },
  };
}
