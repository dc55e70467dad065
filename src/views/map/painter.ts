import { toCellSet, type CellSet } from '../../dataset/cellSet';
import type { Box, Grid } from '../../grids/grid';
import { ByteCache } from '../../io/byteCache';
import { toLevels } from './colourScale';
import { areGauges, boundsOfGauges, gaugesIn } from './gauges';
import { graticuleOf } from './graticule';
import { keptBox, planeKeyOf } from './keptBox';
import type { Layer } from './layer';
import { clipLines } from './lines';
import { outlinesOn } from './outlines';
import { boxAt } from './plane';
import { CELL_EDGE, type ColourScale, type Frame, type MapLines, type Viewport } from './types';
import type { Stepped } from '../types';

/** About a screen. A larger viewport gets a coarser picture. */
const MOST_PIXELS = 2_100_000;
const MARGIN = 0.02;
/** Cells at least this many pixels wide get outlines. */
const OUTLINED_PIXELS = 14;
/** Below this many metres a pixel, the coarse coastline shows its corners. */
const DETAILED_METRES = 1500;
const METRES_A_DEGREE = 111_000;

/** The cells under a viewport's pixels. */
interface Raster extends CellSet {
  grid: Grid;
}

export type Picture = Omit<Frame, 'title' | 'when' | keyof Stepped>;

/** A box of a grid's plane on so many pixels. `key` is equal only for the same. */
export interface Window {
  key: string;
  grid: Grid;
  box: Box;
  width: number;
  height: number;
}

/** The box widened to the viewport's shape, so that the plane is not distorted. */
function fit({ left, right, bottom, top }: Box, width: number, height: number, margin: number): Box {
  const unitsAPixel = Math.max((right - left) / width, (top - bottom) / height) * (1 + 2 * margin) || 1 / width;
  return boxAt((left + right) / 2, (bottom + top) / 2, unitsAPixel * width, unitsAPixel * height);
}

function markEdges(pixels: Uint8Array, slots: Int32Array, width: number): void {
  for (let i = width; i < pixels.length; i++) {
    if (slots[i] !== slots[i - width] || (i % width > 0 && slots[i] !== slots[i - 1])) pixels[i] |= CELL_EDGE;
  }
}

async function linesOf({ plane }: Grid, box: Box, width: number, height: number): Promise<MapLines> {
  const metresAPixel = ((box.right - box.left) / width) * (plane.period ? METRES_A_DEGREE : 1);
  const outlines = await outlinesOn(plane, metresAPixel < DETAILED_METRES);
  const [coasts, borders, states] = [outlines.coasts, outlines.borders, outlines.states].map((lines) =>
    clipLines(lines, box, width, height, plane.period),
  );
  return { coasts, borders, states, ...graticuleOf(plane, box, width, height) };
}

function colour(levels: Uint8Array, slots: Int32Array): Uint8Array {
  const pixels = new Uint8Array(slots.length);
  for (let i = 0; i < pixels.length; i++) if (slots[i] >= 0) pixels[i] = levels[slots[i]];
  return pixels;
}

export function cellSizeOf(grid: Grid, bounds = grid.bounds()): number {
  return Math.sqrt(((bounds.right - bounds.left) * (bounds.top - bounds.bottom)) / grid.size) || 1;
}

/** Draws fields as a byte a pixel. Stepping through time reuses the viewport's cells, and only reads their values. */
export class Painter {
  private readonly kept = new ByteCache<unknown>(48 * 2 ** 20);

  /** `focus` is what to show at first, if not the whole grid. */
  async paint(layer: Layer, scale: ColourScale, viewport: Viewport, focus?: Box): Promise<Picture> {
    const { grid, quantity } = layer;
    const bounds = areGauges(grid) ? boundsOfGauges(grid) : grid.bounds();
    const planeKey = planeKeyOf(grid);
    const kept = keptBox(viewport, planeKey, bounds);
    const box = fit(kept ?? focus ?? bounds, viewport.width, viewport.height, kept ? 0 : MARGIN);
    const linesKey = JSON.stringify([
      planeKey,
      Object.values<number>({ ...box }).map((edge) => edge.toPrecision(11)),
      viewport.width,
      viewport.height,
    ]);
    const lines =
      viewport.linesKey === linesKey ? undefined : await linesOf(grid, box, viewport.width, viewport.height);
    const common = { planeKey, box, period: grid.plane.period, bounds, scale, linesKey, lines };
    if (areGauges(grid)) {
      const gauges = await gaugesIn(layer, scale, box, viewport);
      // Two gauges may be any distance apart, so there is no cell at which zooming should stop.
      const cellSize = (bounds.right - bounds.left) / 1e4;
      return { ...common, cellSize, width: 1, height: 1, pixels: new Uint8Array(1), gauges };
    }

    const shrink = Math.min(1, Math.sqrt(MOST_PIXELS / (viewport.width * viewport.height)));
    const [width, height] = [viewport.width, viewport.height].map((length) => Math.max(1, Math.round(length * shrink)));
    const raster = this.keep(`raster ${grid.key} ${linesKey}`, 8 * width * height, (): Raster => ({
      ...toCellSet(grid.rasterise(box, width, height), grid.size),
      grid,
    }));
    const pixels = colour(toLevels(await layer.read(raster), scale, quantity.meaning.codes), raster.slots);
    const cellSize = cellSizeOf(grid, bounds);
    if ((cellSize * width) / (box.right - box.left) >= OUTLINED_PIXELS) markEdges(pixels, raster.slots, width);
    return { ...common, cellSize, width, height, pixels };
  }

  /** What is the same from one time to the next is made once. */
  keep<Value>(key: string, bytes: number, make: () => Value): Value {
    return (this.kept.get(key) ?? this.kept.set(key, make(), bytes)) as Value;
  }

  clear(): void {
    this.kept.clear();
  }
}
