import type { JSX } from 'preact';
import { useId, useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { Typed } from '../../src/views/typedLabel';
import { useScrollAxis } from './useScrollAxis';
import './valueBox.css';

const ROW_HEIGHT = 22;
const ROWS = 10;
const MEASURED = 200;
const MOST_CHARACTERS = 28;
/** Room for a note's sentence. */
const NOTE_PIXELS = 220;

interface Props {
  label: string;
  count: number;
  index: number;
  textAt(index: number): string;
  find(text: string): Typed;
  onChoose(index: number): void;
}

interface ListProps extends Omit<Props, 'find'> {
  id: string;
  /** The row that Enter would choose. */
  active?: number;
}

/** Only the rows in view are in the page. */
function Rows({ id, label, count, index, active, textAt, onChoose }: ListProps): JSX.Element {
  const scroller = useRef<HTMLDivElement>(null);
  const height = Math.min(ROWS, count) * ROW_HEIGHT;
  const around = (row: number): number => row - (ROWS >> 1) + 1;
  const down = useScrollAxis(scroller, 'scrollTop', count, ROW_HEIGHT, height, around(active ?? index));
  const { first, fitting, travel, onScroll } = down;
  const shown = down.inView.slice(0, fitting);
  useLayoutEffect(() => {
    if (active !== undefined && !shown.includes(active)) down.moveTo(around(active));
  }, [active]);
  return (
    <div id={id} role="listbox" aria-label={label} tabIndex={-1} ref={scroller} style={{ height }} onScroll={onScroll}>
      <div role="presentation" style={{ height: height + travel }}>
        <div role="presentation" class="in-view">
          {shown.map((row) => (
            <div
              key={row - first}
              id={`${id}-${row}`}
              role="option"
              aria-selected={row === active}
              aria-posinset={row + 1}
              aria-setsize={count}
              onClick={() => onChoose(row)}
            >
              {textAt(row)}
            </div>
          ))}
        </div>
      </div>
    </div>
  );
}

/** Over the page, so that no pane cuts it off, and above the box where there is no room below. */
function placeBeside(box: HTMLElement, hasNote: boolean): JSX.CSSProperties {
  const { left, top, bottom, width: own } = box.getBoundingClientRect();
  const width = Math.max(own + 12, hasNote ? NOTE_PIXELS : 0);
  const opensUp = innerHeight - bottom < (ROWS + 3) * ROW_HEIGHT && top > innerHeight - bottom;
  return {
    left: Math.max(0, Math.min(left, innerWidth - width)),
    width,
    ...(opensUp ? { bottom: innerHeight - top } : { top: bottom }),
  };
}

/** One of any number of values, chosen from a list or typed. It is as wide as the longest, whichever it shows. */
export function ValueBox({ label, count, index, textAt, find, onChoose }: Props): JSX.Element {
  const id = useId();
  const input = useRef<HTMLInputElement>(null);
  const [open, setOpen] = useState<{ typed?: string; active?: number; note?: string }>();
  const measured = Math.min(MEASURED, count);
  const lengths = Array.from(
    { length: measured },
    (_, i) => textAt(Math.round((i * (count - 1)) / (measured - 1 || 1))).length,
  );
  const text = open?.typed ?? textAt(index);
  // Whatever is typed next replaces the value.
  useLayoutEffect(() => {
    if (open?.typed === undefined && document.activeElement === input.current) input.current?.select();
  }, [text, open]);

  const choose = (row: number): void => {
    setOpen(undefined);
    if (row !== index) onChoose(row);
  };
  const onInput = ({ currentTarget: { value: typed } }: JSX.TargetedEvent<HTMLInputElement>): void => {
    const found = typed.trim() ? find(typed) : { place: index, isExact: true };
    if ('problem' in found) setOpen({ typed, note: found.problem });
    else setOpen({ typed, active: found.place, note: found.isExact ? '' : `The nearest is ${textAt(found.place)}.` });
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const step = { ArrowDown: 1, ArrowUp: -1, PageDown: ROWS, PageUp: -ROWS }[event.key];
    if (step) setOpen({ active: open ? Math.max(0, Math.min(count - 1, (open.active ?? index) + step)) : index });
    else if (event.key === 'Enter' && open?.active !== undefined) choose(open.active);
    else if (event.key === 'Escape' && open) setOpen(undefined);
    else return;
    event.preventDefault();
    event.stopPropagation();
  };
  return (
    <span class="value-box">
      <input
        ref={input}
        role="combobox"
        aria-label={label}
        title={text.length > MOST_CHARACTERS ? text : label}
        aria-expanded={open !== undefined}
        aria-controls={open && id}
        aria-activedescendant={open?.active === undefined ? undefined : `${id}-${open.active}`}
        aria-invalid={open && open.active === undefined}
        autocomplete="off"
        spellcheck={false}
        style={{ width: `${Math.min(MOST_CHARACTERS, Math.max(...lengths)) + 1}ch` }}
        value={text}
        onFocus={(event) => event.currentTarget.select()}
        onClick={() => open?.typed === undefined && setOpen(open ? undefined : { active: index })}
        onInput={onInput}
        onKeyDown={onKeyDown}
        onBlur={() => setOpen(undefined)}
      />
      {open && input.current && (
        <div
          class="value-list"
          style={placeBeside(input.current, Boolean(open.note))}
          onMouseDown={(event) => event.preventDefault()}
        >
          <div role="status">{open.note}</div>
          <Rows {...{ id, label, count, index, textAt }} active={open.active} onChoose={choose} />
        </div>
      )}
    </span>
  );
}
