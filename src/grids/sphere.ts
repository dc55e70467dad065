export const EARTH_RADIUS_KM = 6371;
export const RADIANS = Math.PI / 180;
export const DEGREES = 180 / Math.PI;
export const KM_PER_DEGREE = EARTH_RADIUS_KM * RADIANS;

/** Hot loops pass one of these to be filled, in place of allocating a result. */
export class Position {
  latitude = NaN;
  longitude = NaN;
}

/** Into [-180, 180). A value that is already there keeps its exact bits. */
export function wrapLongitude(longitude: number): number {
  return longitude >= -180 && longitude < 180 ? longitude : longitude - 360 * Math.floor((longitude + 180) / 360);
}

/** Below this, three terms of the series for sine and arcsine are exact to a double's last bit. */
export const SMALL = 0.003;

export function sine(angle: number): number {
  if (angle > SMALL || angle < -SMALL) return Math.sin(angle);
  const square = angle * angle;
  return angle * (1 - square * (1 / 6 - square * (1 / 120)));
}

function arcsine(value: number): number {
  if (value > SMALL) return Math.asin(Math.min(1, value));
  const square = value * value;
  return value * (1 + square * (1 / 6 + square * (3 / 40)));
}

export function kmOfHaversine(haversine: number): number {
  return 2 * EARTH_RADIUS_KM * arcsine(Math.sqrt(haversine));
}

/** A point that many distances are measured from. */
export class Origin {
  latitude = NaN;
  longitude = NaN;
  sinLatitude = NaN;
  cosLatitude = NaN;

  moveTo(latitude: number, longitude: number): this {
    this.latitude = latitude;
    this.longitude = longitude;
    this.sinLatitude = Math.sin(latitude * RADIANS);
    this.cosLatitude = Math.cos(latitude * RADIANS);
    return this;
  }

  /** The haversine distance. */
  kmTo(latitude: number, longitude: number): number {
    const north = sine((latitude - this.latitude) * (RADIANS / 2));
    const east = sine(wrapLongitude(longitude - this.longitude) * (RADIANS / 2));
    const cosLatitude = Math.cos(latitude * RADIANS);
    return kmOfHaversine(north * north + this.cosLatitude * cosLatitude * east * east);
  }

  /** Clockwise from north, in radians. */
  bearingTo(latitude: number, longitude: number): number {
    const turn = (longitude - this.longitude) * RADIANS;
    const cosLatitude = Math.cos(latitude * RADIANS);
    const north = this.cosLatitude * Math.sin(latitude * RADIANS) - this.sinLatitude * cosLatitude * Math.cos(turn);
    return Math.atan2(Math.sin(turn) * cosLatitude, north);
  }

  /** Kilometres east and north, on the azimuthal equidistant plane around the origin. */
  offsetTo(latitude: number, longitude: number): [number, number] {
    const km = this.kmTo(latitude, longitude);
    const bearing = this.bearingTo(latitude, longitude);
    return [km * Math.sin(bearing), km * Math.cos(bearing)];
  }
}
