import type { JSX } from 'preact';
import { useEffect, useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import type { SliceRef } from '../../src/views/numbers/types';
import { host } from '../editor/host';
import { prepare } from '../shared/canvas';
import { Button } from '../shared/controls';
import { useAnswer, useSize } from '../shared/hooks';
import { FailureMessage } from '../shared/Message';
import { useTheme } from '../shared/theme';
import { CellReadout } from './CellReadout';
import { drawImage, layOut, paint } from './drawImage';
import { ImageColourBar, usePalette } from './imageColours';
import type { PictureProps } from './picture';
import { Reading } from './Reading';
import type { CellPlace } from './selection';
import { axisTitle, lastCellOf, statisticsText, thinningText } from './wording';

/** About what the axes, the colour bar and the statistics take of the pane. */
const AROUND = { width: 100, height: 120 };
/** Sizes are asked for in steps of so many pixels, so that a small change does not read the slice again. */
const SIZE_STEP = 25;

/** A slice of two dimensions as colours. */
export function ImagePane({ outline, selection, onJump, onNotes }: PictureProps): JSX.Element {
  const { ref, dimensions, units } = outline;
  const [holder, canvas] = [useRef<HTMLDivElement>(null), useRef<HTMLCanvasElement>(null)];
  const size = useSize(holder);
  const theme = useTheme();
  const [thorough, setThorough] = useState<SliceRef>();
  const [hovered, setHovered] = useState<CellPlace>();
  // The pane's size, unlike the canvas's, does not depend on the answer.
  const pane = useRef<HTMLDivElement>(null);
  const room = useSize(pane);
  const [width, height] = (['width', 'height'] as const).map(
    (side) => Math.max(1, Math.floor((room[side] - AROUND[side]) / SIZE_STEP)) * SIZE_STEP,
  );
  const isThorough = thorough === ref;
  const ask = () => host.ask('sliceImage', { ref, width, height, isThorough });
  const {
    result: image,
    error,
    question,
    isPending,
  } = useAnswer(room.width > 0 ? ask : undefined, [ref, width, height, isThorough, room.width > 0]);
  useEffect(() => onNotes(image?.statistics.notes ?? []), [image]);

  const palette = usePalette(image, theme);
  const painted = useMemo(() => image && paint(image, palette), [image, palette]);
  const layout = useMemo(() => image && layOut(image, lastCellOf(outline), size, theme), [image, size, theme]);
  const titles = [ref.rows, ref.columns].map((axis) => axisTitle(dimensions[axis ?? 0]));
  useLayoutEffect(() => {
    if (!canvas.current || size.width === 0) return;
    const context = prepare(canvas.current, size);
    if (painted && layout) drawImage(context, { painted, layout, titles, cursor: selection.focus }, size, theme);
  }, [painted, layout, selection.focus]);

  const cellAt = ({ offsetX, offsetY }: MouseEvent): CellPlace | undefined => {
    const [row, column] = [layout?.y.indexAt(offsetY), layout?.x.indexAt(offsetX)];
    return row === undefined || column === undefined ? undefined : { row, column };
  };
  const onClick = (event: MouseEvent): void => {
    const cell = cellAt(event);
    if (cell) onJump(cell);
  };
  const statistics = image?.statistics;
  return (
    <div class={`picture ${isPending ? 'stale' : ''}`} ref={pane}>
      <div class="picture-area" ref={holder}>
        <canvas
          ref={canvas}
          class="image"
          role="img"
          aria-label={`${outline.title} by ${titles.join(' and ')}; the table has the same values`}
          onMouseMove={(event) => setHovered(cellAt(event))}
          onMouseLeave={() => setHovered(undefined)}
          onClick={onClick}
        />
        <div
          class={`floating under-pointer ${hovered && layout && layout.x.pixelOf(hovered.column) > size.width / 2 ? 'on-left' : ''}`}
        >
          {hovered && <CellReadout outline={outline} cell={hovered} />}
        </div>
        {error ? <FailureMessage error={error} question={question} /> : isPending && <Reading />}
      </div>
      <div class="bar image-legend">
        {image?.statistics.extremes && (
          <ImageColourBar image={image} areDates={outline.kind === 'date'} theme={theme} />
        )}
      </div>
      <div class="bar statistics">
        {image && statistics && (
          <span class="grow muted">
            {statistics.isOfAll ? '' : 'Of those drawn: '}
            {statisticsText(image.scale.categories ? { ...statistics, extremes: undefined } : statistics, units)}
            {thinningText(image)}
          </span>
        )}
        {statistics && !statistics.isOfAll && (
          <Button
            label="For the minimum, maximum and missing count of the whole slice"
            onClick={() => setThorough(ref)}
          >
            Read all
          </Button>
        )}
      </div>
    </div>
  );
}
