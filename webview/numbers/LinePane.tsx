import type { JSX } from 'preact';
import { useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks';
import uPlot from 'uplot';
import { prettyUnits } from '../../src/views/words';
import { host } from '../editor/host';
import { Button } from '../shared/controls';
import { useAnswer, useSize } from '../shared/hooks';
import { FailureMessage } from '../shared/Message';
import { useTheme } from '../shared/theme';
import { CellReadout } from './CellReadout';
import { lineOptions } from './lineOptions';
import type { PictureProps } from './picture';
import { Reading } from './Reading';
import { areaOf } from './selection';
import { statisticsText } from './wording';

/** Widths are asked for in steps of so many pixels, so that a small change does not read every value again. */
const WIDTH_STEP = 400;

/** A slice of one dimension as a line. Dragging zooms, and a double click goes back. */
export function LinePane({ outline, selection, onJump, onNotes }: PictureProps): JSX.Element {
  const { ref, units, title } = outline;
  const [area, holder] = [useRef<HTMLDivElement>(null), useRef<HTMLDivElement>(null)];
  const size = useSize(area);
  const theme = useTheme();
  const [range, setRange] = useState<[number, number]>();
  const [hovered, setHovered] = useState<{ row: number; isOnRight: boolean }>();
  const width = Math.ceil(size.width / WIDTH_STEP) * WIDTH_STEP;
  const ask = () => host.ask('sliceLine', { ref, width, range });
  const { result: line, error, question, isPending } = useAnswer(width > 0 ? ask : undefined, [ref, width, range]);
  useEffect(() => onNotes(line?.statistics.notes ?? []), [line]);

  useLayoutEffect(() => {
    if (!line || !holder.current) return;
    const { places, indices, values } = line;
    const zoom = (chart: uPlot): void => {
      const { left, width: dragged } = chart.select;
      const [first, last] = [left, left + dragged].map((pixel) => indices[chart.posToIdx(pixel)]).sort((a, b) => a - b);
      if (first < last) setRange([first, last]);
      chart.setSelect({ left: 0, top: 0, width: 0, height: 0 }, false);
    };
    const hover = ({ cursor: { idx, left = 0 }, over }: uPlot): void =>
      setHovered(typeof idx === 'number' ? { row: indices[idx], isOnRight: left > over.clientWidth / 2 } : undefined);
    const chart = new uPlot(
      {
        ...lineOptions(line, units === '1' ? '' : prettyUnits(units), size.width, theme),
        ...size,
        hooks: { setCursor: [hover], setSelect: [zoom] },
      },
      [places, Array.from(values, (value) => (Number.isNaN(value) ? null : value))],
      holder.current,
    );
    chart.over.addEventListener('click', ({ offsetX }) => onJump({ row: indices[chart.posToIdx(offsetX)], column: 0 }));
    chart.over.addEventListener('dblclick', () => setRange(undefined));
    chart.ctx.canvas.setAttribute('role', 'img');
    chart.ctx.canvas.setAttribute('aria-label', `${title} along ${line.along.name}; the table has the same values`);
    return () => chart.destroy();
  }, [line, size, theme]);

  const { rows } = areaOf(selection);
  return (
    <div class={`picture ${isPending ? 'stale' : ''}`}>
      <div class="picture-area" ref={area}>
        <div class="line" ref={holder} />
        <div class={`floating under-pointer ${hovered?.isOnRight ? 'on-left' : ''}`}>
          {hovered && <CellReadout outline={outline} cell={{ row: hovered.row, column: 0 }} />}
        </div>
        {error ? <FailureMessage error={error} question={question} /> : isPending && <Reading />}
      </div>
      <div class="bar statistics">
        <span class="grow muted">
          {line && !line.statistics.isOfAll ? 'Of this part: ' : ''}
          {line && statisticsText(line.statistics, units)}
        </span>
        {rows[0] < rows[1] && String(rows) !== String(range) && (
          <Button onClick={() => setRange(rows)}>Zoom to selection</Button>
        )}
        {range && <Button onClick={() => setRange(undefined)}>Show all</Button>}
      </div>
    </div>
  );
}
