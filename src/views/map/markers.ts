import { memo, valuesAt } from '../../collections';
import { meaningsAmong } from '../../dataset/categories';
import type { Box, Grid } from '../../grids/grid';
import { STATUS } from '../../pick/status';
import type { Stations } from '../../stations/stations';
import { stationName, type Slice } from '../result/picked';
import { toLevels } from './colourScale';
import { boxAround, toPlane, visiblePoints, type OnPlane } from './dots';
import { cellSizeOf } from './painter';
import type { ColourScale, StationLayer, Viewport } from './types';

const MOST_NAMES = 3000;
/** Around a lone station, the first view shows this many cells each way. */
const CELLS_OF_CONTEXT = 12;

/** Where the stations are on a grid's plane, and which of them a frame shows. */
export class Markers {
  private readonly onPlane = new Map<string, OnPlane>();

  constructor(private readonly stations: Stations) {}

  positions(grid: Grid): OnPlane {
    const { left, right } = grid.bounds();
    return memo(this.onPlane, grid.key, () => toPlane(grid, this.stations, (left + right) / 2));
  }

  /** The stations that have values, with room around them, unless that is more than the whole grid. */
  focus({ placement: { grid, rows } }: Slice): Box | undefined {
    const box = boxAround(this.positions(grid), (point) => rows.status[point * rows.perStation] <= STATUS.outside);
    if (!box) return undefined;
    const whole = grid.bounds();
    const room = Math.max(
      CELLS_OF_CONTEXT * cellSizeOf(grid),
      0.15 * Math.max(box.right - box.left, box.top - box.bottom),
    );
    const slack = room / 4;
    return {
      left: Math.max(box.left - room, Math.min(whole.left, box.left - slack)),
      right: Math.min(box.right + room, Math.max(whole.right, box.right + slack)),
      bottom: Math.max(box.bottom - room, Math.min(whole.bottom, box.bottom - slack)),
      top: Math.min(box.top + room, Math.max(whole.top, box.top + slack)),
    };
  }

  visibleStations(
    { placement: { grid, rows }, array: { quantity } }: Slice,
    box: Box,
    viewport: Viewport,
    values: Float64Array,
    scale: ColourScale,
  ): Omit<StationLayer, 'selected'> {
    const statusOf = (point: number): number => rows.status[point * rows.perStation];
    // A station with something wrong must not hide behind a good one.
    const { points, xs, ys } = visiblePoints(this.positions(grid), grid, box, viewport, statusOf);
    const shown = valuesAt(values, points);
    const hasMeanings = quantity.meaning.codes ?? scale.categories;
    return {
      points,
      xs,
      ys,
      values: shown,
      meanings: meaningsAmong(quantity, hasMeanings ? shown : []),
      levels: toLevels(shown, scale, quantity.meaning.codes),
      statuses: Uint8Array.from(points, statusOf),
      names: points.length <= MOST_NAMES ? Array.from(points, (point) => stationName(this.stations, point)) : [],
    };
  }
}
