import type { JSX } from 'preact';
import { useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import uPlot from 'uplot';
import type { Range } from '../../src/views/types';
import type { Panel, Plot } from '../../src/views/plot/types';
import { labelName } from '../../src/views/words';
import { useSize } from '../shared/hooks';
import type { Theme } from '../shared/theme';
import { KEYS_HELP, outcomeOf } from './chartKeys';
import { chartOptions } from './chartOptions';
import { lineStyles } from './colours';
import { Frame } from './frame';
import { Legend, type LegendLayout } from './Legend';
import { paint, shapesOf } from './marks';
import { indexAt, lineAt, placeText, readingOf } from './readings';
import type { Zoom } from './useZoom';

interface Props {
  plot: Plot;
  panel: Panel;
  isUpright: boolean;
  zoom: Zoom;
  layout: LegendLayout;
  theme: Theme;
  /** Indices among the places: the one that is being read, and the one that a map shows. */
  cursor?: number;
  marker?: number;
  highlighted: number[];
  onCursor(index?: number): void;
  onPoint(line?: number): void;
  onPin(line?: number): void;
  onChoose?(index: number): void;
}

/** In pixels. A shorter drag is a click. */
const SHORTEST_DRAG = 5;

/** One panel. Its legend has the values under the pointer; dragging zooms, and a double click goes back. */
export function Chart(props: Props): JSX.Element {
  const {
    plot,
    panel,
    isUpright,
    zoom,
    layout,
    theme,
    cursor,
    marker,
    highlighted,
    onCursor,
    onPoint,
    onPin,
    onChoose,
  } = props;
  const { ruler } = zoom;
  const [area, holder] = [useRef<HTMLDivElement>(null), useRef<HTMLDivElement>(null)];
  const size = useSize(area);
  const frame = useMemo(() => new Frame(plot, panel, ruler, isUpright, size), [panel, ruler, size]);
  const styles = useMemo(() => lineStyles(panel.lines, theme), [panel, theme]);
  const [drag, setDrag] = useState<Range>();
  const [isTyping, setIsTyping] = useState(false);

  const drawn = useRef<{ chart?: uPlot; highlighted: number[] }>({ highlighted }).current;
  useLayoutEffect(() => {
    drawn.highlighted = highlighted;
    drawn.chart?.redraw(false);
  }, [highlighted.join()]);
  useLayoutEffect(() => {
    if (size.width === 0 || !holder.current) return undefined;
    const shapes = shapesOf(panel.lines, frame);
    const draw = ({ ctx: context }: uPlot): void => {
      context.save();
      context.scale(devicePixelRatio, devicePixelRatio);
      paint(context, shapes, styles, drawn.highlighted, frame, theme);
      context.restore();
    };
    const options = { ...chartOptions(plot, panel, frame, theme), hooks: { draw: [draw] } };
    const chart = (drawn.chart = new uPlot(options, [ruler.range, frame.values], holder.current));
    return () => {
      drawn.chart = undefined;
      chart.destroy();
    };
  }, [frame, styles]);

  const pixelOf = ({ clientX, clientY }: MouseEvent): [number, number] => {
    const { left = 0, top = 0 } = area.current?.getBoundingClientRect() ?? {};
    return [clientX - left, clientY - top];
  };
  const shareOf = (event: MouseEvent): number => frame.shareAt(...pixelOf(event));
  const onPointerDown = (event: PointerEvent): void => {
    if (event.button !== 0) return;
    area.current?.setPointerCapture(event.pointerId);
    setDrag([shareOf(event), shareOf(event)]);
  };
  const onPointerMove = (event: PointerEvent): void => {
    const index = indexAt(panel, frame, shareOf(event));
    setIsTyping(false);
    onCursor(index);
    if (drag) setDrag([drag[0], shareOf(event)]);
    else onPoint(lineAt(panel, frame, index, ...pixelOf(event)));
  };
  const onPointerUp = (event: PointerEvent): void => {
    setDrag(undefined);
    if (!drag) return;
    const [from, to] = [drag[0], shareOf(event)].sort((a, b) => a - b);
    const index = indexAt(panel, frame, to);
    if ((to - from) * frame.length >= SHORTEST_DRAG) zoom.set(ruler.between(from, to));
    else if (onChoose) onChoose(index);
    else onPin(lineAt(panel, frame, index, ...pixelOf(event)));
  };
  const onWheel = (event: WheelEvent): void => {
    // The wheel alone scrolls the panels.
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    zoom.set(ruler.zoomed(2 ** (-event.deltaY / 200), shareOf(event)));
  };
  const index = cursor ?? marker;
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (event.key === 'Enter' && index !== undefined) onChoose?.(index);
    if (event.key === 'Escape') onPin();
    const outcome = outcomeOf(event, frame, index);
    if (!outcome) return;
    event.preventDefault();
    setIsTyping(true);
    if (outcome.ruler) zoom.set(outcome.ruler);
    if (outcome.cursor !== undefined) onCursor(outcome.cursor);
    if (!outcome.lines) return;
    // After the last line comes none.
    const count = panel.lines.length + 1;
    const next = ((highlighted[0] ?? count - 1) + outcome.lines + count) % count;
    onPin(next < count - 1 ? next : undefined);
  };

  /** A strip across the plot between two places. */
  const strip = (name: string, from: number, to = from): JSX.Element | null => {
    const [start, end] = [frame.along(from), frame.along(to)].sort((a, b) => a - b);
    const { box } = frame;
    const style = isUpright ? { ...box, top: start, height: end - start } : { ...box, left: start, width: end - start };
    return Math.abs(ruler.shareOf(from) - 0.5) <= 0.5 + 1e-9 ? <div class={name} style={style} /> : null;
  };
  const heading = index === undefined ? undefined : placeText(plot, index);
  const entries = panel.lines.map((line, own) => ({
    ...styles[own],
    name: line.name,
    mark: line.mark,
    hasBand: line.bands.length > 0,
    reading: index === undefined ? '' : readingOf(line, index, panel),
  }));
  const spoken = entries[highlighted[0] ?? 0];
  return (
    <figure class={layout.isBeside ? 'beside' : undefined}>
      <figcaption title={panel.title}>{panel.title}</figcaption>
      <div
        ref={area}
        class="chart"
        role="group"
        aria-roledescription="plot"
        aria-label={`${panel.title}, along ${labelName(plot.along)}`}
        aria-description={KEYS_HELP + (onChoose ? ' Enter moves the map.' : '')}
        tabIndex={0}
        {...{ onPointerDown, onPointerMove, onPointerUp, onWheel, onKeyDown }}
        onPointerLeave={() => (onCursor(), onPoint())}
        onBlur={() => isTyping && onCursor()}
        onDblClick={() => zoom.set(ruler.showing(ruler.whole))}
      >
        <div ref={holder} />
        {marker !== undefined && strip('rule marker', plot.places[marker])}
        {cursor !== undefined && strip('rule', plot.places[cursor])}
        {drag && strip('dragged', ruler.placeAt(drag[0]), ruler.placeAt(drag[1]))}
        <span class="unseen" aria-live="polite">
          {isTyping && spoken && `${heading}, ${spoken.name} ${spoken.reading}`}
        </span>
      </div>
      <Legend {...{ layout, heading, entries, highlighted, onPoint }} onPin={(line) => onPin(line)} />
    </figure>
  );
}
