import type { JSX } from 'preact';
import { Button } from '../shared/controls';
import type { Zoom } from './useZoom';

/** They keep their places, so that one can be pressed again and again. The place `around` stays in view. */
export function ZoomButtons({ zoom: { ruler, set }, around }: { zoom: Zoom; around?: number }): JSX.Element {
  const share = around === undefined ? NaN : ruler.shareOf(around);
  const centre = share >= 0 && share <= 1 ? share : 0.5;
  const { isZoomed, range, whole } = ruler;
  return (
    <span class="zoom-buttons">
      {isZoomed && (
        <>
          <Button label="Show the whole plot (Home)" onClick={() => set(ruler.showing(whole))}>
            Reset
          </Button>
          <Button
            look="icon"
            label="Move the plot back (Page Up)"
            disabled={range[0] <= whole[0]}
            onClick={() => set(ruler.moved(-0.5))}
          >
            ‹
          </Button>
          <Button
            look="icon"
            label="Move the plot on (Page Down)"
            disabled={range[1] >= whole[1]}
            onClick={() => set(ruler.moved(0.5))}
          >
            ›
          </Button>
        </>
      )}
      <span class="muted">zoom</span>
      <Button
        look="icon"
        label="Widen the plot’s range (−)"
        disabled={!isZoomed}
        onClick={() => set(ruler.zoomed(0.5, centre))}
      >
        −
      </Button>
      <Button
        look="icon"
        label="Narrow the plot’s range (+), or drag across the plot"
        onClick={() => set(ruler.zoomed(2, centre))}
      >
        +
      </Button>
    </span>
  );
}
