import type { Codestream } from './codestream';
import { cellAt, sizeOf, type Rectangle } from './geometry';
import { rangeOf } from './image';
import { TileDecoder } from './tile';

/** Wanted pixels in one such square share a window. In the bands it is smaller than the usual code-block. */
const SQUARE_SIDE = 64;
/** Nanoseconds, measured. The first two are of decoding, and the others what a part costs on top of its share of that. */
const COST = { pixel: 20, byte: 90, wantedPixel: 40, window: 3000 };
/** Roughly how many pixels each wanted one adds to the windows, where they are scattered. */
const PIXELS_FOR_ONE = 100;

/** Wanted pixels that lie close together in one tile. */
interface Cluster {
  area: Rectangle;
  /** The pixels' places in the list of wanted ones. */
  members: number[];
}

function squareOf(pixel: number, width: number): number {
  const row = Math.floor(pixel / width);
  return (
    Math.floor(row / SQUARE_SIDE) * Math.ceil(width / SQUARE_SIDE) + Math.floor((pixel - row * width) / SQUARE_SIDE)
  );
}

/** Whether `decodePixels` should take less time than decoding the whole image. */
export function isFasterThanWhole({ area, bytes }: Codestream, wanted: Int32Array): boolean {
  const width = area.x1 - area.x0;
  const isTouched = new Uint8Array(squareOf(sizeOf(area) - 1, width) + 1);
  let windows = 0;
  for (let place = 0; place < wanted.length; place++) {
    const square = squareOf(wanted[place], width);
    windows += 1 - isTouched[square];
    isTouched[square] = 1;
  }
  // A code-block is spared only if no square that it serves is touched, and the usual one serves two or more.
  const sparedShare = (1 - windows / isTouched.length) ** 2;
  const spared = sparedShare * (COST.pixel * sizeOf(area) + COST.byte * bytes.length);
  // Few pixels need little of the wavelet, even where they need every block.
  const sparedWavelet = (1 - sparedShare) * COST.pixel * Math.max(0, sizeOf(area) - PIXELS_FOR_ONE * wanted.length);
  return COST.wantedPixel * wanted.length + COST.window * windows < spared + sparedWavelet;
}

/** The clusters of ascending pixels, by the number of their tile. */
function clustersOf({ area, firstTile, tilesAcross }: Codestream, wanted: Int32Array): Map<number, Cluster[]> {
  const width = area.x1 - area.x0;
  const byTile = new Map<number, Map<number, Cluster>>();
  for (let place = 0; place < wanted.length; place++) {
    const column = wanted[place] % width;
    const row = (wanted[place] - column) / width;
    const x = area.x0 + column;
    const y = area.y0 + row;
    const tileRow = Math.floor((y - firstTile.y0) / (firstTile.y1 - firstTile.y0));
    const tile = tileRow * tilesAcross + Math.floor((x - firstTile.x0) / (firstTile.x1 - firstTile.x0));
    let clusters = byTile.get(tile);
    if (!clusters) byTile.set(tile, (clusters = new Map<number, Cluster>()));
    const square = squareOf(wanted[place], width);
    let cluster = clusters.get(square);
    if (!cluster) clusters.set(square, (cluster = { area: cellAt(x, y, 1, 1), members: [] }));
    cluster.area.x0 = Math.min(cluster.area.x0, x);
    cluster.area.x1 = Math.max(cluster.area.x1, x + 1);
    cluster.area.y1 = y + 1;
    cluster.members.push(place);
  }
  return new Map([...byTile].map(([tile, clusters]) => [tile, [...clusters.values()]]));
}

/** Decodes only the tiles, code-blocks and windows of the wavelet that the pixels depend on. */
export function decodePixels(stream: Codestream, wanted: Int32Array): Float64Array {
  const { x0: left, y0: top, x1: right } = stream.area;
  const { shift, least, most } = rangeOf(stream);
  const pixels = new Float64Array(wanted.length);
  for (const [tile, clusters] of clustersOf(stream, wanted)) {
    const decoder = new TileDecoder(stream.tiles[tile]);
    for (const cluster of clusters) {
      const { area, values } = decoder.window(cluster.area, cluster === clusters.at(-1));
      for (const place of cluster.members) {
        const x = left + (wanted[place] % (right - left));
        const y = top + Math.floor(wanted[place] / (right - left));
        const value = values[(y - area.y0) * (area.x1 - area.x0) + x - area.x0] + shift;
        pixels[place] = Math.min(most, Math.max(least, value));
      }
    }
  }
  return pixels;
}
