/** Gauges, buoys and tracks say nothing of the space between them, so they are dots and not cells. */
import { memo, sequence, valuesAt } from '../../collections';
import type { Box, Grid } from '../../grids/grid';
import { toLevels } from './colourScale';
import { boxAround, toPlane, visiblePoints, type OnPlane } from './dots';
import type { Layer } from './layer';
import type { ColourScale, Dots, Viewport } from './types';

/** Around the gauges: a share of their extent, and for a lone one some degrees or metres. */
const ROOM = { share: 0.06, degrees: 2, metres: 200_000 };

const placed = new WeakMap<Grid, OnPlane>();

export function areGauges({ recipe }: Grid): boolean {
  return 'listed' in recipe && recipe.listed.arePoints === true;
}

function placesOf(grid: Grid): OnPlane {
  return memo(placed, grid, () => {
    const { latitudes = [], longitudes = [] } = 'listed' in grid.recipe ? grid.recipe.listed : {};
    return toPlane(grid, { latitudes: Float64Array.from(latitudes), longitudes: Float64Array.from(longitudes) }, 0);
  });
}

export function boundsOfGauges(grid: Grid): Box {
  const box = boxAround(placesOf(grid));
  if (!box) return grid.bounds();
  const room =
    ROOM.share * Math.max(box.right - box.left, box.top - box.bottom) ||
    (grid.plane.period ? ROOM.degrees : ROOM.metres);
  return { left: box.left - room, right: box.right + room, bottom: box.bottom - room, top: box.top + room };
}

export async function gaugesIn(layer: Layer, scale: ColourScale, box: Box, viewport: Viewport): Promise<Dots> {
  const { grid, quantity } = layer;
  const values = await layer.read({ grid, cells: sequence(grid.size) });
  const hasValue = (point: number): number => Number(!Number.isNaN(values[point]));
  const { points, xs, ys } = visiblePoints(placesOf(grid), grid, box, viewport, hasValue);
  return { xs, ys, levels: toLevels(valuesAt(values, points), scale, quantity.meaning.codes) };
}
