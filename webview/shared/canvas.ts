import type { Size } from './hooks';
import type { Theme } from './theme';

/** Sizes a canvas for the screen's density, and returns a cleared context that takes CSS pixels. */
export function prepare(canvas: HTMLCanvasElement, { width, height }: Size): CanvasRenderingContext2D {
  canvas.width = Math.round(width * devicePixelRatio);
  canvas.height = Math.round(height * devicePixelRatio);
  const context = canvas.getContext('2d') as CanvasRenderingContext2D;
  context.scale(devicePixelRatio, devicePixelRatio);
  return context;
}

/** Off the page, for pixels that are written or read one by one. */
export function offscreen(width: number, height: number): CanvasRenderingContext2D {
  const canvas = Object.assign(document.createElement('canvas'), { width, height });
  return canvas.getContext('2d', { willReadFrequently: true }) as CanvasRenderingContext2D;
}

/** CSS colours as an image's pixels, padded to `count`. The browser parses them: each is painted and read back. */
export function toPixels(colours: string[], count = colours.length): Uint8ClampedArray {
  const context = offscreen(count, 1);
  colours.forEach((colour, index) => {
    context.fillStyle = colour;
    context.fillRect(index, 0, 1, 1);
  });
  return context.getImageData(0, 0, count, 1).data;
}

let ruler: CanvasRenderingContext2D | undefined;

export function textWidth(text: string, font: string): number {
  ruler ??= offscreen(1, 1);
  ruler.font = font;
  return ruler.measureText(text).width;
}

/** The font of the page's own text. */
export function pageFont(weight: number): string {
  const { fontSize, fontFamily } = getComputedStyle(document.body);
  return `${weight} ${fontSize} ${fontFamily}`;
}

/** Text with a rim of the background, to be read over any colour. */
export function haloText(context: CanvasRenderingContext2D, text: string, x: number, y: number, theme: Theme): void {
  Object.assign(context, {
    font: theme.font,
    lineJoin: 'round',
    lineWidth: 3,
    strokeStyle: theme.background,
    fillStyle: theme.foreground,
  });
  context.strokeText(text, x, y);
  context.fillText(text, x, y);
}
