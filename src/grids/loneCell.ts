import { Axis } from './axis';

/** The size of a cell along each axis, in the units of its plane. It is 0 where it is not known. */
export interface CellSize {
  x: number;
  y: number;
}

/** How far a cell reaches where nothing tells its size. It is enough for a point cut from a grid of half a degree. */
export const LONE_REACH_DEGREES = 0.25;

interface Axes {
  xs: ArrayLike<number>;
  ys: ArrayLike<number>;
  /** What the file states. It serves only an axis of one cell. */
  loneStep?: CellSize;
}

/** The size to assume along an axis of one cell: the stated one, or else that of a square cell. */
export function assumedSize(
  { xs, ys, loneStep }: Axes,
  unitsPerDegree: number,
  isCircular: boolean,
): CellSize | undefined {
  if (xs.length > 1 && ys.length > 1) return undefined;
  const x = (isCircular ? Axis.longitudes(xs) : Axis.linear(xs)).step || loneStep?.x;
  const y = Axis.linear(ys).step || loneStep?.y;
  const unknown = 2 * LONE_REACH_DEGREES * unitsPerDegree;
  return { x: x || y || unknown, y: y || x || unknown };
}

/** The spacing in words, which does not pass off an assumed size as the file's. */
export function describeSpacing({ xs, ys, loneStep }: Axes, steps: CellSize, show: (step: number) => string): string {
  const [x, y] = [xs.length > 1 || loneStep?.x, ys.length > 1 || loneStep?.y];
  return x || y ? `${x ? show(steps.x) : '?'} × ${y ? show(steps.y) : '?'}` : 'size not stated';
}
