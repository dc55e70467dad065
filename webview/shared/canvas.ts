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

/** A part of a saved picture: a canvas, or a line of text with a sample of the line it names. */
export type PicturePart = HTMLCanvasElement | { text: string; colour?: string; dash?: number[] };

const [MARGIN, LINE] = [12, 20];

/** The parts one under another on the theme's background, as PNG. */
export async function toPng(parts: PicturePart[], theme: Theme): Promise<Uint8Array> {
  const sizes = parts.map((part) =>
    'text' in part
      ? { width: 0, height: LINE }
      : { width: part.width / devicePixelRatio, height: part.height / devicePixelRatio },
  );
  const size = {
    width: Math.max(...sizes.map(({ width }) => width)) + 2 * MARGIN,
    height: sizes.reduce((sum, { height }) => sum + height, 2 * MARGIN),
  };
  const canvas = document.createElement('canvas');
  const context = prepare(canvas, size);
  context.fillStyle = theme.background;
  context.fillRect(0, 0, size.width, size.height);
  let y = MARGIN;
  parts.forEach((part, index) => {
    if ('text' in part) {
      Object.assign(context, {
        font: theme.font,
        fillStyle: theme.foreground,
        textBaseline: 'middle',
        strokeStyle: part.colour,
        lineWidth: 2,
      });
      context.fillText(part.text, MARGIN + (part.colour ? 30 : 0), y + LINE / 2, size.width - 2 * MARGIN);
      context.setLineDash(part.dash ?? []);
      if (part.colour) context.stroke(new Path2D(`M${MARGIN} ${y + LINE / 2}h24`));
    } else context.drawImage(part, MARGIN, y, sizes[index].width, sizes[index].height);
    y += sizes[index].height;
  });
  const blob = await new Promise<Blob | null>((resolve) => canvas.toBlob(resolve));
  return new Uint8Array(await (blob ?? new Blob()).arrayBuffer());
}
