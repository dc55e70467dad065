/** Whether the part of a plane that a view last showed holds for the grid that it shows now. */
import type { Box, Grid } from '../../grids/grid';
import type { Viewport } from './types';

const WORLD = 'world';
const OWN_PLANE = 'plane of ';

/** Grids on the plain world map share their plane, so changing between them keeps the view. */
export function planeKeyOf({ plane, key }: Grid): string {
  return plane.pointsNorth && plane.isEquirectangular ? WORLD : OWN_PLANE + key;
}

function overlap(first: Box, second: Box): boolean {
  return (
    first.left < second.right && second.left < first.right && first.bottom < second.top && second.bottom < first.top
  );
}

export function keptBox({ box, planeKey: stored }: Viewport, planeKey: string, bounds: Box): Box | undefined {
  if (!box || !stored) return undefined;
  if (stored === planeKey) return box;
  // Release 0.1.0 stored a grid's bare key, which it made in another way, so only the box can tell.
  const isBare = stored !== WORLD && !stored.startsWith(OWN_PLANE);
  return isBare && planeKey !== WORLD && overlap(box, bounds) ? box : undefined;
}
