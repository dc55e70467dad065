import type { Box } from '../../grids/grid';

/** On a plane that repeats with a `period`, the copy of `x` that is nearest to `near`. */
export function nearestCopy(x: number, near: number, period?: number): number {
  return period ? x - period * Math.round((x - near) / period) : x;
}

export function boxAt(x: number, y: number, width: number, height: number): Box {
  return { left: x - width / 2, right: x + width / 2, bottom: y - height / 2, top: y + height / 2 };
}
