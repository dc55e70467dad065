import type { JSX, RefObject } from 'preact';
import { useLayoutEffect, useMemo, useState } from 'preact/hooks';
import { placeAmong } from '../../src/dataset/axis';
import type { Plot } from '../../src/views/plot/types';
import { useSize } from '../shared/hooks';
import { useTheme } from '../shared/theme';
import { Chart } from './Chart';
import { legendLayout } from './Legend';
import { SkewTChart } from './SkewTChart';
import type { Zoom } from './useZoom';

interface Props {
  holder: RefObject<HTMLDivElement>;
  plot?: Plot;
  isUpright: boolean;
  zoom?: Zoom;
  /** The place, or the skew-T's level, that a map shows. */
  marker?: number;
  /** Which sounding has the barbs at first. */
  firstSounding?: number;
  onChoose?(place: number): void;
}

interface Choice {
  panel: number;
  line: number;
}

/** In pixels. */
const [READING, READING_WITH_RANGE, WIDTH_FOR_BESIDE] = [56, 165, 600];
/** As in plot.css, which gives a skew-T three shares of the width. */
const [NARROWEST_PROFILE, WIDEST_PROFILE, SKEW_T, GAP] = [220, 760, 460, 12];
const [LOWEST_SERIES, ROW] = [112, 18];

/** Series under each other, or profiles side by side. They share the cursor, the zoom and the highlighted station. */
export function Panels({ holder, plot, isUpright, zoom, marker, firstSounding, onChoose }: Props): JSX.Element {
  const { width, height } = useSize(holder);
  const theme = useTheme();
  const [reading, setReading] = useState<{ plot?: Plot; index?: number }>({});
  const [pointed, setPointed] = useState<Choice>();
  const [pinned, setPinned] = useState<Choice>();
  const { panels = [], skewT } = plot ?? {};
  const names = useMemo(() => panels.map(({ lines }) => lines.map(({ name }) => name)), [plot]);
  useLayoutEffect(() => (setPointed(undefined), setPinned(undefined)), [names.join()]);

  const hasBands = panels.some(({ lines }) => lines.some(({ bands }) => bands.length > 0));
  const ofSkewT = skewT ? Math.max(SKEW_T, (3 * width) / (3 + panels.length)) : 0;
  const room = isUpright
    ? Math.max(NARROWEST_PROFILE, Math.min(WIDEST_PROFILE, (width - ofSkewT) / panels.length))
    : width;
  const layout = legendLayout(names, hasBands ? READING_WITH_RANGE : READING, room - 24, WIDTH_FOR_BESIDE);
  const highlightedIn = (panel: number): number[] => {
    const choice = pointed ?? pinned;
    const chosen = choice && panels[choice.panel]?.lines[choice.line];
    if (!choice || !chosen) return [];
    if (choice.panel === panel) return [choice.line];
    const hasStations = (plot?.points.length ?? 0) > 1;
    return panels[panel].lines.flatMap(({ station }, line) => (hasStations && station === chosen.station ? line : []));
  };
  // Those in view are whole, so that no axis or legend is cut through.
  const lowest = LOWEST_SERIES + (layout.isBeside ? 0 : ROW * layout.rows);
  const inView = Math.max(1, Math.min(panels.length, Math.floor(height / lowest)));
  const isTooWide = panels.length * (NARROWEST_PROFILE + GAP) + (skewT ? SKEW_T + GAP : 0) + GAP > width;
  const count = panels.length + Number(skewT !== undefined);
  const hasMore = height > 0 && count > 1 && (isUpright ? isTooWide : inView < count);
  const style = { '--panel': `${Math.max(lowest, Math.floor(height / inView))}px` };
  const marked = plot && marker !== undefined ? placeAmong(plot.places, marker) : -1;
  return (
    <>
      <div class={isUpright ? 'panels upright' : 'panels'} ref={holder} role="group" aria-label="Plots" style={style}>
        {skewT && <SkewTChart {...{ skewT, theme, marker, firstSounding, onChoose }} />}
        {plot &&
          zoom &&
          width > 0 &&
          panels.map((panel, index) => {
            const choiceOf = (line?: number): Choice | undefined =>
              line === undefined ? undefined : { panel: index, line };
            const isAt = (choice: Choice | undefined, line?: number): boolean =>
              choice?.line === line && (!choice || choice.panel === index);
            return (
              <Chart
                key={index}
                {...{ plot, panel, isUpright, zoom, layout, theme }}
                cursor={reading.plot === plot ? reading.index : undefined}
                marker={marked < 0 ? undefined : marked}
                highlighted={highlightedIn(index)}
                onCursor={(own) =>
                  setReading((last) => (last.plot === plot && last.index === own ? last : { plot, index: own }))
                }
                onPoint={(line) => setPointed((last) => (isAt(last, line) ? last : choiceOf(line)))}
                onPin={(line) => (setPointed(undefined), setPinned(isAt(pinned, line) ? undefined : choiceOf(line)))}
                onChoose={onChoose && ((own) => onChoose(plot.places[own]))}
              />
            );
          })}
      </div>
      {hasMore && <span class="more-panels muted">{count} panels; scroll for the rest.</span>}
    </>
  );
}
