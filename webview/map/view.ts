import type { Box } from '../../src/grids/grid';
import { boxAt, nearestCopy } from '../../src/views/map/plane';
import type { Frame } from '../../src/views/map/types';
import type { Size } from '../shared/hooks';

/** Zooming stops with about this many cells across, and with the grid this small a part of the view. */
const FEWEST_CELLS = 3;
const MOST_GRIDS = 6;

/** What a canvas shows of a plane, and the moves that change it. */
export class View {
  /** Plane units a pixel. */
  readonly scale: number;
  readonly box: Box;

  constructor(
    wanted: Box,
    readonly size: Size,
    private readonly frame: Pick<Frame, 'period' | 'bounds' | 'cellSize'>,
  ) {
    this.scale = Math.max((wanted.right - wanted.left) / size.width, (wanted.top - wanted.bottom) / size.height);
    this.box = this.around((wanted.left + wanted.right) / 2, (wanted.bottom + wanted.top) / 2, this.scale);
  }

  toPlane(px: number, py: number): { x: number; y: number } {
    return { x: this.box.left + px * this.scale, y: this.box.top - py * this.scale };
  }

  /** On a plane that repeats, the copy of the point that is nearest to `near`. */
  toPixel(x: number, y: number, near = (this.box.left + this.box.right) / 2): [number, number] {
    const shown = nearestCopy(x, near, this.frame.period);
    return [(shown - this.box.left) / this.scale, (this.box.top - y) / this.scale];
  }

  panned(dx: number, dy: number): Box {
    const { bounds, period } = this.frame;
    const { x, y } = this.toPlane(this.size.width / 2 - dx, this.size.height / 2 - dy);
    // The grid can be moved aside, but not lost.
    const within = (value: number, low: number, high: number): number =>
      Math.min(2 * high - low, Math.max(2 * low - high, value));
    return this.around(
      period ? x : within(x, bounds.left, bounds.right),
      within(y, bounds.bottom, bounds.top),
      this.scale,
    );
  }

  /** Keeps the point under the pixel in place. */
  zoomed(factor: number, px = this.size.width / 2, py = this.size.height / 2): Box {
    const { bounds, cellSize, period } = this.frame;
    const { width, height } = this.size;
    const widest = period
      ? (1.5 * period) / width
      : MOST_GRIDS * Math.max((bounds.right - bounds.left) / width, (bounds.top - bounds.bottom) / height);
    const scale = Math.min(
      Math.max(widest, this.scale),
      Math.max(Math.min(this.scale, (FEWEST_CELLS * cellSize) / width), this.scale / factor),
    );
    const { x, y } = this.toPlane(px, py);
    return this.around(x + (width / 2 - px) * scale, y - (height / 2 - py) * scale, scale);
  }

  private around(x: number, y: number, scale: number): Box {
    return boxAt(x, y, scale * this.size.width, scale * this.size.height);
  }
}
