import { toCellSet, type CellSet } from '../../dataset/cellSet';
import type { Quantity } from '../../dataset/quantity';
import { sampleCells } from '../../grids/extent';
import type { Box, Grid } from '../../grids/grid';
import { ByteCache } from '../../io/byteCache';
import type { Cells } from '../../pick/pickedArray';
import { CELL_EDGE, type ColourScale, type Frame, type MapLines, type Viewport } from './types';
import { automaticScale, toLevels } from './colourScale';
import { graticuleOf } from './graticule';
import { clipLines } from './lines';
import { outlinesOn } from './outlines';

/** About a screen. A larger viewport gets a coarser picture. */
const MOST_PIXELS = 2_100_000;
const MARGIN = 0.02;
/** Cells at least this many pixels wide get outlines. */
const OUTLINED_PIXELS = 14;
/** Below this many metres a pixel, the coarse coastline shows its corners. */
const DETAILED_METRES = 1500;
const METRES_A_DEGREE = 111_000;

/** The cells under a viewport's pixels, and after them a sample of the whole grid, for the colour range. */
interface Raster extends CellSet {
  grid: Grid;
  pixelCount: number;
}

/** What a map shows: a value for any cells of a grid. */
export interface Layer {
  grid: Grid;
  quantity: Quantity;
  read(at: Cells): Promise<Float64Array>;
  /** What to show at first, if not the whole grid. */
  focus?: Box;
}

export type Picture = Omit<Frame, 'title' | 'labels' | 'sliders'>;

/** The box widened to the viewport's shape, so that the plane is not distorted. */
function fit({ left, right, bottom, top }: Box, width: number, height: number, margin: number): Box {
  const unitsAPixel = Math.max((right - left) / width, (top - bottom) / height) * (1 + 2 * margin) || 1 / width;
  const [x, y, halfWidth, halfHeight] = [
    (left + right) / 2,
    (bottom + top) / 2,
    (unitsAPixel * width) / 2,
    (unitsAPixel * height) / 2,
  ];
  return { left: x - halfWidth, right: x + halfWidth, bottom: y - halfHeight, top: y + halfHeight };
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

/** Draws fields as a byte a pixel. Stepping through time reuses the viewport's cells, and only reads their values. */
export class Painter {
  private readonly rasters = new ByteCache<Raster>(32 * 2 ** 20);

  /** `chooseScale` gets a sample of the field's values. */
  async paint(
    layer: Layer,
    viewport: Viewport,
    chooseScale = (sample: Float64Array): ColourScale => automaticScale(sample, layer.quantity),
  ): Promise<Picture> {
    const { grid } = layer;
    const bounds = grid.bounds();
    // Grids on the plain world map share their plane, so changing between them keeps the view.
    const planeKey = grid.plane.pointsNorth && grid.plane.isEquirectangular ? 'world' : grid.key;
    const kept = viewport.planeKey === planeKey ? viewport.box : undefined;
    const box = fit(kept ?? layer.focus ?? bounds, viewport.width, viewport.height, kept ? 0 : MARGIN);
    const shrink = Math.min(1, Math.sqrt(MOST_PIXELS / (viewport.width * viewport.height)));
    const [width, height] = [viewport.width, viewport.height].map((length) => Math.max(1, Math.round(length * shrink)));
    const linesKey = JSON.stringify([
      planeKey,
      Object.values<number>({ ...box }).map((edge) => edge.toPrecision(11)),
      viewport.width,
      viewport.height,
    ]);
    const raster = this.rasterOf(grid, `${grid.key} ${linesKey}`, box, width, height);

    const values = await layer.read(raster);
    const automatic = chooseScale(Float64Array.from(raster.slots.subarray(raster.pixelCount), (slot) => values[slot]));
    const scale: ColourScale = viewport.range
      ? { ...automatic, range: viewport.range, kind: automatic.kind === 'category' ? 'sequential' : automatic.kind }
      : automatic;
    const levels = toLevels(values, scale.range);
    const pixels = new Uint8Array(raster.pixelCount);
    for (let i = 0; i < pixels.length; i++) if (raster.slots[i] >= 0) pixels[i] = levels[raster.slots[i]];
    const cellSize = Math.sqrt(((bounds.right - bounds.left) * (bounds.top - bounds.bottom)) / grid.size) || 1;
    if ((cellSize * width) / (box.right - box.left) >= OUTLINED_PIXELS) markEdges(pixels, raster.slots, width);

    const lines =
      viewport.linesKey === linesKey ? undefined : await linesOf(grid, box, viewport.width, viewport.height);
    return {
      planeKey,
      box,
      period: grid.plane.period,
      bounds,
      cellSize,
      width,
      height,
      pixels,
      scale,
      linesKey,
      lines,
    };
  }

  clear(): void {
    this.rasters.clear();
  }

  private rasterOf(grid: Grid, key: string, box: Box, width: number, height: number): Raster {
    const known = this.rasters.get(key);
    if (known) return known;
    const sample = sampleCells(grid, false);
    const wanted = new Int32Array(width * height + sample.length);
    wanted.set(grid.rasterise(box, width, height));
    wanted.set(sample, width * height);
    return this.rasters.set(
      key,
      { ...toCellSet(wanted, grid.size), grid, pixelCount: width * height },
      2 * wanted.byteLength,
    );
  }
}
