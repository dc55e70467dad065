import type { ImageAxis, SliceImage } from '../../src/views/numbers/types';
import { offscreen, textWidth, toPixels } from '../shared/canvas';
import type { Size } from '../shared/hooks';
import type { Theme } from '../shared/theme';
import type { CellPlace } from './selection';

const [TICK, LINE, GAP] = [4, 16, 6];
/** Around the image: room for half a tick's text above and on the right, and for the ticks and a title below. */
const MARGIN = { top: 8, right: 16, bottom: TICK + 2 * LINE + 2 };

/** Where the indices of one dimension are on the canvas. */
export class Scale {
  constructor(
    readonly start: number,
    readonly length: number,
    private readonly size: number,
    readonly axis: ImageAxis,
  ) {}

  /** The middle of an index's cell. */
  pixelOf(index: number): number {
    const share = (index + 0.5) / this.size;
    return this.start + this.length * (this.axis.isFlipped ? 1 - share : share);
  }

  /** The index whose value is drawn at a pixel; undefined beside the image. */
  indexAt(pixel: number): number | undefined {
    const share = (pixel - this.start) / this.length;
    if (!(share >= 0 && share <= 1)) return undefined;
    const index = Math.min(this.size - 1, Math.floor(this.size * (this.axis.isFlipped ? 1 - share : share)));
    return index - (index % this.axis.step);
  }

  /** The pixels of an index's cell. */
  get cell(): number {
    return this.length / this.size;
  }
}

export interface Layout {
  x: Scale;
  y: Scale;
  /** The room for the rows' ticks. */
  tickWidth: number;
}

/** `last` is the last cell of the slice. */
export function layOut(image: SliceImage, last: CellPlace, size: Size, theme: Theme): Layout {
  const tickWidth = Math.min(
    size.width / 3,
    Math.max(...image.rows.ticks.map(({ text }) => textWidth(text, theme.font))),
  );
  const left = Math.ceil(LINE + GAP + tickWidth + GAP + TICK);
  const room = [Math.max(1, size.width - left - MARGIN.right), Math.max(1, size.height - MARGIN.top - MARGIN.bottom)];
  const counts = [last.column + 1, last.row + 1];
  const square = counts.map((count) => count * Math.min(room[0] / counts[0], room[1] / counts[1]));
  const [width, height] = (image.isSquare ? square : room).map(Math.round);
  return {
    x: new Scale(left + Math.floor((room[0] - width) / 2), width, counts[0], image.columns),
    y: new Scale(MARGIN.top + Math.floor((room[1] - height) / 2), height, counts[1], image.rows),
    tickWidth,
  };
}

/** The image with a pixel for each value that was read. */
export function paint({ pixels, rows, columns }: SliceImage, palette: string[]): HTMLCanvasElement {
  const colours = new Uint32Array(toPixels(palette).buffer);
  const context = offscreen(columns.count, rows.count);
  const data = context.createImageData(columns.count, rows.count);
  const words = new Uint32Array(data.data.buffer);
  for (let i = 0; i < pixels.length; i++) words[i] = colours[pixels[i]];
  context.putImageData(data, 0, 0);
  return context.canvas;
}

/** Where there is no value this shows through, and it is like no colour of a scale. */
function hatching(context: CanvasRenderingContext2D, theme: Theme): CanvasPattern | string {
  const tile = Object.assign(offscreen(6, 6), { fillStyle: theme.muted, globalAlpha: 0.45 });
  for (let i = 0; i < 6; i++) tile.fillRect(i, 5 - i, 1, 1);
  return context.createPattern(tile.canvas, 'repeat') ?? theme.background;
}

function drawAxes(
  context: CanvasRenderingContext2D,
  { x, y, tickWidth }: Layout,
  titles: string[],
  width: number,
): void {
  const bottom = y.start + y.length;
  Object.assign(context, { textAlign: 'right', textBaseline: 'middle' });
  const rowTicks = y.axis.ticks.map(({ index, text }) => ({ at: y.pixelOf(index), text }));
  const rowStride = Math.ceil(LINE / Math.abs((rowTicks[1]?.at ?? Infinity) - rowTicks[0].at)) || 1;
  for (const { at, text } of rowTicks.filter((_, place) => place % rowStride === 0)) {
    context.fillRect(x.start - TICK, Math.round(at), TICK, 1);
    context.fillText(text, x.start - TICK - GAP / 2, at, tickWidth);
  }

  Object.assign(context, { textAlign: 'center', textBaseline: 'top' });
  const ticks = x.axis.ticks.map(({ index, text }) => ({
    at: x.pixelOf(index),
    text,
    half: context.measureText(text).width / 2,
  }));
  const widest = 2 * Math.max(...ticks.map(({ half }) => half)) + 2 * GAP;
  const stride = Math.ceil(widest / Math.abs((ticks[1]?.at ?? Infinity) - ticks[0].at)) || 1;
  for (const { at, text, half } of ticks.filter((_, place) => place % stride === 0)) {
    if (at - half < 0 || at + half > width) continue;
    context.fillRect(Math.round(at), bottom, 1, TICK);
    context.fillText(text, at, bottom + TICK + 2);
  }

  context.fillText(titles[1], x.start + x.length / 2, bottom + TICK + 2 + LINE, x.length);
  context.save();
  context.translate(x.start - TICK - 2 * GAP - tickWidth - LINE + 2, y.start + y.length / 2);
  context.rotate(-Math.PI / 2);
  context.fillText(titles[0], 0, 0, y.length + 2 * MARGIN.top);
  context.restore();
}

/** A frame around the cell, in black and white to show on any colour. */
function drawCursor(context: CanvasRenderingContext2D, { x, y }: Layout, { row, column }: CellPlace): void {
  const [width, height] = [Math.max(7, x.cell), Math.max(7, y.cell)];
  for (const [strokeStyle, lineWidth] of [['#000', 3] as const, ['#fff', 1] as const]) {
    Object.assign(context, { strokeStyle, lineWidth });
    context.strokeRect(x.pixelOf(column) - width / 2, y.pixelOf(row) - height / 2, width, height);
  }
}

export interface Drawing {
  painted: HTMLCanvasElement;
  layout: Layout;
  /** Of the rows and of the columns. */
  titles: string[];
  cursor: CellPlace;
}

export function drawImage(context: CanvasRenderingContext2D, drawing: Drawing, size: Size, theme: Theme): void {
  const { painted, layout, titles, cursor } = drawing;
  const { x, y } = layout;
  context.fillStyle = hatching(context, theme);
  context.fillRect(x.start, y.start, x.length, y.length);

  context.save();
  context.translate(
    ...([x, y].map(({ start, length, axis }) => start + (axis.isFlipped ? length : 0)) as [number, number]),
  );
  context.scale(x.axis.isFlipped ? -1 : 1, y.axis.isFlipped ? -1 : 1);
  // The last pixel may stand for fewer indices than the others.
  context.beginPath();
  context.rect(0, 0, x.length, y.length);
  context.clip();
  context.imageSmoothingEnabled = false;
  context.drawImage(painted, 0, 0, x.axis.count * x.axis.step * x.cell, y.axis.count * y.axis.step * y.cell);
  context.restore();

  Object.assign(context, { font: theme.font, fillStyle: theme.foreground, strokeStyle: theme.muted, lineWidth: 1 });
  context.strokeRect(x.start - 0.5, y.start - 0.5, x.length + 1, y.length + 1);
  drawAxes(context, layout, titles, size.width);
  drawCursor(context, layout, cursor);
}
