import { prepare, textWidth } from './canvas';
import type { Theme } from './theme';

/** A line of text, with a sample of the line that it names. */
interface Words {
  text: string;
  colour?: string;
  dash?: number[];
}

/** A part of a saved picture. The words of a list run on in rows, as a legend's do. */
export type PicturePart = HTMLCanvasElement | Words | Words[];

const [MARGIN, LINE, SAMPLE, SPACE] = [12, 20, 30, 16];

/** The parts one under another on the theme's background, as PNG. */
export async function toPng(parts: PicturePart[], theme: Theme): Promise<Uint8Array> {
  const canvas = document.createElement('canvas');
  const width = Math.max(...parts.map((part) => ('width' in part ? part.width / devicePixelRatio : 0)));
  const placed: { part: HTMLCanvasElement | Words; x: number; y: number }[] = [];
  let y = MARGIN;
  for (const part of parts) {
    if ('width' in part) {
      placed.push({ part, x: MARGIN, y });
      y += part.height / devicePixelRatio;
      continue;
    }
    // A long line is broken between its words.
    const isList = Array.isArray(part);
    const pieces = isList ? part : part.colour ? [part] : part.text.split(/(?<= )/).map((text): Words => ({ text }));
    let x = 0;
    for (const piece of pieces) {
      const length = textWidth(piece.text, theme.font) + (piece.colour ? SAMPLE : 0);
      if (x > 0 && x + length > width) [x, y] = [0, y + LINE];
      placed.push({ part: piece, x: MARGIN + x, y });
      x += length + (isList ? SPACE : 0);
    }
    y += LINE;
  }

  const context = prepare(canvas, { width: width + 2 * MARGIN, height: y + MARGIN });
  context.fillStyle = theme.background;
  context.fillRect(0, 0, width + 2 * MARGIN, y + MARGIN);
  Object.assign(context, { font: theme.font, fillStyle: theme.foreground, textBaseline: 'middle', lineWidth: 2 });
  for (const { part, x, y: top } of placed) {
    if ('width' in part) {
      context.drawImage(part, x, top, part.width / devicePixelRatio, part.height / devicePixelRatio);
      continue;
    }
    const indent = part.colour ? SAMPLE : 0;
    context.fillText(part.text, x + indent, top + LINE / 2, width - indent);
    if (!part.colour) continue;
    context.strokeStyle = part.colour;
    context.setLineDash(part.dash ?? []);
    context.stroke(new Path2D(`M${x} ${top + LINE / 2}h24`));
  }
  const blob = await new Promise<Blob | null>((resolve) => canvas.toBlob(resolve));
  return new Uint8Array(await (blob ?? new Blob()).arrayBuffer());
}
