import { CELL_EDGE, type Frame, type MapLines } from '../../src/views/map/types';
import { haloText } from '../shared/canvas';
import type { Size } from '../shared/hooks';
import type { Theme } from '../shared/theme';
import type { View } from './view';

/** Lines in the pixels of the viewport that they were made for. */
export interface Outlines extends Size {
  key: string;
  paths: Record<'coasts' | 'borders' | 'states' | 'graticule', Path2D>;
  ticks: MapLines['ticks'];
}

const EDGE_SHADE = 0.82;

function toPath(points: Float32Array): Path2D {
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
  const canvas = Object.assign(document.createElement('canvas'), { width: Math.max(width, 2 * CELL_EDGE), height });
  const context = canvas.getContext('2d', { willReadFrequently: true }) as CanvasRenderingContext2D;
  // The browser parses the colours: each is painted on a pixel and read back.
  palette.forEach((colour, level) => {
    context.fillStyle = colour;
    context.fillRect(level, 0, 1, 1);
  });
  const { data } = context.getImageData(0, 0, 2 * CELL_EDGE, 1);
  for (let i = 0; i < 4 * CELL_EDGE; i++) data[4 * CELL_EDGE + i] = i % 4 === 3 ? data[i] : data[i] * EDGE_SHADE;
  const colours = new Uint32Array(data.buffer);
  const image = new ImageData(width, height);
  const target = new Uint32Array(image.data.buffer);
  for (let i = 0; i < pixels.length; i++) target[i] = colours[pixels[i]];
  canvas.width = width;
  context.putImageData(image, 0, 0);
  return canvas;
}

/** Draws the last frame where it belongs in the view, so that panning and zooming answer before the next one arrives. */
export function drawField(
  context: CanvasRenderingContext2D,
  view: View,
  { box }: Frame,
  image: HTMLCanvasElement,
  outlines: Outlines | undefined,
  theme: Theme,
): void {
  const [left, top] = [(box.left - view.box.left) / view.scale, (view.box.top - box.top) / view.scale];
  const [width, height] = [(box.right - box.left) / view.scale, (box.top - box.bottom) / view.scale];
  context.imageSmoothingEnabled = false;
  context.drawImage(image, left, top, width, height);
  if (!outlines) return;

  const zoom = width / outlines.width;
  const stroke = (path: Path2D, colour: string, lineWidth: number, alpha: number): void => {
    Object.assign(context, { strokeStyle: colour, lineWidth: lineWidth / zoom, globalAlpha: alpha });
    context.stroke(path);
  };
  const { coasts, borders, states, graticule } = outlines.paths;
  context.save();
  context.transform(zoom, 0, 0, zoom, left, top);
  context.lineJoin = 'round';
  stroke(graticule, theme.foreground, 0.6, 0.35);
  // A rim in the background's colour keeps a line visible over any colour of the field.
  const ink = theme.isDark ? '#fff' : '#000';
  for (const [path, lineWidth, alpha] of [
    [states, 0.8, 0.7],
    [borders, 0.9, 0.85],
    [coasts, 1, 1],
  ] as const) {
    stroke(path, theme.background, lineWidth + 1.6, alpha * 0.45);
    stroke(path, ink, lineWidth, alpha);
  }
  context.restore();

  if (Math.abs(left) + Math.abs(top) + Math.abs(width - view.size.width) > 1) return;
  const placed: { x: number; y: number }[] = [];
  for (const { x, y, text, side } of outlines.ticks) {
    if (placed.some((other) => Math.abs(other.x - x) < 48 && Math.abs(other.y - y) < 16)) continue;
    placed.push({ x, y });
    Object.assign(
      context,
      side === 'left' ? { textAlign: 'left', textBaseline: 'middle' } : { textAlign: 'center', textBaseline: 'bottom' },
    );
    haloText(context, text, side === 'left' ? x + 4 : x, side === 'left' ? y : y - 3, theme);
  }
}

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
  if (isOff)
    for (const [dx, dy] of [
      [0, -1],
      [1, 0],
      [0, 1],
      [-1, 0],
    ])
      context.lineTo(x + 1.35 * radius * dx, y + 1.35 * radius * dy);
  else context.arc(x, y, radius, 0, 2 * Math.PI);
  context.closePath();
  Object.assign(context, { strokeStyle: '#000', lineWidth: Math.min(4, radius) });
  context.stroke();
  Object.assign(context, {
    fillStyle: fill,
    strokeStyle: isOff ? theme.warning : '#fff',
    lineWidth: Math.min(2, radius / 3),
  });
  context.fill();
  context.stroke();
}

/** Writes names beside markers, leaving out those that would cover another. */
export function drawNames(
  context: CanvasRenderingContext2D,
  names: { text: string; x: number; y: number }[],
  size: Size,
  theme: Theme,
): void {
  const taken: { left: number; right: number; y: number }[] = [];
  Object.assign(context, { font: theme.font, textAlign: 'left', textBaseline: 'middle' });
  for (const { text, x, y } of names) {
    const shown = text.length > 32 ? `${text.slice(0, 31)}…` : text;
    const { width } = context.measureText(shown);
    const left = x + 11 + width > size.width ? x - 11 - width : x + 11;
    if (taken.some((other) => Math.abs(other.y - y) < 14 && other.left < left + width && left < other.right)) continue;
    taken.push({ left, right: left + width, y });
    haloText(context, shown, left, y, theme);
  }
}
