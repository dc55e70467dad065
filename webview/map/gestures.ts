import type { JSX } from 'preact';
import { useRef } from 'preact/hooks';
import type { Box } from '../../src/grids/grid';
import type { View } from './view';

export interface Pointer {
  px: number;
  py: number;
}

interface Actions {
  /** Undefined goes back to the first view. */
  move(box: Box | undefined): void;
  hover(pointer: Pointer | undefined): void;
  click(pointer: Pointer): void;
}

/** A press that moves less than this is a click. */
const DRAG_PIXELS = 4;
const KEY_PIXELS = 60;
export const ZOOM_STEP = 1.8;
const ARROWS: Record<string, [number, number] | undefined> = {
  ArrowLeft: [1, 0],
  ArrowRight: [-1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};

/** Panning, zooming, hovering and clicking, by pointer and by keyboard. The keyboard's pointer is the centre. */
export function useGestures(
  view: View | undefined,
  { move, hover, click }: Actions,
): JSX.HTMLAttributes<HTMLCanvasElement> {
  const press = useRef<Pointer & { view: View; hasMoved: boolean }>();
  if (!view) return {};
  const pointerOf = ({ clientX, clientY, currentTarget }: JSX.TargetedMouseEvent<HTMLCanvasElement>): Pointer => {
    const { left, top } = currentTarget.getBoundingClientRect();
    return { px: clientX - left, py: clientY - top };
  };
  return {
    onPointerDown(event) {
      if (event.button !== 0) return;
      event.currentTarget.setPointerCapture(event.pointerId);
      press.current = { ...pointerOf(event), view, hasMoved: false };
    },
    onPointerMove(event) {
      const [start, now] = [press.current, pointerOf(event)];
      if (!start) return hover(now);
      start.hasMoved ||= Math.hypot(now.px - start.px, now.py - start.py) >= DRAG_PIXELS;
      if (start.hasMoved) move(start.view.panned(now.px - start.px, now.py - start.py));
    },
    onPointerUp(event) {
      if (press.current?.hasMoved === false) click(pointerOf(event));
      press.current = undefined;
    },
    onPointerCancel: () => (press.current = undefined),
    onPointerLeave: () => hover(undefined),
    onWheel(event) {
      event.preventDefault();
      const { px, py } = pointerOf(event);
      move(view.zoomed(Math.exp(-Math.max(-200, Math.min(200, event.deltaY)) / 300), px, py));
    },
    onKeyDown(event) {
      if (event.ctrlKey || event.metaKey || event.altKey) return;
      const centre = { px: view.size.width / 2, py: view.size.height / 2 };
      const arrow = ARROWS[event.key];
      const step = event.shiftKey ? KEY_PIXELS / 10 : KEY_PIXELS;
      if (arrow) move(view.panned(arrow[0] * step, arrow[1] * step));
      else if ('+=-'.includes(event.key)) move(view.zoomed(event.key === '-' ? 1 / ZOOM_STEP : ZOOM_STEP));
      else if (event.key === 'Home' || event.key === '0') move(undefined);
      else if (event.key === 'Enter') click(centre);
      else return;
      hover(centre);
      event.preventDefault();
    },
  };
}
