import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { Mark } from '../../src/views/plot/types';
import type { LineStyle } from './colours';

export interface Entry extends Partial<LineStyle> {
  name: string;
  mark?: Mark;
  hasBand?: boolean;
  reading?: string;
}

/** It takes the same room whatever its readings are, so that the plot never moves under the pointer. */
export interface LegendLayout {
  isBeside: boolean;
  columns: number;
  rows: number;
  cellWidth: number;
}

const MOST_ROWS = 3;
const [LETTER, SWATCH, NARROWEST, WIDEST_BESIDE] = [7, 40, 165, 300];

/** Beside the plot, where one row under it is not enough or several panels share the height, and `width` has room for both. */
export function legendLayout(
  names: string[][],
  readingWidth: number,
  width: number,
  widthForBeside: number,
): LegendLayout {
  const longest = names.flat().reduce((most, { length }) => Math.max(most, length), 0);
  const cellWidth = Math.round(Math.max(NARROWEST, SWATCH + longest * LETTER + readingWidth));
  const columns = Math.max(1, Math.floor(width / Math.min(cellWidth, WIDEST_BESIDE)));
  const rows = Math.ceil(Math.max(...names.map(({ length }) => length + 1)) / columns);
  return {
    isBeside: (rows > 1 || names.length > 2) && width >= widthForBeside,
    columns,
    rows: Math.min(MOST_ROWS, rows),
    cellWidth,
  };
}

function Swatch({ colour, dash = [], mark, hasBand }: Entry): JSX.Element {
  return (
    <svg width="20" height="12" aria-hidden="true" fill={colour ?? 'none'}>
      {hasBand && <rect width="20" height="12" opacity="0.3" />}
      {mark === 'points' ? (
        <circle cx="10" cy="6" r="3" />
      ) : mark === 'bars' && !hasBand ? (
        <rect x="4" width="12" height="12" />
      ) : (
        <path d="M0 6h20" stroke={colour} stroke-width="2" stroke-dasharray={dash.join(' ')} />
      )}
    </svg>
  );
}

interface Props {
  layout: LegendLayout;
  /** The time or level that the readings are of. */
  heading?: string;
  entries: Entry[];
  highlighted: number[];
  onPoint(entry?: number): void;
  onPin(entry: number): void;
}

/** Names each line and gives its value. Pointing at one highlights it, and a click keeps it so. */
export function Legend({ layout, heading, entries, highlighted, onPoint, onPin }: Props): JSX.Element {
  const list = useRef<HTMLUListElement>(null);
  useLayoutEffect(() => {
    const [own, row] = [list.current, list.current?.querySelector<HTMLElement>('.lit')];
    if (!own || !row || own.matches(':hover')) return;
    const top = row.offsetTop - (layout.isBeside ? row.offsetHeight : 0);
    own.scrollTop = Math.min(top, Math.max(own.scrollTop, row.offsetTop + row.offsetHeight - own.clientHeight));
  }, [highlighted[0]]);
  const style = {
    '--columns': layout.columns,
    '--rows': layout.rows,
    '--cell': `${layout.cellWidth}px`,
    '--beside': `${Math.min(WIDEST_BESIDE, layout.cellWidth + 14)}px`,
  };
  const isLit = new Set(highlighted);
  return (
    <ul ref={list} class="legend" style={style} aria-label="Legend" tabIndex={0} onPointerLeave={() => onPoint()}>
      <li class={heading ? 'heading reading' : 'heading muted'}>
        {heading ?? (entries.length > MOST_ROWS ? `Hover to read all ${entries.length}` : 'Hover to read values')}
      </li>
      {entries.map((entry, index) => (
        <li
          key={index}
          class={isLit.has(index) ? 'lit' : undefined}
          title={entry.name}
          onPointerEnter={() => onPoint(index)}
          onClick={() => onPin(index)}
        >
          <Swatch {...entry} />
          <span class="name">{entry.name}</span>
          {entry.reading !== undefined && <span class="reading">{entry.reading}</span>}
        </li>
      ))}
    </ul>
  );
}
