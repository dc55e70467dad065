import { bearingOfYAxis, PlanePoint } from '../../grids/projections/projection';
import { Position } from '../../grids/sphere';
import type { Grid } from '../../grids/grid';
import type { Cells } from '../../pick/pickedArray';
import { latticeOf } from './lattice';
import type { Window } from './painter';
import type { WindMark } from './types';

const MARK_PIXELS = 38;

export interface WindLayer {
  grid: Grid;
  /** In knots. */
  read(at: Cells): Promise<[east: Float64Array, north: Float64Array]>;
}

/** Evenly spaced, each with the wind of the cell under it. Where cells are wider than that, one at each cell's centre. */
export async function windMarksOf(wind: WindLayer, window: Window): Promise<WindMark[]> {
  const {
    box,
    width,
    height,
    grid: { plane },
  } = window;
  const lattice = latticeOf(window, wind.grid, MARK_PIXELS, false);
  const { columns, rows, cells, slots } = lattice;
  const [east, north] = await wind.read(lattice);
  const areCellsWide = cells.length < 0.8 * slots.filter((slot) => slot >= 0).length;
  const [position, spot, marked] = [new Position(), new PlanePoint(), new Set<string>()];
  const perPixel = (box.right - box.left) / width;
  return Array.from(slots).flatMap((slot, node): WindMark | [] => {
    if (slot < 0 || !Number.isFinite(east[slot] + north[slot])) return [];
    let [x, y] = [(((node % columns) + 0.5) * width) / columns, ((Math.floor(node / columns) + 0.5) * height) / rows];
    wind.grid.position(cells[slot], position);
    if (areCellsWide) {
      plane.forward(position.latitude, position.longitude, spot);
      const turns = plane.period ? Math.round((box.left + x * perPixel - spot.x) / plane.period) : 0;
      if (marked.has(`${slot} ${turns}`)) return [];
      marked.add(`${slot} ${turns}`);
      [x, y] = [(spot.x + turns * (plane.period ?? 0) - box.left) / perPixel, (box.top - spot.y) / perPixel];
    }
    const turn = plane.pointsNorth ? 0 : bearingOfYAxis(plane, position);
    const [sine, cosine] = [Math.sin(turn), Math.cos(turn)];
    return {
      x,
      y,
      right: east[slot] * cosine - north[slot] * sine,
      up: east[slot] * sine + north[slot] * cosine,
      isSouthern: position.latitude < 0,
    };
  });
}
