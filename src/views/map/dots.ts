import type { Box, Grid, Points } from '../../grids/grid';
import { PlanePoint } from '../../grids/projections/projection';
import { nearestCopy } from './plane';
import type { Viewport } from './types';

/** Points closer together than this many pixels are drawn as one. */
const BUCKET_PIXELS = 3;

export interface OnPlane {
  xs: Float64Array;
  ys: Float64Array;
}

/** On a plane that repeats, each point's copy that is nearest to `middle`. */
export function toPlane({ plane }: Grid, { latitudes, longitudes }: Points, middle: number): OnPlane {
  const [xs, ys] = [new Float64Array(latitudes.length), new Float64Array(latitudes.length)];
  const spot = new PlanePoint();
  for (let point = 0; point < xs.length; point++) {
    plane.forward(latitudes[point], longitudes[point], spot);
    xs[point] = nearestCopy(spot.x, middle, plane.period);
    ys[point] = spot.y;
  }
  return { xs, ys };
}

/** The box around the points that count. Undefined where none does. */
export function boxAround({ xs, ys }: OnPlane, counts: (point: number) => boolean = () => true): Box | undefined {
  const box = { left: Infinity, right: -Infinity, bottom: Infinity, top: -Infinity };
  for (let point = 0; point < xs.length; point++) {
    if (!counts(point) || !Number.isFinite(xs[point] + ys[point])) continue;
    box.left = Math.min(box.left, xs[point]);
    box.right = Math.max(box.right, xs[point]);
    box.bottom = Math.min(box.bottom, ys[point]);
    box.top = Math.max(box.top, ys[point]);
  }
  return box.left > box.right ? undefined : box;
}

/** The points in a box. Of several in one place, that with the highest rank. */
export function visiblePoints(
  { xs, ys }: OnPlane,
  { plane: { period } }: Grid,
  box: Box,
  { width, height }: Viewport,
  rankOf: (point: number) => number,
): OnPlane & { points: Int32Array } {
  const [columns, lines] = [Math.ceil(width / BUCKET_PIXELS), Math.ceil(height / BUCKET_PIXELS)];
  const buckets = new Int32Array(columns * lines).fill(-1);
  for (let point = 0; point < xs.length; point++) {
    const x = nearestCopy(xs[point], (box.left + box.right) / 2, period);
    const column = Math.floor(((x - box.left) / (box.right - box.left)) * columns);
    const line = Math.floor(((box.top - ys[point]) / (box.top - box.bottom)) * lines);
    if (!(column >= 0 && column < columns && line >= 0 && line < lines)) continue;
    const other = buckets[line * columns + column];
    if (other < 0 || rankOf(point) > rankOf(other)) buckets[line * columns + column] = point;
  }
  const points = buckets.filter((point) => point >= 0);
  return {
    points,
    xs: Float64Array.from(points, (point) => xs[point]),
    ys: Float64Array.from(points, (point) => ys[point]),
  };
}
