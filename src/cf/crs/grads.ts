/** The meridian of Paris, in degrees. The systems that count from it have their angles in grads. */
export const PARIS = 2.33722917;

/** pyproj writes CF's angles in the system's own unit, and this value is the only sign of it. */
export function isParisInGrads(meridian: number): boolean {
  return Math.abs(0.9 * meridian - PARIS) < 1e-4;
}
