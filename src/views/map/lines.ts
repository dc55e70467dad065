import type { Box } from '../../grids/grid';
import { PlanePoint, type Projection } from '../../grids/projections/projection';
import { nearestCopy } from './plane';

/** A longer step on a plane in metres has crossed the projection's cut. */
const LONGEST_METRES = 1e6;
const SHORTEST_PIXELS = 1.2;

/** From longitude, latitude pairs to the plane. On a plane that repeats, x is kept continuous along each line. */
export function projectLines(lines: ArrayLike<number>, plane: Projection): Float32Array {
  const result = new Float32Array(lines.length);
  const spot = new PlanePoint();
  const { period } = plane;
  for (let i = 0, x = NaN, y = NaN; i < lines.length; i += 2) {
    plane.forward(lines[i + 1], lines[i], spot);
    if (!Number.isNaN(x)) spot.x = nearestCopy(spot.x, x, period);
    const isBreak =
      !Number.isFinite(spot.x + spot.y) || Math.hypot(spot.x - x, spot.y - y) > (period ? period / 4 : LONGEST_METRES);
    result[i] = x = isBreak ? NaN : spot.x;
    result[i + 1] = y = isBreak ? NaN : spot.y;
  }
  return result;
}

/** The parts of lines that show in a box, in its pixels, with no more points than can be seen. */
export function clipLines(lines: Float32Array, box: Box, width: number, height: number, period = 0): Float32Array {
  const pixels: number[] = [];
  const [xScale, yScale] = [width / (box.right - box.left), height / (box.top - box.bottom)];
  const [firstTurn, lastTurn] = period
    ? [Math.floor(box.left / period) - 1, Math.ceil(box.right / period) + 1]
    : [0, 0];
  for (let turn = firstTurn; turn <= lastTurn; turn++) {
    let [lastX, lastY, isDrawing] = [NaN, NaN, false];
    for (let i = 0; i < lines.length; i += 2) {
      const x = (lines[i] + turn * period - box.left) * xScale;
      const y = (box.top - lines[i + 1]) * yScale;
      const mayShow =
        Math.max(x, lastX) >= 0 &&
        Math.min(x, lastX) <= width &&
        Math.max(y, lastY) >= 0 &&
        Math.min(y, lastY) <= height;
      if (mayShow && Math.abs(x - lastX) + Math.abs(y - lastY) < SHORTEST_PIXELS) continue;
      if (mayShow && !isDrawing) pixels.push(lastX, lastY);
      if (mayShow) pixels.push(x, y);
      else if (isDrawing) pixels.push(NaN, NaN);
      isDrawing = mayShow;
      lastX = x;
      lastY = y;
    }
    pixels.push(NaN, NaN);
  }
  return Float32Array.from(pixels);
}
