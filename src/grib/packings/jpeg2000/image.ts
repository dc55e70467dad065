import { DamagedError, UnsupportedError } from '../../../errors';
import { decodeBlock, type Orientation } from './codeBlock';
import type { Codestream, Coding, Rectangle, Tile } from './codestream';
import { BlockGroup, PacketReader, readPacket, type CodeBlock } from './packets';

/** Table A.16. With one component, the last three orders differ only where a resolution has several precincts. */
const PROGRESSION = { layerFirst: 0, resolutionFirst: 1, resolutionThenPosition: 2 };

interface Resolution extends Rectangle {
  orientations: Orientation[];
  /** For each precinct, its blocks in each band. */
  precincts: BlockGroup[][];
}

/** The cells of a partition into powers of two that meet the area, with their column and row. */
function partition(area: Rectangle, widthExponent: number, heightExponent: number) {
  const [width, height] = [2 ** widthExponent, 2 ** heightExponent];
  const cells: (Rectangle & { column: number; row: number })[] = [];
  if (area.x1 <= area.x0 || area.y1 <= area.y0) return { cells, across: 0 };
  for (let row = Math.floor(area.y0 / height); row * height < area.y1; row++) {
    for (let column = Math.floor(area.x0 / width); column * width < area.x1; column++) {
      cells.push({ ...overlap(area, column, row, width, height), column, row });
    }
  }
  return { cells, across: Math.ceil(area.x1 / width) - Math.floor(area.x0 / width) };
}

function overlap({ x0, y0, x1, y1 }: Rectangle, column: number, row: number, width: number, height: number): Rectangle {
  return {
    x0: Math.max(x0, column * width),
    y0: Math.max(y0, row * height),
    x1: Math.min(x1, (column + 1) * width),
    y1: Math.min(y1, (row + 1) * height),
  };
}

function shrink({ x0, y0, x1, y1 }: Rectangle, factor: number, xShift = 0, yShift = 0): Rectangle {
  const to = (value: number, shift: number): number => Math.ceil((value - shift) / factor);
  return { x0: to(x0, xShift), y0: to(y0, yShift), x1: to(x1, xShift), y1: to(y1, yShift) };
}

/** High-pass coefficients sit at the odd places of their resolution. */
function shiftsOf(orientation: Orientation): [number, number] {
  return [orientation[0] === 'H' ? 1 : 0, orientation[1] === 'H' ? 1 : 0];
}

/** B.5 to B.7. */
function layOut(tile: Tile, coding: Coding, index: number): Resolution {
  const area = shrink(tile, 2 ** (coding.levels - index));
  const orientations: Orientation[] = index === 0 ? ['LL'] : ['HL', 'LH', 'HH'];
  const [precinctWidth, precinctHeight] = [coding.precincts[index] & 0xf, coding.precincts[index] >> 4];
  const halved = index === 0 ? 0 : 1;
  const precincts = partition(area, precinctWidth, precinctHeight).cells.map(({ column, row }) =>
    orientations.map((orientation) => {
      const band = shrink(area, 2 ** halved, ...shiftsOf(orientation));
      const part = overlap(band, column, row, 2 ** (precinctWidth - halved), 2 ** (precinctHeight - halved));
      const { cells, across } = partition(
        part,
        Math.min(coding.blockWidth, precinctWidth - halved),
        Math.min(coding.blockHeight, precinctHeight - halved),
      );
      return new BlockGroup(
        cells.map((cell): CodeBlock => ({ ...cell, zeroPlanes: 0, passes: 0, lengthBits: 3, parts: [] })),
        across,
      );
    }),
  );
  return { ...area, orientations, precincts };
}

function readPackets(tile: Tile, { progression, layers }: Coding, resolutions: Resolution[]): void {
  if (progression > PROGRESSION.resolutionThenPosition && resolutions.some(({ precincts }) => precincts.length > 1)) {
    throw new UnsupportedError('a JPEG 2000 image of over 16 bits that is ordered by position');
  }
  const reader = new PacketReader(Buffer.concat(tile.parts));
  const byResolution = resolutions.map(({ precincts }) => precincts);
  // Each run is the precincts that go through all the layers together.
  const runs =
    progression === PROGRESSION.layerFirst
      ? [byResolution.flat()]
      : progression === PROGRESSION.resolutionFirst
        ? byResolution
        : byResolution.flat().map((precinct) => [precinct]);
  for (const run of runs) {
    for (let layer = 0; layer < layers; layer++) for (const precinct of run) readPacket(reader, precinct, layer);
  }
}

/** The reversible 5-3 synthesis of F.3.8 on one line, mirrored at its ends. `parity` is that of its first place. */
function synthesise(samples: Float64Array, start: number, stride: number, length: number, parity: number): void {
  if (length === 1) {
    if (parity === 1) samples[start] = Math.trunc(samples[start] / 2);
    return;
  }
  const around = (i: number): number =>
    samples[start + Math.abs(i - 1) * stride] + samples[start + (i + 1 < length ? i + 1 : i - 1) * stride];
  for (let i = parity; i < length; i += 2) samples[start + i * stride] -= Math.floor((around(i) + 2) / 4);
  for (let i = 1 - parity; i < length; i += 2) samples[start + i * stride] += Math.floor(around(i) / 2);
}

function decodeTile(tile: Tile): Float64Array {
  const { coding, quantization } = tile;
  if (!coding || !quantization) throw new DamagedError('its JPEG 2000 image has no coding style');
  const { exponents, guardBits } = quantization;
  if (!coding.isReversible || !exponents || coding.blockStyle !== 0) {
    throw new UnsupportedError(
      'a JPEG 2000 image of over 16 bits with the irreversible wavelet or a special code-block style',
    );
  }
  // Every packet takes a byte, which bounds the layout by the size of the data.
  const precinctCount = coding.precincts.reduce(
    (sum, size, index) =>
      sum +
      ((tile.x1 - tile.x0) * (tile.y1 - tile.y0)) / 2 ** ((size & 0xf) + (size >> 4) + 2 * (coding.levels - index)),
    0,
  );
  if (
    exponents.length <= 3 * coding.levels ||
    precinctCount > tile.parts.reduce((sum, { length }) => sum + length, 0)
  ) {
    throw new DamagedError('its JPEG 2000 image is shorter than its coding style needs');
  }
  const resolutions = coding.precincts.map((_, index) => layOut(tile, coding, index));
  readPackets(tile, coding, resolutions);

  let samples = new Float64Array(0);
  for (const [index, { x0, y0, x1, y1, orientations, precincts }] of resolutions.entries()) {
    const [width, height] = [x1 - x0, y1 - y0];
    const [lower, finer] = [samples, new Float64Array(width * height)];
    const spacing = index === 0 ? 1 : 2;
    for (const [band, orientation] of orientations.entries()) {
      const [xShift, yShift] = shiftsOf(orientation);
      const planes = guardBits + exponents[index === 0 ? 0 : 3 * index - 2 + band] - 1;
      const put = (x: number, y: number, value: number): void =>
        void (finer[(y * spacing + yShift - y0) * width + x * spacing + xShift - x0] = value);
      for (const block of precincts.flatMap((precinct) => precinct[band].blocks))
        if (block.passes > 0) decodeBlock(block, orientation, planes, put);
    }
    if (index > 0) {
      for (let y = y0 % 2, from = 0; y < height; y += 2)
        for (let x = x0 % 2; x < width; x += 2) finer[y * width + x] = lower[from++];
      for (let y = 0; y < height; y++) synthesise(finer, y * width, 1, width, x0 % 2);
      for (let x = 0; x < width; x++) synthesise(finer, x, width, height, y0 % 2);
    }
    samples = finer;
  }
  return samples;
}

/** Decodes a reversibly coded image of any depth. Doubles hold its coefficients exactly, where 32-bit integers overflow. */
export function decodeImage(stream: Codestream): Float64Array {
  if (stream.unreadMarker)
    throw new UnsupportedError(`a JPEG 2000 image of over 16 bits with a ${stream.unreadMarker} marker`);
  const image = new Float64Array(stream.width * stream.height);
  const half = 2 ** (stream.precision - 1);
  for (const tile of stream.tiles) {
    const samples = decodeTile(tile);
    for (let y = tile.y0, from = 0; y < tile.y1; y++) {
      for (let x = tile.x0; x < tile.x1; x++) {
        image[(y - stream.y0) * stream.width + x - stream.x0] =
          Math.min(half - 1, Math.max(-half, samples[from++])) + (stream.isSigned ? 0 : half);
      }
    }
  }
  return image;
}
