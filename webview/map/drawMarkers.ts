import { CLEAR, MISSING, type Dots } from '../../src/views/map/types';
import { haloText } from '../shared/canvas';
import type { Theme } from '../shared/theme';
import type { Pointer } from './gestures';
import { placeNames, type Named } from './placeNames';
import type { View } from './view';

/** More than these are small, and more than those are squares, which are many times faster to draw. */
const [MOST_LARGE, MOST_ROUND] = [200, 8000];
const HIT_PIXELS = 12;
const DIAMOND = [
  [0, -1],
  [1, 0],
  [0, 1],
  [-1, 0],
];

/** A station: a disc, or a diamond where it is not on the grid. */
export function drawMarker(
  context: CanvasRenderingContext2D,
  x: number,
  y: number,
  radius: number,
  fill: string,
  isOff: boolean,
  theme: Theme,
): void {
  context.beginPath();
  if (isOff) for (const [dx, dy] of DIAMOND) context.lineTo(x + 1.35 * radius * dx, y + 1.35 * radius * dy);
  else context.arc(x, y, radius, 0, 2 * Math.PI);
  context.closePath();
  Object.assign(context, { strokeStyle: '#000', lineWidth: 4 });
  context.stroke();
  Object.assign(context, { fillStyle: fill, strokeStyle: isOff ? theme.warning : '#fff', lineWidth: 2 });
  context.fill();
  context.stroke();
}

export function radiusOf({ xs }: Dots): number {
  return xs.length <= MOST_LARGE ? 6 : xs.length <= MOST_ROUND / 4 ? 3.5 : 2.5;
}

/** Stations or gauges in their colours. One with nothing is hollow, or in a crowd a speck, and one without a value is crossed out. */
export function drawDots(
  context: CanvasRenderingContext2D,
  view: View,
  dots: Dots,
  palette: string[],
  theme: Theme,
  isOff?: (index: number) => boolean,
): void {
  const { xs, levels } = dots;
  const radius = radiusOf(dots);
  const spots = pixelsOf(view, dots);
  const fillOf = (index: number): string => (levels[index] >= CLEAR ? theme.background : palette[levels[index]]);
  const dot = ([x, y]: [number, number], size: number, fill: string): void => {
    context.fillStyle = fill;
    if (xs.length > MOST_ROUND) return context.fillRect(x - size + 1, y - size + 1, 2 * size - 2, 2 * size - 2);
    context.beginPath();
    context.arc(x, y, size, 0, 2 * Math.PI);
    context.fill();
  };
  if (xs.length <= MOST_LARGE)
    spots.forEach((spot, index) => drawMarker(context, ...spot, radius, fillOf(index), isOff?.(index) ?? false, theme));
  else {
    const coloured = [...spots.keys()].filter((index) => levels[index] !== CLEAR || isOff?.(index));
    // Stations lie on a field, and gauges on the bare background.
    const rim = isOff || !theme.isDark ? '#000' : theme.muted;
    spots.forEach((spot, index) => levels[index] === CLEAR && dot(spot, 1.5, theme.muted));
    // All rims go first, so that a crowd has one around it and its colours show.
    for (const index of coloured) dot(spots[index], radius + 0.9, isOff?.(index) ? theme.warning : rim);
    for (const index of coloured) dot(spots[index], radius, fillOf(index));
  }
  const reach = 0.55 * radius;
  context.beginPath();
  for (const [index, [x, y]] of spots.entries()) {
    for (const side of levels[index] === MISSING ? [reach, -reach] : []) {
      context.moveTo(x - reach, y - side);
      context.lineTo(x + reach, y + side);
    }
  }
  Object.assign(context, { strokeStyle: theme.foreground, lineWidth: 1 });
  context.stroke();
}

/** Writes names beside their markers, leaving out those that have no room. */
export function drawNames(
  context: CanvasRenderingContext2D,
  names: Named[],
  markers: [x: number, y: number][],
  radius: number,
  { size }: View,
  theme: Theme,
): void {
  Object.assign(context, { font: theme.font, textAlign: 'left', textBaseline: 'middle' });
  const widthOf = (text: string): number => context.measureText(text).width;
  for (const { text, x, y } of placeNames(names, markers, radius, size, widthOf)) haloText(context, text, x, y, theme);
}

/** The index of the dot under a pixel, or -1. */
export function dotAt(view: View, { xs, ys }: Dots, { px, py }: Pointer): number {
  let [best, least] = [-1, HIT_PIXELS];
  for (let i = 0; i < xs.length; i++) {
    const [x, y] = view.toPixel(xs[i], ys[i]);
    const distance = Math.hypot(x - px, y - py);
    if (distance < least) [best, least] = [i, distance];
  }
  return best;
}

export function pixelsOf(view: View, dots: Dots | undefined): [x: number, y: number][] {
  return dots ? Array.from(dots.xs, (x, index) => view.toPixel(x, dots.ys[index])) : [];
}
