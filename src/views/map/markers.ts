import { memo } from '../../collections';
import type { Box, Grid } from '../../grids/grid';
import { PlanePoint } from '../../grids/projections/projection';
import { STATUS } from '../../pick/status';
import type { Stations } from '../../stations/stations';
import { stationName, type Slice } from '../picked';
import type { StationLayer, Viewport } from './types';
import type { Range } from '../types';
import { toLevels } from './colourScale';

/** Stations closer together than this many pixels are drawn as one. */
const BUCKET_PIXELS = 3;
const MOST_NAMES = 3000;
/** Around a lone station, the first view shows this many cells each way. */
const CELLS_OF_CONTEXT = 12;

interface OnPlane {
  xs: Float64Array;
  ys: Float64Array;
}

/** Where the stations are on a grid's plane, and which of them a frame shows. */
export class Markers {
  private readonly onPlane = new Map<string, OnPlane>();

  constructor(private readonly stations: Stations) {}

  positions(grid: Grid): OnPlane {
    return memo(this.onPlane, grid.key, () => {
      const { latitudes, longitudes, count } = this.stations;
      const { left, right } = grid.bounds();
      const { period } = grid.plane;
      const [xs, ys] = [new Float64Array(count), new Float64Array(count)];
      const spot = new PlanePoint();
      for (let point = 0; point < count; point++) {
        grid.plane.forward(latitudes[point], longitudes[point], spot);
        xs[point] = period ? spot.x - period * Math.round((spot.x - (left + right) / 2) / period) : spot.x;
        ys[point] = spot.y;
      }
      return { xs, ys };
    });
  }

  /** The stations that have values, with room around them, unless that is more than the whole grid. */
  focus({ placement: { grid, rows } }: Slice): Box | undefined {
    const { xs, ys } = this.positions(grid);
    const whole = grid.bounds();
    const box = { left: Infinity, right: -Infinity, bottom: Infinity, top: -Infinity };
    for (let point = 0; point < xs.length; point++) {
      if (rows.status[point * rows.perStation] > STATUS.outside || !Number.isFinite(xs[point] + ys[point])) continue;
      [box.left, box.right, box.bottom, box.top] = [
        Math.min(box.left, xs[point]),
        Math.max(box.right, xs[point]),
        Math.min(box.bottom, ys[point]),
        Math.max(box.top, ys[point]),
      ];
    }
    if (box.left > box.right) return undefined;
    const cellSize = Math.sqrt(((whole.right - whole.left) * (whole.top - whole.bottom)) / grid.size);
    const room = Math.max(CELLS_OF_CONTEXT * cellSize, 0.15 * Math.max(box.right - box.left, box.top - box.bottom));
    const slack = room / 4;
    return {
      left: Math.max(box.left - room, Math.min(whole.left, box.left - slack)),
      right: Math.min(box.right + room, Math.max(whole.right, box.right + slack)),
      bottom: Math.max(box.bottom - room, Math.min(whole.bottom, box.bottom - slack)),
      top: Math.min(box.top + room, Math.max(whole.top, box.top + slack)),
    };
  }

  visibleStations(
    { placement: { grid, rows } }: Slice,
    box: Box,
    { width, height }: Viewport,
    values: Float64Array,
    range: Range,
  ): Omit<StationLayer, 'selected'> {
    const { xs, ys } = this.positions(grid);
    const { period } = grid.plane;
    const [columns, lines] = [Math.ceil(width / BUCKET_PIXELS), Math.ceil(height / BUCKET_PIXELS)];
    const buckets = new Int32Array(columns * lines).fill(-1);
    const statusOf = (point: number): number => rows.status[point * rows.perStation];
    for (let point = 0; point < xs.length; point++) {
      const x = period ? xs[point] - period * Math.round((xs[point] - (box.left + box.right) / 2) / period) : xs[point];
      const [column, line] = [
        Math.floor(((x - box.left) / (box.right - box.left)) * columns),
        Math.floor(((box.top - ys[point]) / (box.top - box.bottom)) * lines),
      ];
      if (!(column >= 0 && column < columns && line >= 0 && line < lines)) continue;
      const other = buckets[line * columns + column];
      // A station with something wrong must not hide behind a good one.
      if (other < 0 || statusOf(point) > statusOf(other)) buckets[line * columns + column] = point;
    }
    const points = buckets.filter((point) => point >= 0);
    const shown = Float64Array.from(points, (point) => values[point]);
    return {
      points,
      xs: Float64Array.from(points, (point) => xs[point]),
      ys: Float64Array.from(points, (point) => ys[point]),
      values: shown,
      levels: toLevels(shown, range),
      statuses: Uint8Array.from(points, statusOf),
      names: points.length <= MOST_NAMES ? Array.from(points, (point) => stationName(this.stations, point)) : [],
    };
  }
}
