import { useMemo, useState } from 'preact/hooks';
import type { Range } from '../../src/views/types';
import type { Plot } from '../../src/views/plot/types';
import { Ruler } from './ruler';

export interface Zoom {
  ruler: Ruler;
  set(ruler: Ruler): void;
}

/** One view for all the panels of a plot. It lasts through other stations and variables over the same times. */
export function useZoom(plot: Plot | undefined): Zoom | undefined {
  const [view, setView] = useState<{ of: string; range: Range }>();
  const of = `${plot?.along.name} ${plot?.places.at(0)} ${plot?.places.at(-1)}`;
  return useMemo(() => {
    if (!plot || plot.panels.length === 0) return undefined;
    const whole = Ruler.of(plot);
    const set = ({ isZoomed, range }: Ruler): void => setView(isZoomed ? { of, range } : undefined);
    return { ruler: view?.of === of ? whole.showing(view.range) : whole, set };
  }, [plot, view]);
}
