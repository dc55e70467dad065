import { DamagedError, UnsupportedError } from '../../../errors';
import { Octets } from '../../octets';

/** Annex A of ITU-T T.800. */
const MARKER = {
  start: 0xff4f,
  size: 0xff51,
  coding: 0xff52,
  quantization: 0xff5c,
  tile: 0xff90,
  data: 0xff93,
  end: 0xffd9,
};
/** Markers that change decoding, which no GRIB encoder we know writes. */
const UNREAD_MARKERS: Record<number, string | undefined> = {
  0xff53: 'COC',
  0xff5d: 'QCC',
  0xff5e: 'RGN',
  0xff5f: 'POC',
  0xff60: 'PPM',
  0xff61: 'PPT',
};
const DATA_SECTION = 7;

export interface Rectangle {
  x0: number;
  y0: number;
  x1: number;
  y1: number;
}

export interface Coding {
  progression: number;
  layers: number;
  levels: number;
  /** Exponents of two. */
  blockWidth: number;
  blockHeight: number;
  blockStyle: number;
  isReversible: boolean;
  /** For each resolution: the width's exponent in the low four bits, the height's in the high four. */
  precincts: number[];
}

export interface Quantization {
  guardBits: number;
  /** For each band, of a stream that is not quantized. */
  exponents?: number[];
}

export interface Tile extends Rectangle {
  coding?: Coding;
  quantization?: Quantization;
  parts: Buffer[];
}

export interface Codestream extends Rectangle {
  width: number;
  height: number;
  precision: number;
  isSigned: boolean;
  tiles: Tile[];
  unreadMarker?: string;
}

function readCoding(segment: Octets): Coding {
  const levels = segment.unsigned(6);
  const [blockWidth, blockHeight] = [segment.unsigned(7) + 2, segment.unsigned(8) + 2];
  if (levels > 32 || blockWidth + blockHeight > 12)
    throw new DamagedError('its JPEG 2000 coding style is out of range');
  return {
    progression: segment.unsigned(2),
    layers: segment.unsigned(3, 2),
    levels,
    blockWidth,
    blockHeight,
    blockStyle: segment.unsigned(9),
    isReversible: segment.unsigned(10) === 1,
    precincts: Array.from({ length: levels + 1 }, (_, resolution) =>
      segment.unsigned(1) & 1 ? segment.unsigned(11 + resolution) : 0xff,
    ),
  };
}

function readQuantization(segment: Octets): Quantization {
  const style = segment.unsigned(1);
  return {
    guardBits: style >> 5,
    exponents: style & 0x1f ? undefined : Array.from(segment.bytes.subarray(1), (byte) => byte >> 3),
  };
}

/** Reads the markers of a one-component image, and checks that every tile is there in full. */
export function readCodestream(file: Buffer): Codestream {
  // A few encoders wrap the stream in JP2 boxes.
  const start = file.indexOf(Buffer.from([0xff, 0x4f, 0xff, 0x51]));
  if (start < 0) throw new DamagedError('its data is not a JPEG 2000 image');
  const stream = new Octets(file.subarray(start), DATA_SECTION);
  const [x1, y1, x0, y0, tileWidth, tileHeight, tileX0, tileY0] = Array.from({ length: 8 }, (_, i) =>
    stream.unsigned(9 + 4 * i, 4),
  );
  if (stream.unsigned(41, 2) !== 1 || stream.unsigned(44, 2) !== 0x0101)
    throw new UnsupportedError('a JPEG 2000 image with several or subsampled components');
  const across = Math.ceil((x1 - tileX0) / tileWidth);
  const tileCount = across * Math.ceil((y1 - tileY0) / tileHeight);
  if (!(x1 > x0 && y1 > y0 && tileX0 <= x0 && tileY0 <= y0 && tileCount >= 1 && tileCount <= 65_535))
    throw new DamagedError('its JPEG 2000 image has an impossible size');

  const depth = stream.unsigned(43);
  const tiles = new Map<number, Tile>();
  const main: Pick<Tile, 'coding' | 'quantization'> = {};
  let unreadMarker: string | undefined;
  let tile: Tile | undefined;
  let partEnd = 0;
  for (let octet = 3; octet < stream.length && stream.unsigned(octet, 2) !== MARKER.end;) {
    const marker = stream.unsigned(octet, 2);
    if (marker === MARKER.data && tile && partEnd >= octet + 2) {
      tile.parts.push(stream.slice(octet + 2, partEnd - octet - 2));
      octet = partEnd;
      continue;
    }
    const length = stream.unsigned(octet + 2, 2);
    if (marker < 0xff00 || length < 2) throw new DamagedError('its JPEG 2000 image has a broken marker');
    const segment = new Octets(stream.slice(octet + 4, length - 2), DATA_SECTION);
    if (marker === MARKER.coding) (tile ?? main).coding = readCoding(segment);
    else if (marker === MARKER.quantization) (tile ?? main).quantization = readQuantization(segment);
    else if (marker === MARKER.tile) {
      const index = segment.unsigned(1, 2);
      if (index >= tileCount) throw new DamagedError('its JPEG 2000 image has a tile outside it');
      const [left, top] = [tileX0 + (index % across) * tileWidth, tileY0 + Math.floor(index / across) * tileHeight];
      const area = {
        x0: Math.max(x0, left),
        y0: Math.max(y0, top),
        x1: Math.min(x1, left + tileWidth),
        y1: Math.min(y1, top + tileHeight),
      };
      tile = tiles.get(index) ?? { ...area, ...main, parts: [] };
      tiles.set(index, tile);
      partEnd = segment.unsigned(3, 4) === 0 ? stream.length - 1 : octet + segment.unsigned(3, 4);
    }
    unreadMarker ??= UNREAD_MARKERS[marker];
    octet += 2 + length;
  }
  if (tiles.size < tileCount) throw new DamagedError('its JPEG 2000 image lacks a tile');
  return {
    x0,
    y0,
    x1,
    y1,
    width: x1 - x0,
    height: y1 - y0,
    precision: (depth & 0x7f) + 1,
    isSigned: depth >= 0x80,
    tiles: [...tiles.values()],
    unreadMarker,
  };
}
