import { DamagedError, UnsupportedError } from '../../../errors';
import { Octets } from '../../octets';
import { overlap, sizeOf, type Rectangle } from './geometry';

/** Annex A of ITU-T T.800. */
const MARKER = {
  start: 0xff4f,
  size: 0xff51,
  coding: 0xff52,
  componentCoding: 0xff53,
  quantization: 0xff5c,
  componentQuantization: 0xff5d,
  tile: 0xff90,
  data: 0xff93,
  end: 0xffd9,
};
/** Markers that change decoding, which no GRIB encoder we know writes. */
const UNREAD_MARKERS: Record<number, string | undefined> = {
  0xff5e: 'RGN',
  0xff5f: 'POC',
  0xff60: 'PPM',
  0xff61: 'PPT',
};
const DATA_SECTION = 7;

/** What only COD says. */
export interface Order {
  progression: number;
  layers: number;
}

/** What COD says of every component, and COC of one. */
export interface Coding {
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

interface Header {
  order?: Order;
  coding?: Coding;
  componentCoding?: Coding;
  quantization?: Quantization;
  componentQuantization?: Quantization;
}

export interface Tile {
  area: Rectangle;
  order: Order;
  coding: Coding;
  quantization: Quantization;
  parts: Buffer[];
}

export interface Codestream {
  bytes: Buffer;
  area: Rectangle;
  precision: number;
  isSigned: boolean;
  /** The first tile, before the image's edges cut it. The others repeat it, row by row. */
  firstTile: Rectangle;
  tilesAcross: number;
  tiles: Tile[];
  unreadMarker?: string;
  /** Whether a header has COD after COC, or QCD after QCC. */
  hasLateDefault: boolean;
}

/** Table A.15, which starts at `octet`. */
function readCoding(segment: Octets, octet: number, style: number): Coding {
  const levels = segment.unsigned(octet);
  const [blockWidth, blockHeight] = [segment.unsigned(octet + 1) + 2, segment.unsigned(octet + 2) + 2];
  const precincts = Array.from({ length: levels + 1 }, (_, resolution) =>
    style & 1 ? segment.unsigned(octet + 5 + resolution) : 0xff,
  );
  // Table A.21: only the lowest resolution may have precincts with a side of one.
  const hasThinPrecinct = precincts.slice(1).some((size) => (size & 0xf) === 0 || size >> 4 === 0);
  if (levels > 32 || blockWidth + blockHeight > 12 || hasThinPrecinct)
    throw new DamagedError('its JPEG 2000 coding style is out of range');
  const [blockStyle, wavelet] = segment.slice(octet + 3, 2);
  return { levels, blockWidth, blockHeight, blockStyle, isReversible: wavelet === 1, precincts };
}

/** Tables A.28 and A.29, which start at `octet`. */
function readQuantization(segment: Octets, octet: number): Quantization {
  const style = segment.unsigned(octet);
  return {
    guardBits: style >> 5,
    exponents: style & 0x1f ? undefined : Array.from(segment.bytes.subarray(octet), (byte) => byte >> 3),
  };
}

function readParameters(header: Header, marker: number, segment: Octets): void {
  const namesComponent = marker === MARKER.componentCoding || marker === MARKER.componentQuantization;
  if (namesComponent && segment.unsigned(1) !== 0)
    throw new DamagedError('its JPEG 2000 image has a marker for a component that it lacks');
  if (marker === MARKER.coding) {
    header.order = { progression: segment.unsigned(2), layers: segment.unsigned(3, 2) };
    header.coding = readCoding(segment, 6, segment.unsigned(1));
  } else if (marker === MARKER.componentCoding) header.componentCoding = readCoding(segment, 3, segment.unsigned(2));
  else if (marker === MARKER.quantization) header.quantization = readQuantization(segment, 1);
  else if (marker === MARKER.componentQuantization) header.componentQuantization = readQuantization(segment, 2);
}

function isLateDefault(header: Header, marker: number): boolean {
  if (marker === MARKER.coding) return header.componentCoding !== undefined;
  return marker === MARKER.quantization && header.componentQuantization !== undefined;
}

/** A.6.2 and A.6.5: a tile's header overrides the main one, and within each the component's marker the general one. */
function parametersOf(own: Header, main: Header): Pick<Tile, 'order' | 'coding' | 'quantization'> {
  const order = own.order ?? main.order;
  const coding = own.componentCoding ?? own.coding ?? main.componentCoding ?? main.coding;
  const quantization = own.componentQuantization ?? own.quantization ?? main.componentQuantization ?? main.quantization;
  if (!order || !coding || !quantization) throw new DamagedError('its JPEG 2000 image has no coding style');
  return { order, coding, quantization };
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
  const area = { x0, y0, x1, y1 };
  const tilesAcross = Math.ceil((x1 - tileX0) / tileWidth);
  const tileCount = tilesAcross * Math.ceil((y1 - tileY0) / tileHeight);
  const tileAt = (index: number): Rectangle => {
    const left = tileX0 + (index % tilesAcross) * tileWidth;
    const top = tileY0 + Math.floor(index / tilesAcross) * tileHeight;
    return { x0: left, y0: top, x1: left + tileWidth, y1: top + tileHeight };
  };
  const firstTile = tileAt(0);
  if (!(sizeOf(overlap(area, firstTile)) > 0 && tileX0 <= x0 && tileY0 <= y0 && tileCount <= 65_535))
    throw new DamagedError('its JPEG 2000 image has an impossible size');

  const main: Header = {};
  const found = new Map<number, { header: Header; parts: Buffer[] }>();
  let unreadMarker: string | undefined;
  let tile: { header: Header; parts: Buffer[] } | undefined;
  let partEnd = 0;
  let hasLateDefault = false;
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
    if (marker === MARKER.tile) {
      const index = segment.unsigned(1, 2);
      if (index >= tileCount) throw new DamagedError('its JPEG 2000 image has a tile outside it');
      tile = found.get(index) ?? { header: {}, parts: [] };
      found.set(index, tile);
      partEnd =
        segment.unsigned(3, 4) === 0
          ? file.lastIndexOf(Buffer.of(MARKER.end >> 8, MARKER.end & 0xff)) - start + 1
          : octet + segment.unsigned(3, 4);
    } else readParameters(tile?.header ?? main, marker, segment);
    hasLateDefault ||= isLateDefault(tile?.header ?? main, marker);
    unreadMarker ??= UNREAD_MARKERS[marker];
    octet += 2 + length;
  }
  if (found.size < tileCount) throw new DamagedError('its JPEG 2000 image lacks a tile');
  const tiles = new Array<Tile>(tileCount);
  for (const [index, { header, parts }] of found)
    tiles[index] = { area: overlap(area, tileAt(index)), ...parametersOf(header, main), parts };
  const depth = stream.unsigned(43);
  return {
    bytes: file,
    area,
    precision: (depth & 0x7f) + 1,
    isSigned: depth >= 0x80,
    firstTile,
    tilesAcross,
    tiles,
    unreadMarker,
    hasLateDefault,
  };
}
