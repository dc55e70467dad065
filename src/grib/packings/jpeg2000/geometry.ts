/** Its far edges are not part of it. */
export interface Rectangle {
  x0: number;
  y0: number;
  x1: number;
  y1: number;
}

export function sizeOf({ x0, y0, x1, y1 }: Rectangle): number {
  return Math.max(0, x1 - x0) * Math.max(0, y1 - y0);
}

export function overlap(a: Rectangle, b: Rectangle): Rectangle {
  return { x0: Math.max(a.x0, b.x0), y0: Math.max(a.y0, b.y0), x1: Math.min(a.x1, b.x1), y1: Math.min(a.y1, b.y1) };
}

/** One cell of a partition of the plane. */
export function cellAt(column: number, row: number, width: number, height: number): Rectangle {
  return { x0: column * width, y0: row * height, x1: (column + 1) * width, y1: (row + 1) * height };
}

/** The columns and rows of the cells that meet the area. */
export function cellsMeeting(area: Rectangle, width: number, height: number): Rectangle {
  if (sizeOf(area) === 0) return { x0: 0, y0: 0, x1: 0, y1: 0 };
  const { x0, y0, x1, y1 } = area;
  return {
    x0: Math.floor(x0 / width),
    y0: Math.floor(y0 / height),
    x1: Math.ceil(x1 / width),
    y1: Math.ceil(y1 / height),
  };
}

/** Bit 0 is set in a band that is high-pass across, and bit 1 in one that is so down. */
export const ORIENTATION = { LL: 0, HL: 1, LH: 2, HH: 3 };

/** Equation B-15 for one level: the band's coefficients that lie in the area, high-pass ones at its odd places. */
export function inBand({ x0, y0, x1, y1 }: Rectangle, orientation: number): Rectangle {
  const xRounding = 1 - (orientation & 1);
  const yRounding = 1 - (orientation >> 1);
  return {
    x0: Math.floor((x0 + xRounding) / 2),
    y0: Math.floor((y0 + yRounding) / 2),
    x1: Math.floor((x1 + xRounding) / 2),
    y1: Math.floor((y1 + yRounding) / 2),
  };
}
