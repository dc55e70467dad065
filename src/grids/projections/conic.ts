import { DEGREES, EARTH_RADIUS_KM, RADIANS, wrapLongitude, type Position } from '../sphere';
import { ConformalLatitude } from './conformalLatitude';
import type { Ellipsoid, PlanePoint, Projection } from './projection';

/** Lambert's conformal cone, with its apex at the plane's origin. Polar stereographic is the cone opened flat. */
class ConformalCone implements Projection {
  private readonly hemisphere: number;
  private readonly opening: number;

  constructor(
    readonly name: string,
    private readonly conformal: ConformalLatitude,
    /** Snyder's n: negative in the south, ±1 for a plane. */
    cone: number,
    /** The distance from the apex to the equator. */
    private readonly equatorRadius: number,
    private readonly centralLongitude: number,
  ) {
    this.hemisphere = cone < 0 ? -1 : 1;
    this.opening = Math.abs(cone);
  }

  forward(latitude: number, longitude: number, out: PlanePoint): void {
    const radius = this.equatorRadius * Math.exp(-this.opening * this.conformal.isometric(this.hemisphere * latitude));
    const angle = this.opening * wrapLongitude(longitude - this.centralLongitude) * RADIANS;
    out.x = radius * Math.sin(angle);
    out.y = -this.hemisphere * radius * Math.cos(angle);
  }

  inverse(x: number, y: number, out: Position): void {
    const isometric = Math.log((x * x + y * y) / (this.equatorRadius * this.equatorRadius)) / (-2 * this.opening);
    out.latitude = this.hemisphere * this.conformal.latitude(isometric);
    out.longitude = this.centralLongitude + (Math.atan2(x, -this.hemisphere * y) / this.opening) * DEGREES;
  }

  /** The logarithm of the scale changes by (sin φ - n) / cos φ a radian; the 0.1 covers the next term. */
  steadyKm(latitude: number, longitude: number): number {
    const isNearCut = this.opening < 1 && Math.abs(wrapLongitude(longitude - this.centralLongitude)) > 170;
    const sine = Math.sin(this.hemisphere * latitude * RADIANS);
    return isNearCut
      ? 0
      : (0.005 * EARTH_RADIUS_KM * Math.sqrt(1 - sine * sine)) / (Math.abs(sine - this.opening) + 0.1);
  }
}

export function lambertConformal(
  earth: Ellipsoid,
  parallel1: number,
  parallel2: number,
  centralLongitude: number,
): Projection {
  const conformal = new ConformalLatitude(earth);
  const cone =
    Math.abs(parallel1 - parallel2) < 1e-9
      ? Math.sin(parallel1 * RADIANS)
      : Math.log(conformal.parallelRadius(parallel1) / conformal.parallelRadius(parallel2)) /
        (conformal.isometric(parallel2) - conformal.isometric(parallel1));
  if (Math.abs(parallel1) === 90) return polarStereographic(earth, parallel1 < 0, 90, centralLongitude);
  const radius =
    (earth.major * conformal.parallelRadius(parallel1) * Math.exp(cone * conformal.isometric(parallel1))) /
    Math.abs(cone);
  return new ConformalCone('Lambert conformal', conformal, cone, radius, centralLongitude);
}

/** The plane has the scale `scale` at `trueLatitude`, whose sign does not matter. */
export function polarStereographic(
  earth: Ellipsoid,
  south: boolean,
  trueLatitude: number,
  centralLongitude: number,
  scale = 1,
): Projection {
  const conformal = new ConformalLatitude(earth);
  const latitude = Math.abs(trueLatitude);
  const radius =
    latitude >= 90
      ? conformal.polarRadius
      : conformal.parallelRadius(latitude) * Math.exp(conformal.isometric(latitude));
  const name = `${south ? 'south' : 'north'} polar stereographic`;
  return new ConformalCone(name, conformal, south ? -1 : 1, earth.major * radius * scale, centralLongitude);
}
