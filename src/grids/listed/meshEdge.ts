import { LONE_REACH_DEGREES } from '../loneCell';
import { KM_PER_DEGREE, Origin } from '../sphere';
import type { Coordinates } from './coordinates';

/** How many of a point's nearest cells are needed to tell whether it lies among them. */
export const CELLS_AROUND = 8;

const LONE_REACH_KM = LONE_REACH_DEGREES * KM_PER_DEGREE;
/** Only the coarsest global meshes have cells that reach further, and theirs are all of about one size. */
const MESH_REACH_KM = 500;
const EVEN_RATIO = 1.5;

/** Whether a point is too far from its nearest cell to be in it, even with other cells all around. */
export function isOutOfReach(
  { latitudes, longitudes, arePoints }: Coordinates & { arePoints?: boolean },
  km: number,
  nearby: Int32Array,
): boolean {
  if (km <= (arePoints ? LONE_REACH_KM : MESH_REACH_KM)) return false;
  if (arePoints || nearby.includes(-1)) return true;
  const origin = new Origin();
  const steps = Array.from(nearby, (cell) => {
    origin.moveTo(latitudes[cell], longitudes[cell]);
    return Math.min(
      ...Array.from(nearby, (other) => (other === cell ? Infinity : origin.kmTo(latitudes[other], longitudes[other]))),
    );
  });
  return km > Math.min(...steps) || Math.max(...steps) > EVEN_RATIO * Math.min(...steps);
}

/** Whether the point has all its nearest cells to one side, and is more than half their spacing short of them. */
export function isBeyondCells(
  { latitudes, longitudes }: Coordinates,
  latitude: number,
  longitude: number,
  nearby: Int32Array,
): boolean {
  const origin = new Origin().moveTo(latitude, longitude);
  const offsets = Array.from(
    nearby.filter((cell) => cell >= 0),
    (cell) => origin.offsetTo(latitudes[cell], longitudes[cell]),
  );
  // Seen from the far side of the Earth, any cells lie all around.
  if (offsets.length === 0 || Math.hypot(...offsets[0]) > 90 * KM_PER_DEGREE) return true;
  const bearings = offsets.map(([east, north]) => Math.atan2(east, north)).sort((a, b) => a - b);
  const gaps = bearings.map((bearing, i) => (bearings[i + 1] ?? bearings[0] + 2 * Math.PI) - bearing);
  if (Math.max(...gaps) < Math.PI) return false;

  const [nearest] = offsets;
  const steps = offsets
    .map(([east, north]) => Math.hypot(east - nearest[0], north - nearest[1]))
    .filter((km) => km > 1e-6);
  const halfStep = steps.length > 0 ? Math.min(...steps) / 2 : LONE_REACH_KM;
  // The hull of the cells is nearest on a segment between two of them.
  return offsets.every(([x, y]) =>
    offsets.every(([endX, endY]) => {
      const [dx, dy] = [endX - x, endY - y];
      const share = Math.min(1, Math.max(0, -(x * dx + y * dy) / (dx * dx + dy * dy) || 0));
      return Math.hypot(x + share * dx, y + share * dy) > halfStep;
    }),
  );
}
