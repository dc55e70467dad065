import type { RefObject } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';

/** Browsers cap an element's size. Beyond this, a pixel of the scroll bar stands for more than a pixel of cells. */
const MOST_PIXELS = 8_000_000;

export interface ScrollAxis {
  /** The first row or column in view, and how many fit whole. */
  first: number;
  fitting: number;
  /** Those, and the one that is cut off. */
  inView: number[];
  /** How far the scroll bar goes, in pixels. */
  travel: number;
  isCompressed: boolean;
  onScroll(): void;
  moveTo(first: number): void;
  scrollBy(pixels: number): void;
  reveal(index: number, isCentred?: boolean): void;
}

/** Scrolls by whole rows or columns, `count` of them with `pixels` each, in so much `room`. */
export function useScrollAxis(
  scroller: RefObject<HTMLElement>,
  offset: 'scrollTop' | 'scrollLeft',
  count: number,
  pixels: number,
  room: number,
  initial = 0,
): ScrollAxis {
  const [wanted, setWanted] = useState(Math.max(0, initial));
  const remainder = useRef(0);
  const fitting = Math.max(1, Math.floor(room / pixels));
  const lastFirst = Math.max(0, count - fitting);
  const travel = Math.min(MOST_PIXELS, lastFirst * pixels);
  const first = Math.min(wanted, lastFirst);
  const offsetOf = (index: number): number => lastFirst && (index / lastFirst) * travel;
  const moveTo = (index: number): void => {
    const next = Math.max(0, Math.min(lastFirst, index));
    setWanted(next);
    if (scroller.current) scroller.current[offset] = offsetOf(next);
  };
  useLayoutEffect(() => moveTo(first), [travel, lastFirst]);
  return {
    first,
    fitting,
    inView: Array.from({ length: Math.min(fitting + 1, count - first) }, (_, i) => first + i),
    travel,
    isCompressed: travel < lastFirst * pixels,
    moveTo,
    onScroll() {
      const now = scroller.current?.[offset] ?? 0;
      // Where a pixel is many rows, a scroll that we made ourselves must not round the row away.
      if (Math.abs(now - offsetOf(first)) >= 1)
        setWanted(now >= travel - 1 ? lastFirst : Math.round((now / travel) * lastFirst));
    },
    scrollBy(distance) {
      const steps = Math.trunc((remainder.current += distance) / pixels);
      remainder.current -= steps * pixels;
      if (steps !== 0) moveTo(first + steps);
    },
    reveal(index, isCentred) {
      moveTo(isCentred ? index - (fitting >> 1) : Math.max(index - fitting + 1, Math.min(first, index)));
    },
  };
}
