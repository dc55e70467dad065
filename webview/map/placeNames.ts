import { shortened } from '../../src/views/words';

export interface Named {
  text: string;
  x: number;
  y: number;
  /** It is written even over other markers. */
  isForced?: boolean;
}

const LONGEST = 32;
const HALF_HEIGHT = 7;
const GAP = 3;

/**
 * The left middle of each name's text: on the first side of its marker where it stays in view and covers no marker and
 * no name before it. `radius` is the markers'.
 */
export function placeNames(
  names: Named[],
  markers: [x: number, y: number][],
  radius: number,
  size: { width: number; height: number },
  widthOf: (text: string) => number,
): Named[] {
  const placed: (Named & { width: number })[] = [];
  for (const { text: whole, x, y, isForced } of names) {
    if (x < 0 || y < 0 || x > size.width || y > size.height) continue;
    const text = shortened(whole, LONGEST);
    const width = widthOf(text);
    const [beside, over] = [radius + GAP, radius + GAP + HALF_HEIGHT];
    const sides = [
      [beside, 0],
      [-beside - width, 0],
      ...[-width / 2, 0, -width].flatMap((dx) => [-over, over].map((dy) => [dx, dy])),
    ].map(([dx, dy]) => ({ text, width, x: x + dx, y: y + dy }));
    const open = sides.filter(
      (side) =>
        Math.min(side.x, size.width - side.x - width, side.y - HALF_HEIGHT, size.height - side.y - HALF_HEIGHT) >= 0 &&
        !placed.some(
          (other) =>
            Math.abs(other.y - side.y) < 2 * HALF_HEIGHT &&
            other.x < side.x + width + GAP &&
            side.x < other.x + other.width + GAP,
        ),
    );
    const covers = (side: Named, [mx, my]: [number, number]): boolean =>
      Math.abs(my - side.y) < HALF_HEIGHT + radius && mx > side.x - radius && mx < side.x + width + radius;
    const best = open.find((side) => !markers.some((marker) => covers(side, marker))) ?? (isForced && open[0]);
    if (best) placed.push(best);
  }
  return placed;
}
