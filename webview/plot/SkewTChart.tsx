import type { JSX } from 'preact';
import { useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import { unpack } from '../../src/views/plot/packedSounding';
import { TOP_PRESSURE } from '../../src/views/plot/thermodynamics';
import type { AirLevel, SkewT } from '../../src/views/plot/types';
import { prepare } from '../shared/canvas';
import { useSize } from '../shared/hooks';
import type { Theme } from '../shared/theme';
import { drawSkewT } from './drawSkewT';
import { Legend, legendLayout } from './Legend';
import { SkewTFrame, skewTWidth } from './skewTFrame';
import { inShort, levelText, skewTEntries } from './skewTLegend';

interface Props {
  skewT: SkewT;
  theme: Theme;
  /** The level that a map shows. */
  marker?: number;
  firstSounding?: number;
  onChoose?(level: number): void;
}

/** In pixels. */
const [READING, WIDTH_FOR_BESIDE, CAPTION] = [30, 430, 20];
const WIDTH_FOR_WORDS = 380;
const MOST_ROWS = 6;
const KEYS_HELP = 'Up and Down read the levels, and Left and Right go from sounding to sounding.';

export function SkewTChart({ skewT, theme, marker, firstSounding = 0, onChoose }: Props): JSX.Element {
  const [figure, area, canvas] = [
    useRef<HTMLElement>(null),
    useRef<HTMLDivElement>(null),
    useRef<HTMLCanvasElement>(null),
  ];
  const { title } = skewT;
  const soundings = useMemo(() => skewT.soundings.map(unpack), [skewT]);
  const [whole, size] = [useSize(figure), useSize(area)];
  const [pinned, setPinned] = useState<number>();
  const [pointed, setPointed] = useState<number>();
  // The level's own number, which other soundings and times share. The ground's is NaN.
  const [cursor, setCursor] = useState<{ level: number; isTyped: boolean }>();
  useLayoutEffect(() => setPinned(undefined), [soundings.map(({ name }) => name).join()]);
  const focus = Math.min(soundings.length - 1, pointed ?? pinned ?? firstSounding);
  const frame = useMemo(() => new SkewTFrame(soundings, size), [soundings, size]);
  useLayoutEffect(() => {
    if (canvas.current && size.width > 0) drawSkewT(prepare(canvas.current, size), frame, soundings, focus, theme);
  }, [frame, focus, theme]);

  const levels = soundings[focus].levels.filter(({ pressure }) => pressure >= TOP_PRESSURE);
  const find = (wanted?: number): AirLevel | undefined => levels.find(({ level }) => Object.is(level, wanted));
  const [read, marked] = [find(cursor?.level), find(marker)];
  const shown = read ?? marked ?? levels.at(0);
  const choose = (level?: AirLevel): void => level && onChoose?.(level.level);
  const levelAt = ({ clientY }: MouseEvent): AirLevel | undefined => {
    const y = clientY - (area.current?.getBoundingClientRect().top ?? 0);
    const distance = ({ pressure }: AirLevel): number => Math.abs(frame.yOf(pressure) - y);
    return levels.toSorted((a, b) => distance(a) - distance(b)).at(0);
  };
  const moveTo = (level: AirLevel | undefined, isTyped: boolean): void =>
    setCursor(level && { level: level.level, isTyped });
  const onKeyDown = (event: KeyboardEvent): void => {
    const climb = { ArrowUp: 1, ArrowDown: -1, Home: -Infinity, End: Infinity }[event.key];
    const turn = { ArrowRight: 1, ArrowLeft: soundings.length - 1 }[event.key];
    if (climb && shown) moveTo(levels[Math.max(0, Math.min(levels.length - 1, levels.indexOf(shown) + climb))], true);
    else if (turn !== undefined) setPinned((focus + turn) % soundings.length);
    else if (event.key === 'Enter') choose(shown);
    else return;
    event.preventDefault();
  };

  const { entries: all, first } = skewTEntries(soundings, focus, shown, theme);
  const entries = whole.width < WIDTH_FOR_WORDS ? inShort(all, first) : all;
  const soundingOf = (entry = -1): number | undefined =>
    soundings.length > 1 && entry >= first && entry < first + soundings.length ? entry - first : undefined;
  const fitted = legendLayout(
    [entries.map(({ name }) => name)],
    soundings.length > 1 ? 2 * READING : READING,
    whole.width,
    // In a tall pane, a legend beside the diagram would leave it small.
    Math.max(WIDTH_FOR_BESIDE, whole.height),
  );
  // Under a narrow diagram, two columns keep the level's readings in view.
  const columns = Math.max(2, fitted.columns);
  // The heading has a row to itself.
  const layout = { ...fitted, columns, rows: Math.min(MOST_ROWS, 1 + Math.ceil(entries.length / columns)) };
  const heading = shown ? levelText(shown) : 'no values';
  const rule = (name: string, { pressure }: AirLevel): JSX.Element => (
    <div class={name} style={{ ...frame.box, top: frame.yOf(pressure), height: 0 }} />
  );
  const caption = soundings.length > 1 ? `Skew-T; ground and wind: ${soundings[focus].name}` : title;
  return (
    <figure
      ref={figure}
      class={`skew-t ${layout.isBeside ? 'beside' : ''}`}
      style={{ '--widest': `${skewTWidth(whole.height - CAPTION)}px` }}
    >
      <figcaption title={caption}>{caption}</figcaption>
      <div
        ref={area}
        class="chart"
        role="group"
        aria-roledescription="plot"
        aria-label={title}
        aria-description={KEYS_HELP + (onChoose ? ' Enter moves the map.' : '')}
        tabIndex={0}
        onPointerMove={(event) => moveTo(levelAt(event), false)}
        onPointerLeave={() => setCursor(undefined)}
        onBlur={() => cursor?.isTyped && setCursor(undefined)}
        onClick={(event) => choose(levelAt(event))}
        onKeyDown={onKeyDown}
      >
        <canvas ref={canvas} style={{ ...size }} />
        {marked && rule('rule marker', marked)}
        {read && rule('rule', read)}
        <span class="unseen" aria-live="polite">
          {cursor?.isTyped &&
            [heading, ...entries.slice(0, first).map(({ name, reading }) => `${name} ${reading}`)].join(', ')}
        </span>
      </div>
      <Legend
        {...{ layout, heading, entries }}
        highlighted={soundings.length > 1 ? [first + focus] : []}
        onPoint={(entry) => setPointed(soundingOf(entry))}
        onPin={(entry) => setPinned(soundingOf(entry) ?? pinned)}
      />
    </figure>
  );
}
