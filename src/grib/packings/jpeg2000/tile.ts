import { DamagedError } from '../../../errors';
import { Band } from './band';
import type { Order, Tile } from './codestream';
import { cellAt, cellsMeeting, inBand, ORIENTATION, overlap, sizeOf, type Rectangle } from './geometry';
import { BlockGroup, PacketReader, readPacket } from './packets';
import { scatter, supportOf, synthesise, type Window } from './wavelet';

/** Table A.16. With one component, the last two orders are the same. */
const PROGRESSION = { layerFirst: 0, resolutionFirst: 1, resolutionThenPosition: 2, last: 4 };
/** Each layer visits every code-block. This many visits for each pixel or byte keep the time in step with the size. */
const VISITS_ALLOWED = 16;
const DETAILS = [ORIENTATION.HL, ORIENTATION.LH, ORIENTATION.HH];

interface Precinct {
  /** Its first corner in the tile, at full resolution. */
  x: number;
  y: number;
  groups: BlockGroup[];
}

interface Resolution {
  area: Rectangle;
  bands: Band[];
  /** Serves one window after another. */
  buffer: Float64Array;
}

function precinctSides({ coding }: Tile, index: number): [number, number] {
  return [1 << (coding.precincts[index] & 0xf), 1 << (coding.precincts[index] >> 4)];
}

/** B.5 and B.7. Above the lowest resolution, a precinct has half its sides in each band. */
function bandsOf(tile: Tile, index: number, area: Rectangle, data: Uint8Array): Band[] {
  const { exponents = [], guardBits } = tile.quantization;
  const [width, height] = precinctSides(tile, index).map((side) => (index === 0 ? side : side >> 1));
  const blockWidth = Math.min(1 << tile.coding.blockWidth, width);
  const blockHeight = Math.min(1 << tile.coding.blockHeight, height);
  if (index === 0) return [new Band(area, ORIENTATION.LL, blockWidth, blockHeight, guardBits + exponents[0] - 1, data)];
  return DETAILS.map((orientation) => {
    const planes = guardBits + exponents[3 * (index - 1) + orientation] - 1;
    return new Band(inBand(area, orientation), orientation, blockWidth, blockHeight, planes, data);
  });
}

/** B.6. */
function precinctsOf(tile: Tile, index: number, { area, bands }: Resolution): Precinct[] {
  const [width, height] = precinctSides(tile, index);
  const scale = 2 ** (tile.coding.levels - index);
  const { x0, y0, x1, y1 } = cellsMeeting(area, width, height);
  const precincts: Precinct[] = [];
  for (let row = y0; row < y1; row++) {
    for (let column = x0; column < x1; column++) {
      const cell = cellAt(column, row, width, height);
      const groups = bands.map((band) => {
        const part = overlap(band.area, index === 0 ? cell : inBand(cell, band.orientation));
        return new BlockGroup(band, cellsMeeting(part, band.blockWidth, band.blockHeight));
      });
      precincts.push({
        x: Math.max(tile.area.x0, cell.x0 * scale),
        y: Math.max(tile.area.y0, cell.y0 * scale),
        groups,
      });
    }
  }
  return precincts;
}

/** B.12.1. Each run is the precincts that go through all the layers together. */
function runsOf({ progression }: Order, byResolution: Precinct[][]): Precinct[][] {
  if (progression === PROGRESSION.resolutionFirst) return byResolution;
  const all = byResolution.flat();
  if (progression === PROGRESSION.layerFirst) return [all];
  if (progression !== PROGRESSION.resolutionThenPosition) all.sort((a, b) => a.y - b.y || a.x - b.x);
  return all.map((precinct) => [precinct]);
}

/** A reversibly coded tile. All its packet headers are read at once, and its code-blocks only as windows need them. */
export class TileDecoder {
  private readonly resolutions: Resolution[];

  constructor(tile: Tile) {
    const { order, coding, quantization, parts } = tile;
    if (order.progression > PROGRESSION.last || order.layers === 0)
      throw new DamagedError('its JPEG 2000 coding style is out of range');
    const data = parts.length === 1 ? parts[0] : Buffer.concat(parts);
    const areas = [tile.area];
    while (areas.length <= coding.levels) areas.unshift(inBand(areas[0], ORIENTATION.LL));
    // Every packet takes a byte, which bounds the layout by the size of the data.
    const precinctCount = areas.reduce(
      (sum, area, index) => sum + sizeOf(cellsMeeting(area, ...precinctSides(tile, index))),
      0,
    );
    if ((quantization.exponents ?? []).length <= 3 * coding.levels || precinctCount * order.layers > data.length)
      throw new DamagedError('its JPEG 2000 image is shorter than its coding style needs');

    this.resolutions = areas.map((area, index) => ({
      area,
      bands: bandsOf(tile, index, area, data),
      buffer: new Float64Array(0),
    }));
    const precincts = this.resolutions.map((resolution, index) => precinctsOf(tile, index, resolution));
    const blockCount = precincts
      .flat()
      .reduce((sum, { groups }) => groups.reduce((own, { blocks }) => own + sizeOf(blocks), sum), 0);
    if (blockCount * order.layers > VISITS_ALLOWED * (sizeOf(tile.area) + data.length))
      throw new DamagedError('its JPEG 2000 image has more layers of code-blocks than its size explains');
    const reader = new PacketReader(data);
    for (const run of runsOf(order, precincts)) {
      for (let layer = 0; layer < order.layers; layer++)
        for (const { groups } of run) readPacket(reader, groups, layer);
    }
    reader.checkEnd();
  }

  /**
   * A window whose samples are right within `wanted`. It may be larger, and lasts until the next is asked for. The last
   * one keeps no code-blocks for others.
   */
  window(wanted: Rectangle, isLast = false, index = this.resolutions.length - 1): Window {
    const resolution = this.resolutions[index];
    const area = index === 0 ? wanted : supportOf(wanted, resolution.area);
    const size = sizeOf(area);
    if (resolution.buffer.length < size) resolution.buffer = new Float64Array(size);
    const window = { area, values: resolution.buffer.fill(0, 0, size) };
    if (index === 0) {
      resolution.bands[0].copyTo(window, area, 1, isLast);
      return window;
    }
    const coarse = inBand(area, ORIENTATION.LL);
    if (sizeOf(coarse) > 0) scatter(this.window(coarse, isLast, index - 1), coarse, window, 2, ORIENTATION.LL);
    for (const band of resolution.bands) band.copyTo(window, inBand(area, band.orientation), 2, isLast);
    synthesise(window);
    return window;
  }
}
