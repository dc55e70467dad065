import type uPlot from 'uplot';
import { calendarNamed, SECONDS_A_DAY } from '../../src/dataset/calendar';
import type { SliceLine } from '../../src/views/numbers/types';
import { timeTicks } from '../../src/views/ticks';
import { withDigits } from '../../src/views/words';
import { WHOLE_STEPS } from '../shared/format';
import type { Theme } from '../shared/theme';
import { axisTitle } from './wording';

/** Each value has a dot where there are no more than this. */
const MOST_DOTS = 60;

/** With as few digits as tell the ticks apart. */
function tickTexts(ticks: number[]): string[] {
  for (let digits = 5; ; digits++) {
    const texts = ticks.map((tick) => withDigits(tick, digits));
    const slack = Math.abs(ticks[1] - ticks[0]) / 100;
    if (digits === 15 || !texts.some((text, i) => Math.abs(Number(text) - ticks[i]) > slack)) return texts;
  }
}

function axisOf(theme: Theme, label: string, calendar: string | undefined, dateCount: number): uPlot.Axis {
  const line = { stroke: `color-mix(in srgb, ${theme.muted} 25%, transparent)`, width: 1 };
  const axis = {
    stroke: theme.foreground,
    font: theme.font,
    labelFont: theme.font,
    labelSize: 18,
    grid: line,
    ticks: { ...line, size: 4 },
  };
  if (!calendar) return { ...axis, label, values: (_, ticks) => tickTexts(ticks) };
  let dates: ReturnType<typeof timeTicks> = [];
  return {
    ...axis,
    label,
    splits: (_, __, low, high) =>
      (dates = timeTicks(calendarNamed(calendar), low, high, dateCount)).map(({ seconds }) => seconds),
    values: () => dates.map(({ text }) => text),
  };
}

/** The points that no line would show, as they have a gap on both sides. */
function lonePoints({ values }: SliceLine): number[] {
  const isGap = (point: number): boolean => Number.isNaN(values[point] ?? NaN);
  return [...values.keys()].filter((point) => !isGap(point) && isGap(point - 1) && isGap(point + 1));
}

/** `title` is that of the values' axis. */
export function lineOptions(
  line: SliceLine,
  title: string,
  width: number,
  theme: Theme,
): Omit<uPlot.Options, 'width' | 'height'> {
  const { along, places, calendar } = line;
  const { minimum = 0, maximum = 0 } = line.statistics;
  // A level line runs through the middle.
  const reach = calendar ? SECONDS_A_DAY : Math.abs(minimum) / 10 || 1;
  const colour = theme.isDark ? '#4daafc' : '#005fb8';
  const longest = (texts: string[] | null): number =>
    Math.max(0, ...(texts ?? []).flatMap((text) => text.split('\n')).map((text) => text.length));
  return {
    legend: { show: false },
    padding: [10, 36, 0, 0],
    cursor: { y: false, drag: { x: true, y: false, setScale: false, dist: 5 } },
    scales: { x: { time: false }, y: minimum === maximum ? { range: [minimum - reach, minimum + reach] } : {} },
    axes: [
      {
        ...axisOf(theme, axisTitle(along), along.calendar, width / 120),
        space: 80,
        size: (_, texts: string[] | null) => (texts?.some((text) => text.includes('\n')) ? 42 : 26),
        ...(places.every(Number.isSafeInteger) && !along.calendar && { incrs: WHOLE_STEPS }),
      },
      { ...axisOf(theme, title, calendar, 4), size: (_, texts: string[] | null) => 16 + 7.5 * longest(texts) },
    ],
    series: [
      {},
      {
        stroke: colour,
        width: places.length > width ? 1 : 1.5,
        points: {
          show: places.length <= MOST_DOTS,
          size: 4,
          fill: colour,
          filter: (_, isShown) => (isShown ? null : lonePoints(line)),
        },
      },
    ],
  };
}
