import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import uPlot from 'uplot';
import type { Plot, PlotKind } from '../../src/views/types';
import type { Size } from '../shared/hooks';
import type { Theme } from '../shared/theme';
import { chartOptions } from './chartOptions';

interface Props {
  kind: PlotKind;
  plot: Plot;
  panel: Plot['panels'][number];
  size: Size;
  theme: Theme;
}

/** One panel. Its legend shows the values under the pointer; dragging zooms, and a double click goes back. */
export function Chart({ kind, plot, panel, size, theme }: Props): JSX.Element {
  const holder = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const data = [
      plot.places,
      ...panel.lines.map(({ values, gaps }) =>
        Array.from(values, (value, index) => (gaps[index] ? null : Number.isNaN(value) ? undefined : value)),
      ),
    ];
    const chart = new uPlot(
      { ...chartOptions(kind, plot, panel, theme), ...size },
      data as uPlot.AlignedData,
      holder.current ?? undefined,
    );
    chart.ctx.canvas.setAttribute('role', 'img');
    chart.ctx.canvas.setAttribute(
      'aria-label',
      `${panel.title} along ${plot.along.name}; the table has the same values`,
    );
    return () => chart.destroy();
  }, [panel, size.width, size.height, theme]);
  return (
    <figure style={{ width: size.width }}>
      <figcaption title={panel.title}>{panel.title}</figcaption>
      <div ref={holder} />
    </figure>
  );
}
