import { overlap, type Rectangle } from './geometry';

/** The values of an area, row by row. Doubles hold every coefficient exactly, where 32-bit integers overflow. */
export interface Window {
  area: Rectangle;
  values: Float64Array;
}

/**
 * The interleaved coefficients that the samples of `area` depend on: an odd sample needs the even ones beside it, and an
 * even one the odd coefficients beside it.
 */
export function supportOf({ x0, y0, x1, y1 }: Rectangle, resolution: Rectangle): Rectangle {
  return overlap(resolution, {
    x0: x0 - 1 - (x0 % 2),
    y0: y0 - 1 - (y0 % 2),
    x1: x1 + 2 - (x1 % 2),
    y1: y1 + 2 - (y1 % 2),
  });
}

/** F.3.3: copies a part of a band to its places among the other bands' coefficients. */
export function scatter(band: Window, part: Rectangle, target: Window, spacing: number, orientation: number): void {
  const { area: from, values: source } = band;
  const { area: to, values } = target;
  const count = part.x1 - part.x0;
  for (let y = part.y0; y < part.y1; y++) {
    const first = ((y - from.y0) * (from.x1 - from.x0) + part.x0 - from.x0) | 0;
    const row = y * spacing + (orientation >> 1) - to.y0;
    const start = (row * (to.x1 - to.x0) + part.x0 * spacing + (orientation & 1) - to.x0) | 0;
    for (let i = 0; i < count; i++) values[start + i * spacing] = source[first + i];
  }
}

/** Equations F-5 and F-6 along one row, mirrored at its ends. `parity` is that of its first place. */
function liftRow(values: Float64Array, start: number, length: number, parity: number): void {
  const last = start + length - 1;
  for (let at = start + parity; at <= last; at += 2)
    values[at] -= Math.floor((values[at > start ? at - 1 : at + 1] + values[at < last ? at + 1 : at - 1] + 2) * 0.25);
  for (let at = start + 1 - parity; at <= last; at += 2)
    values[at] += Math.floor((values[at > start ? at - 1 : at + 1] + values[at < last ? at + 1 : at - 1]) * 0.5);
}

/** The same down all columns at once, which keeps to the order of memory. */
function liftColumns(values: Float64Array, width: number, height: number, parity: number): void {
  for (let y = parity; y < height; y += 2) {
    const above = y > 0 ? -width : width;
    const below = y < height - 1 ? width : -width;
    for (let at = y * width, end = at + width; at < end; at++)
      values[at] -= Math.floor((values[at + above] + values[at + below] + 2) * 0.25);
  }
  for (let y = 1 - parity; y < height; y += 2) {
    const above = y > 0 ? -width : width;
    const below = y < height - 1 ? width : -width;
    for (let at = y * width, end = at + width; at < end; at++)
      values[at] += Math.floor((values[at + above] + values[at + below]) * 0.5);
  }
}

/** F.3.6: a line of one sample at an odd place was doubled. */
function halve(values: Float64Array, count: number): void {
  for (let at = 0; at < count; at++) values[at] = Math.trunc(values[at] / 2);
}

/**
 * The reversible 5-3 synthesis of F.3.8, in place. Mirroring is right only at the resolution's own edges: elsewhere it
 * spoils the margin that `supportOf` added, and no more.
 */
export function synthesise({ area: { x0, y0, x1, y1 }, values }: Window): void {
  const width = (x1 - x0) | 0;
  const height = (y1 - y0) | 0;
  if (width > 1) for (let y = 0; y < height; y++) liftRow(values, y * width, width, x0 & 1);
  else if (x0 & 1) halve(values, height);
  if (height > 1) liftColumns(values, width, height, y0 & 1);
  else if (y0 & 1) halve(values, width);
}
