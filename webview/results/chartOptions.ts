import type uPlot from 'uplot';
import { findCalendar, formatTime } from '../../src/dataset/calendar';
import { timeTicks } from '../../src/views/timeTicks';
import type { Plot, PlotKind, PlotLine } from '../../src/views/types';
import { prettyUnits, shortNumber, withUnits } from '../shared/format';
import type { Theme } from '../shared/theme';

/** Okabe and Ito's colours, which colour-blind readers can tell apart, lighter on a dark background. */
const COLOURS = {
  dark: ['#ff8a3d', '#56b4e9', '#2fcf9f', '#e597c2', '#f0e442', '#a99bff', '#e69f00', '#cccccc'],
  light: ['#d55e00', '#0072b2', '#008a64', '#b8528a', '#997f00', '#6a55d8', '#a86f00', '#555555'],
};
const DASHES = [[], [7, 4], [2, 3], [9, 3, 2, 3]];
/** How a legend shows observations. */
const DOTS = DASHES[2];
/** The border styles that stand for them. */
const LEGEND_DASHES = ['solid', 'dashed', 'dotted', 'ridge'];
const PRESSURE_TICKS = [10, 8.5, 7, 5, 4, 3, 2, 1.5];
/** A legend of more lines than this would push the plot out of view. */
const MOST_IN_LEGEND = 24;
/** More observations than this are small and faint, so that the model's line shows through. */
const CROWD = 500;

export function lineColours(theme: Theme): string[] {
  return COLOURS[theme.isDark ? 'dark' : 'light'];
}

export function gridColour(theme: Theme): string {
  return theme.isDark ? '#ffffff22' : '#00000018';
}

/** With several stations, colour tells the station and dashes the variable. With one, colour tells the variable or member. */
export function lineStyles(lines: PlotLine[], theme: Theme): { colour: string; dash: number[] }[] {
  const colours = lineColours(theme);
  const hasStations = lines.some(({ station }) => station > 0);
  const hasVariables = lines.some(({ variable }) => variable > 0);
  return lines.map(({ station, variable, isObserved }, index) => ({
    colour: colours[(hasStations ? station : hasVariables ? variable : index) % colours.length],
    dash: isObserved ? DOTS : DASHES[(hasStations ? variable : Math.floor(variable / colours.length)) % DASHES.length],
  }));
}

/** The usual levels in each decade, thinned until they have room. */
function pressureTicks(low: number, high: number, pixels: number): number[] {
  const ticks: number[] = [];
  for (let decade = 10 ** Math.floor(Math.log10(high)); decade * 10 >= low; decade /= 10) {
    for (const tick of PRESSURE_TICKS.map((factor) => Number((factor * decade).toPrecision(3)))) {
      const room = (Math.log((ticks.at(-1) ?? Infinity) / tick) / Math.log(high / low)) * pixels;
      if (tick <= high && tick >= low && room >= 16) ticks.push(tick);
    }
  }
  return ticks.reverse();
}

export function chartOptions(
  kind: PlotKind,
  { along, places, placeNames }: Plot,
  { units, lines }: Plot['panels'][number],
  theme: Theme,
): Omit<uPlot.Options, 'width' | 'height'> {
  const calendar = along.calendar === undefined ? undefined : findCalendar(along.calendar);
  const isSounding = kind === 'sounding';
  const isLogarithmic = along.role === 'pressure' && places[0] > 0;
  const grid = { stroke: gridColour(theme), width: 1 };
  const axis: uPlot.Axis = {
    stroke: theme.foreground,
    font: theme.font,
    labelFont: theme.font,
    labelSize: 16,
    grid,
    ticks: { ...grid, size: 4 },
    values: (_chart, ticks) => ticks.map(shortNumber),
  };
  const placeAxis: uPlot.Axis = {
    ...axis,
    side: isSounding ? 3 : 2,
    size: isSounding ? 52 : 24,
    space: isSounding ? 30 : 70,
    label: along.name + (along.units ? ` (${prettyUnits(along.units)})` : ''),
  };
  if (isLogarithmic)
    Object.assign(placeAxis, {
      filter: (_chart, ticks) => ticks,
      splits: (chart, _axis, low, high) => pressureTicks(low, high, chart.height - 60),
    } satisfies uPlot.Axis);
  if (calendar) {
    // Local days have no hours in UTC to mark, so periods get no more ticks than there are periods.
    const period = placeNames ? places[1] - places[0] : 0;
    const ticksOf = ({
      scales: {
        x: { min = 0, max = 0 },
      },
      width,
    }: uPlot): ReturnType<typeof timeTicks> =>
      timeTicks(calendar, min, max, Math.min((width - 80) / 90, Math.max(1, (max - min) / period || 1)));
    const isUsual = ['standard', 'proleptic_gregorian'].includes(calendar.name);
    Object.assign(placeAxis, {
      size: 40,
      label: isUsual ? undefined : `${calendar.name} calendar`,
      splits: (chart) => ticksOf(chart).map(({ seconds }) => seconds),
      values: (chart) => ticksOf(chart).map(({ text }) => text),
    } satisfies uPlot.Axis);
  }
  const showPlace = (place: number): string => (calendar ? formatTime(calendar, place) : withUnits(place, along.units));
  const styles = lineStyles(lines, theme);
  return {
    padding: [8, isSounding ? 16 : 36, 0, 0],
    legend: {
      show: lines.length <= MOST_IN_LEGEND,
      markers: { dash: (_chart, series) => LEGEND_DASHES[DASHES.indexOf(styles[series - 1]?.dash)] },
    },
    hooks: { drawSeries: [(chart, series) => isSounding || ringPartialValues(chart, lines[series - 1], theme)] },
    cursor: { [isSounding ? 'x' : 'y']: false, sync: { key: kind }, drag: { x: true, y: false } },
    scales: {
      // Pressure and depth grow downward, and height upward.
      x: {
        time: false,
        ori: isSounding ? 1 : 0,
        dir: isSounding && along.role !== 'height' ? -1 : 1,
        distr: isLogarithmic ? 3 : 1,
        range: (_chart, low, high) => (low < high ? [low, high] : [low * 0.99 - 1e-9, high * 1.01 + 1]),
      },
      y: { ori: isSounding ? 0 : 1 },
    },
    axes: [
      placeAxis,
      {
        ...axis,
        side: isSounding ? 2 : 3,
        size: isSounding ? 24 : 56,
        space: isSounding ? 42 : 28,
        label: prettyUnits(units),
      },
    ],
    series: [
      {
        label: along.name,
        value: (_chart, place, _series, index) =>
          place === null ? '' : (placeNames?.[index ?? -1] ?? showPlace(place)),
      },
      ...lines.map(({ name, isObserved, partial }, index): uPlot.Series => ({
        label: name,
        stroke: styles[index].colour,
        dash: styles[index].dash,
        width: lines.length > 12 ? 1 : 1.8,
        // A value between two gaps has no line, so it always gets a dot.
        points: {
          size: 5,
          fill: styles[index].colour,
          filter: (chart, series, show) => (show ? null : loneValues(chart.data[series])),
        },
        ...(isObserved && {
          paths: () => null,
          points: {
            show: true,
            ...(places.length > CROWD
              ? { size: 3, width: 0, fill: `${styles[index].colour}90` }
              : { size: 6, fill: theme.background }),
          },
        }),
        value: (_chart, value, _series, place) =>
          place === null
            ? ''
            : value === null || value === undefined
              ? 'none'
              : `${value}${partial[place] ? ' (partial)' : ''}`,
      })),
    ],
  };
}

/** Half a day's rain must not pass for a dry day. */
function ringPartialValues(chart: uPlot, { values, partial }: PlotLine, theme: Theme): void {
  const { ctx: context, data, scales } = chart;
  const { min = -Infinity, max = Infinity } = scales.x;
  context.save();
  Object.assign(context, { strokeStyle: theme.warning, lineWidth: 1.5 * devicePixelRatio });
  context.setLineDash([]);
  partial.forEach((isPartial, index) => {
    const place = data[0][index];
    if (!isPartial || Number.isNaN(values[index]) || place < min || place > max) return;
    context.beginPath();
    context.arc(
      chart.valToPos(place, 'x', true),
      chart.valToPos(values[index], 'y', true),
      5 * devicePixelRatio,
      0,
      2 * Math.PI,
    );
    context.stroke();
  });
  context.restore();
}

function loneValues(values: ArrayLike<number | null | undefined>): number[] {
  const isGap = (index: number): boolean => index < 0 || index >= values.length || values[index] === null;
  return Array.from(values).flatMap((value, index) =>
    typeof value === 'number' && isGap(index - 1) && isGap(index + 1) ? index : [],
  );
}
