import { Origin, Position } from '../sphere';
import type { PlaneCells } from './planeCells';

export interface RimCell {
  i: number;
  j: number;
  latitude: number;
  longitude: number;
}

/** Consecutive cells of the rim, all within `radiusKm` of `centre`, so that a far stretch is passed over whole. */
export interface RimStretch {
  cells: RimCell[];
  centre: RimCell;
  radiusKm: number;
  /** The longest step from one of these cells to a neighbour. */
  stepKm: number;
}

const STRETCH_LENGTH = 32;

export const AROUND = [
  [-1, -1],
  [0, -1],
  [1, -1],
  [-1, 0],
  [1, 0],
  [-1, 1],
  [0, 1],
  [1, 1],
] as const;

/** The first and last index with coordinates on a line. They are one run, as on a satellite's disk. */
function endsOf(length: number, exists: (index: number) => boolean): [number, number] | undefined {
  let inside = -1;
  for (let stride = 2 ** Math.ceil(Math.log2(length + 1)); stride >= 1 && inside < 0; stride /= 2) {
    for (let index = stride - 1; index < length && inside < 0; index += 2 * stride) if (exists(index)) inside = index;
  }
  if (inside < 0) return undefined;
  const edge = (end: number): number => {
    if (exists(end)) return end;
    let [good, bad] = [inside, end];
    while (Math.abs(good - bad) > 1) {
      const middle = (good + bad) >> 1;
      if (exists(middle)) good = middle;
      else bad = middle;
    }
    return good;
  };
  return [edge(0), edge(length - 1)];
}

/** The outermost cells that have coordinates, on each of the four sides. */
export function findRim(cells: PlaneCells): RimStretch[] {
  const position = new Position();
  const at = (i: number, j: number): RimCell => {
    cells.locate(i, j, position);
    return { i, j, latitude: position.latitude, longitude: position.longitude };
  };
  const sides: RimCell[][] = [[], [], [], []];
  for (let j = 0; j < cells.ys.length; j++) {
    endsOf(cells.xs.length, (i) => cells.locate(i, j, position))?.forEach((i, end) => sides[end].push(at(i, j)));
  }
  for (let i = 0; i < cells.xs.length; i++) {
    endsOf(cells.ys.length, (j) => cells.locate(i, j, position))?.forEach((j, end) => sides[2 + end].push(at(i, j)));
  }

  const origin = new Origin();
  const stepKm = ({ i, j, latitude, longitude }: RimCell): number => {
    origin.moveTo(latitude, longitude);
    const steps = AROUND.map(([di, dj]) =>
      cells.locate(i + di, j + dj, position) ? origin.kmTo(position.latitude, position.longitude) : 0,
    );
    return Math.max(...steps);
  };
  const stretches: RimStretch[] = [];
  for (const side of sides) {
    for (let start = 0; start < side.length; start += STRETCH_LENGTH) {
      const part = side.slice(start, start + STRETCH_LENGTH);
      const centre = part[part.length >> 1];
      origin.moveTo(centre.latitude, centre.longitude);
      const radiusKm = Math.max(...part.map(({ latitude, longitude }) => origin.kmTo(latitude, longitude)));
      stretches.push({ cells: part, centre, radiusKm, stepKm: Math.max(...part.map(stepKm)) });
    }
  }
  return stretches;
}
