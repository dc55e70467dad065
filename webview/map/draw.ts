import { CELL_EDGE, MISSING, type Frame, type MapLines } from '../../src/views/map/types';
import { haloText, offscreen, toPixels } from '../shared/canvas';
import type { Size } from '../shared/hooks';
import type { Theme } from '../shared/theme';
import type { View } from './view';

/** Lines in the pixels of the viewport that they were made for. */
export interface Outlines extends Size {
  key: string;
  paths: Record<'coasts' | 'borders' | 'states' | 'graticule', Path2D>;
  ticks: MapLines['ticks'];
}

export interface Spot {
  x: number;
  y: number;
}

const EDGE_SHADE = 0.82;
const STRIPE_PIXELS = 6;
const LAND_PEN: Pen = { ink: '#c98a4b', rim: '#000', rimAlpha: 0.3 };

export function toPath(points: Float32Array): Path2D {
  const path = new Path2D();
  for (let i = 0; i < points.length; i += 2) {
    if (Number.isNaN(points[i])) continue;
    if (i === 0 || Number.isNaN(points[i - 2])) path.moveTo(points[i], points[i + 1]);
    else path.lineTo(points[i], points[i + 1]);
  }
  return path;
}

export function toOutlines(key: string, { coasts, borders, states, graticule, ticks }: MapLines, size: Size): Outlines {
  return {
    key,
    ...size,
    ticks,
    paths: { coasts: toPath(coasts), borders: toPath(borders), states: toPath(states), graticule: toPath(graticule) },
  };
}

/** The frame's pixels in colour. */
export function toImage({ width, height, pixels }: Frame, palette: string[]): HTMLCanvasElement {
  const data = toPixels(palette, 2 * CELL_EDGE);
  for (let i = 0; i < 4 * CELL_EDGE; i++) data[4 * CELL_EDGE + i] = i % 4 === 3 ? data[i] : data[i] * EDGE_SHADE;
  const colours = new Uint32Array(data.buffer);
  const image = new ImageData(width, height);
  const target = new Uint32Array(image.data.buffer);
  for (let y = 0, i = 0; y < height; y++) {
    for (let x = 0; x < width; x++, i++) {
      const isBetweenStripes = (pixels[i] & ~CELL_EDGE) === MISSING && (x + y) % STRIPE_PIXELS > 0;
      target[i] = isBetweenStripes ? 0 : colours[pixels[i]];
    }
  }
  const context = offscreen(width, height);
  context.putImageData(image, 0, 0);
  return context.canvas;
}

/** Where a frame lies in a view, which may have moved on since. `size` is the viewport that it was made for. */
export function placeOf(view: View, { box }: Frame, size: Size): { left: number; top: number; zoom: number } {
  return {
    left: (box.left - view.box.left) / view.scale,
    top: (view.box.top - box.top) / view.scale,
    zoom: (box.right - box.left) / view.scale / size.width,
  };
}

export interface Pen {
  ink: string;
  /** Keeps a line visible over any colour of the field. */
  rim: string;
  rimAlpha: number;
}

export function penOf(theme: Theme, rimAlpha: number): Pen {
  return { ink: theme.isDark ? '#fff' : '#000', rim: theme.background, rimAlpha };
}

export function strokeWithRim(
  context: CanvasRenderingContext2D,
  path: Path2D,
  lineWidth: number,
  pen: Pen,
  alpha = 1,
  zoom = 1,
): void {
  Object.assign(context, {
    strokeStyle: pen.rim,
    lineWidth: (lineWidth + 1.6) / zoom,
    globalAlpha: alpha * pen.rimAlpha,
  });
  context.stroke(path);
  Object.assign(context, { strokeStyle: pen.ink, lineWidth: lineWidth / zoom, globalAlpha: alpha });
  context.stroke(path);
  context.globalAlpha = 1;
}

/** Draws the last frame where it belongs in the view, so that panning and zooming answer before the next one arrives. */
export function drawField(context: CanvasRenderingContext2D, view: View, frame: Frame, image: HTMLCanvasElement): void {
  const { box } = frame;
  const { left, top } = placeOf(view, frame, view.size);
  context.imageSmoothingEnabled = false;
  context.drawImage(image, left, top, (box.right - box.left) / view.scale, (box.top - box.bottom) / view.scale);
}

/** Under lines of the weather, those of the land take another colour. */
export function drawOutlines(
  context: CanvasRenderingContext2D,
  view: View,
  frame: Frame,
  outlines: Outlines,
  hasWeather: boolean,
  theme: Theme,
): void {
  const { left, top, zoom } = placeOf(view, frame, outlines);
  const { coasts, borders, states, graticule } = outlines.paths;
  context.save();
  context.transform(zoom, 0, 0, zoom, left, top);
  Object.assign(context, {
    lineJoin: 'round',
    strokeStyle: theme.foreground,
    lineWidth: 0.6 / zoom,
    globalAlpha: 0.35,
  });
  context.stroke(graticule);
  for (const [path, lineWidth, alpha] of [
    [states, 0.8, 0.7],
    [borders, 0.9, 0.85],
    [coasts, 1, 1],
  ] as const)
    strokeWithRim(
      context,
      path,
      lineWidth,
      hasWeather ? LAND_PEN : penOf(theme, 0.45),
      hasWeather ? alpha ** 2 : alpha,
      zoom,
    );
  context.restore();
}

/** The latitudes and longitudes along the edges, unless the view has moved on. */
export function drawTicks(
  context: CanvasRenderingContext2D,
  view: View,
  frame: Frame,
  outlines: Outlines,
  taken: Spot[],
  theme: Theme,
): void {
  const { left, top, zoom } = placeOf(view, frame, outlines);
  const { width, height } = view.size;
  if (Math.abs(left) + Math.abs(top) + Math.abs(zoom * outlines.width - width) > 1) return;
  const placed: Spot[] = [];
  context.font = theme.font;
  for (const { x, y, text, side } of outlines.ticks) {
    const half = context.measureText(text).width / 2;
    const spot = side === 'left' ? { x: x + 4 + half, y } : { x, y: y - 9 };
    const isCut = spot.x < half || spot.x > width - half || spot.y < 8 || spot.y > height - 8;
    if (isCut || placed.some((other) => Math.abs(other.x - spot.x) < 2 * half + 14 && Math.abs(other.y - spot.y) < 16))
      continue;
    if (taken.some((other) => Math.hypot(other.x - spot.x, other.y - spot.y) < half + 24)) continue;
    placed.push(spot);
    Object.assign(context, { textAlign: 'center', textBaseline: 'middle' });
    haloText(context, text, spot.x, spot.y, theme);
  }
}
