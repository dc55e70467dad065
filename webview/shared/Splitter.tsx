import type { ComponentChildren, JSX } from 'preact';
import { useRef } from 'preact/hooks';
import { useSaved, useSize } from './hooks';
import './splitter.css';

const KEY_STEP = 0.05;

interface Props {
  /** The key under which the view remembers the share. */
  name: string;
  /** For a screen reader, such as "Height of the plot". */
  label: string;
  /** The upper pane's share of the height, until the user moves the bar. */
  initial: number;
  /** The pixels that the upper and the lower pane keep. */
  least: [above: number, below: number];
  /** Without it, the lower has all the room and keeps its state. Each is laid out in a flex column. */
  above: ComponentChildren;
  below: ComponentChildren;
}

/** Two panes, one above the other, and a bar between them that the pointer or the arrow keys move. It fills a flex parent. */
export function Splitter({ name, label, initial, least, above, below }: Props): JSX.Element {
  const holder = useRef<HTMLDivElement>(null);
  const { height } = useSize(holder);
  const [saved, setSaved] = useSaved<number | null>(`split ${name}`, null);
  const [lowest, highest] = height > 0 ? [least[0] / height, Math.max(least[0], height - least[1]) / height] : [0, 1];
  const within = (wanted: number): number => Math.max(lowest, Math.min(highest, wanted));
  const share = within(saved ?? initial);

  const onKeyDown = (event: KeyboardEvent): void => {
    const wanted = { ArrowUp: share - KEY_STEP, ArrowDown: share + KEY_STEP, Home: 0, End: 1 }[event.key];
    if (wanted === undefined && event.key !== 'Enter') return;
    setSaved(wanted === undefined ? null : within(wanted));
    event.preventDefault();
  };
  const onPointerMove = ({ currentTarget, pointerId, clientY }: JSX.TargetedPointerEvent<HTMLElement>): void => {
    if (holder.current && currentTarget.hasPointerCapture(pointerId))
      setSaved(within((clientY - holder.current.getBoundingClientRect().top) / height));
  };
  const percent = (part: number): number => Math.round(100 * part);
  return (
    <div class="split" ref={holder} style={{ minHeight: (above ? least[0] : 0) + least[1] }}>
      {above && (
        <div key="above" class="split-pane" style={{ flexGrow: share }}>
          {above}
        </div>
      )}
      {above && (
        <div
          key="bar"
          role="separator"
          aria-label={label}
          aria-orientation="horizontal"
          aria-valuenow={percent(share)}
          aria-valuemin={percent(lowest)}
          aria-valuemax={percent(highest)}
          title="Drag to resize; double-click to reset"
          tabIndex={0}
          onKeyDown={onKeyDown}
          onPointerDown={({ currentTarget, pointerId }) => currentTarget.setPointerCapture(pointerId)}
          onPointerMove={onPointerMove}
          onDblClick={() => setSaved(null)}
        />
      )}
      <div key="below" class="split-pane" style={{ flexGrow: above ? 1 - share : 1 }}>
        {below}
      </div>
    </div>
  );
}
