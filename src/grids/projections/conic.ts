import type { PlaneRecipe } from '../recipe';
import {
  DEGREES,
  EARTH_RADIUS_KM,
  kmOfHaversine,
  RADIANS,
  sine,
  SMALL,
  wrapLongitude,
  type Origin,
  type Position,
} from '../sphere';
import { ConformalLatitude } from './conformalLatitude';
import type { Ellipsoid, PlanePoint, Projection } from './projection';

/** Lambert's conformal cone, with its apex at the plane's origin. Polar stereographic is the cone opened flat. */
export class ConformalCone implements Projection {
  readonly recipe: PlaneRecipe;
  private readonly conformal: ConformalLatitude;
  private readonly hemisphere: number;
  private readonly opening: number;

  constructor(
    readonly name: string,
    earth: Ellipsoid,
    /** Snyder's n: negative in the south, ±1 for a plane. */
    cone: number,
    /** The distance from the apex to the equator. */
    private readonly equatorRadius: number,
    private readonly centralLongitude: number,
  ) {
    this.recipe = ['cone', name, earth, cone, equatorRadius, centralLongitude];
    this.conformal = new ConformalLatitude(earth);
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
  steadyKm({ longitude, sinLatitude, cosLatitude }: Origin): number {
    const isNearCut = this.opening < 1 && Math.abs(wrapLongitude(longitude - this.centralLongitude)) > 170;
    return isNearCut
      ? 0
      : (0.005 * EARTH_RADIUS_KM * cosLatitude) / (Math.abs(this.hemisphere * sinLatitude - this.opening) + 0.1);
  }

  /**
   * On a sphere the haversine is cos φ₀ cos φ (sinh² ½Δψ + sin² ½Δλ), with ψ the isometric latitude, and cos φ is
   * cos φ₀ / (cosh Δψ + sin φ₀ sinh Δψ). Both differences are small, so short series give them to the last bit.
   */
  kmNearby(
    { sinLatitude, cosLatitude }: Origin,
    from: PlanePoint,
    points: Float64Array,
    count: number,
    km: Float64Array,
  ): boolean {
    if (this.conformal.eccentricity > 0) return false;
    const radiusSquared = from.x * from.x + from.y * from.y;
    const farthestSquared = (SMALL * this.opening) ** 2 * radiusSquared;
    const half = 0.5 / this.opening;
    for (let i = 0; i < count; i++) {
      const dx = points[2 * i] - from.x;
      const dy = points[2 * i + 1] - from.y;
      if (!(dx * dx + dy * dy < farthestSquared)) return false;
      const along = from.x * dx + from.y * dy;
      const outward = 2 * along + dx * dx + dy * dy;
      // The ratio of the radii is exp(atanh(radial)), and the angle between them is atan(tangent).
      const radial = outward / (outward + 2 * radiusSquared);
      const tangent = (from.x * dy - from.y * dx) / (radiusSquared + along);
      const north = -this.hemisphere * half * radial * (1 + radial * radial * (1 / 3 + 0.2 * radial * radial));
      const east = sine(half * tangent * (1 - tangent * tangent * (1 / 3 - 0.2 * tangent * tangent)));
      const sinh = north * (1 + north * north * (1 / 6));
      const cosh = 1 + north * north * (1 / 2 + north * north * (1 / 24));
      km[i] = kmOfHaversine(
        (cosLatitude * cosLatitude * (sinh * sinh + east * east)) / (1 + 2 * sinh * (sinh + sinLatitude * cosh)),
      );
    }
    return true;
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
  return new ConformalCone('Lambert conformal', earth, cone, radius, centralLongitude);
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
  return new ConformalCone(name, earth, south ? -1 : 1, earth.major * radius * scale, centralLongitude);
}
