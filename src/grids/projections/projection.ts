import type { PlaneRecipe } from '../recipe';
import { Origin, Position } from '../sphere';

export class PlanePoint {
  x = NaN;
  y = NaN;
}

/** Semi-axes in metres. */
export interface Ellipsoid {
  major: number;
  minor: number;
}

/** Both directions give NaN where there is no answer, such as off a satellite's disk. */
export interface Projection {
  readonly name: string;
  readonly recipe: PlaneRecipe;
  /** Set where x repeats. */
  readonly period?: number;
  /** Set where x and y are a longitude and a latitude, about any pole. */
  readonly isEquirectangular?: boolean;
  /** Set where the y axis points north everywhere. */
  readonly pointsNorth?: boolean;
  forward(latitude: number, longitude: number, out: PlanePoint): void;
  inverse(x: number, y: number, out: Position): void;
  /** Conformal projections only: a radius around the point within which the scale changes by under half a percent. */
  steadyKm?(origin: Origin): number;
  /** Fills `km` with the distances to `count` x, y pairs from `origin`, which is at `from`. It is faster than `inverse`, but gives false unless they are close by. */
  kmNearby?(origin: Origin, from: PlanePoint, points: Float64Array, count: number, km: Float64Array): boolean;
}

/** A projection whose x is a longitude in degrees and whose y fixes a parallel, about its own pole. */
export interface Cylindrical extends Projection {
  parallelAt(y: number): number;
}

export function sphere(radius: number): Ellipsoid {
  return { major: radius, minor: radius };
}

export function flattened(major: number, inverseFlattening: number): Ellipsoid {
  return { major, minor: major * (1 - 1 / inverseFlattening) };
}

export const WGS84 = flattened(6378137, 298.257223563);

/** The bearing of the plane's y axis at a position, clockwise from north, in radians. */
export function bearingOfYAxis(plane: Projection, { latitude, longitude }: Position): number {
  const spot = new PlanePoint();
  const ahead = new Position();
  plane.forward(latitude, longitude, spot);
  // About a metre, whether the plane is in degrees or in metres.
  plane.inverse(spot.x, spot.y + (plane.period ? 1e-5 : 1), ahead);
  return new Origin().moveTo(latitude, longitude).bearingTo(ahead.latitude, ahead.longitude);
}
