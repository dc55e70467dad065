import { integersOf, type Integers } from '../packing';
import type { Codestream } from './codestream';
import { cellAt, cellsMeeting, overlap } from './geometry';
import { TileDecoder } from './tile';

/** A whole image is decoded in windows of this size, which fit the processor's cache. */
const WHOLE = { height: 128, pixels: 2 ** 16 };

/** What in the image only OpenJPEG can decode, if anything. */
export function featureLacking({ unreadMarker, tiles }: Codestream): string | undefined {
  if (unreadMarker) return `a ${unreadMarker} marker`;
  if (tiles.some(({ coding, quantization }) => !coding.isReversible || !quantization.exponents))
    return 'the irreversible wavelet or quantization';
  return tiles.some(({ coding }) => coding.blockStyle !== 0) ? 'a special code-block style' : undefined;
}

/** G.1.2: unsigned samples were centred on zero. Lossy ones may overshoot their range. */
export function rangeOf({ precision, isSigned }: Codestream): { shift: number; least: number; most: number } {
  const half = 2 ** (precision - 1);
  return isSigned ? { shift: 0, least: -half, most: half - 1 } : { shift: half, least: 0, most: 2 * half - 1 };
}

export function decodeImage(stream: Codestream): Integers {
  const { x0: left, y0: top, x1: right, y1: bottom } = stream.area;
  const count = (right - left) * (bottom - top);
  const image =
    stream.isSigned || stream.precision > 32 ? new Float64Array(count) : integersOf(stream.precision, count);
  const { shift, least, most } = rangeOf(stream);
  for (const tile of stream.tiles) {
    const decoder = new TileDecoder(tile);
    const width = Math.floor(WHOLE.pixels / Math.min(WHOLE.height, tile.area.y1 - tile.area.y0));
    const cells = cellsMeeting(tile.area, width, WHOLE.height);
    for (let row = cells.y0; row < cells.y1; row++) {
      for (let column = cells.x0; column < cells.x1; column++) {
        const part = overlap(tile.area, cellAt(column, row, width, WHOLE.height));
        const { area, values } = decoder.window(part);
        for (let y = part.y0; y < part.y1; y++) {
          const from = ((y - area.y0) * (area.x1 - area.x0) + part.x0 - area.x0) | 0;
          const to = ((y - top) * (right - left) + part.x0 - left) | 0;
          for (let i = 0, length = part.x1 - part.x0; i < length; i++) {
            const value = values[from + i] + shift;
            image[to + i] = value < least ? least : value > most ? most : value;
          }
        }
      }
    }
  }
  return image;
}
