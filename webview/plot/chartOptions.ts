/** The axes and the grid of a panel, which uPlot draws. */
import type uPlot from 'uplot';
import { findCalendar } from '../../src/dataset/calendar';
import { timeTicks } from '../../src/views/ticks';
import type { Panel, Plot } from '../../src/views/plot/types';
import { labelName, prettyUnits } from '../../src/views/words';
import { WHOLE_STEPS, shortNumber } from '../shared/format';
import type { Theme } from '../shared/theme';
import { gridColour } from './colours';
import type { Frame } from './frame';

const PRESSURE_TICKS = [10, 8.5, 7, 5, 4, 3, 2, 1.5];
const COMPASS = ['N', 'E', 'S', 'W', 'N'];
const [LABEL_SIZE, TICK_SIZE, TWO_LINES] = [16, 4, 36];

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

function placeAxisOf({ along, places, placeNames }: Plot, { ruler, length, isUpright, margins }: Frame): uPlot.Axis {
  const calendar = along.calendar === undefined ? undefined : findCalendar(along.calendar);
  const [low, high] = ruler.range;
  if (calendar) {
    // Local days have no hours in UTC to mark, so periods get no more ticks than there are periods.
    const period = placeNames ? places[1] - places[0] : 0;
    const ticksFor = (room: number): ReturnType<typeof timeTicks> =>
      timeTicks(calendar, low, high, Math.min(length / room, Math.max(1, (high - low) / period || 1)));
    // One tick tells no span.
    const ticks = [85, 60, 40].map(ticksFor).find((own) => own.length > 1) ?? ticksFor(85);
    // Over another panel there is one line, on which a day's first tick has the date.
    const textOf = (text: string): string =>
      margins.bottom >= TWO_LINES ? text : text.replace(/^00:00Z\n/, '').split('\n')[0];
    return { splits: ticks.map(({ seconds }) => seconds), values: ticks.map(({ text }) => textOf(text)) };
  }
  const units = along.units.includes(' since ') ? along.units : prettyUnits(along.units);
  const ticks = ruler.isLogarithmic ? pressureTicks(low, high, length) : [];
  return {
    label: labelName(along) + (units ? ` (${units})` : ''),
    space: isUpright ? 30 : 70,
    ...(places.every(Number.isInteger) && { incrs: WHOLE_STEPS }),
    ...(ruler.isLogarithmic && {
      filter: (_chart, all) => all,
      splits: ticks.length > 1 ? ticks : [...places.subarray(...ruler.indices())],
    }),
  };
}

function valueAxisOf({ units, nature, lines }: Panel, { box, isUpright }: Frame): uPlot.Axis {
  if (lines.every(({ values }) => values.every(Number.isNaN))) return { label: 'no values', splits: [] };
  if (nature === 'scalar')
    return {
      label: /^[\d.]/.test(units) ? `units of ${prettyUnits(units)}` : prettyUnits(units),
      space: isUpright ? 56 : 24,
    };
  if (nature === 'category') return { label: 'category', space: isUpright ? 40 : 18, incrs: WHOLE_STEPS };
  const splits = (isUpright ? box.width < 220 : box.height < 70) ? [0, 180, 360] : [0, 90, 180, 270, 360];
  return { label: '', splits, values: splits.map((degrees) => `${COMPASS[degrees / 90]} ${degrees}°`) };
}

/** The chart's area is the frame's box, to the pixel. */
export function chartOptions(plot: Plot, panel: Panel, frame: Frame, theme: Theme): uPlot.Options {
  const { margins, box, ruler, isUpright } = frame;
  const grid = { stroke: gridColour(theme), width: 1 };
  const axisAt = (side: 'left' | 'bottom', own: uPlot.Axis): uPlot.Axis => ({
    stroke: theme.foreground,
    font: theme.font,
    labelFont: theme.font,
    labelSize: LABEL_SIZE,
    grid,
    gap: 3,
    lineGap: 1.3,
    ticks: { ...grid, size: TICK_SIZE },
    values: (_chart, ticks) => ticks.map(shortNumber),
    side: side === 'left' ? 3 : 2,
    size: margins[side] - (own.label === undefined ? 0 : LABEL_SIZE),
    ...own,
  });
  return {
    width: box.width + margins.left + margins.right,
    height: box.height + margins.top + margins.bottom,
    padding: [margins.top, margins.right, 0, 0],
    legend: { show: false },
    cursor: { show: false },
    scales: {
      x: {
        time: false,
        ori: isUpright ? 1 : 0,
        dir: isUpright && !frame.growsUp ? -1 : 1,
        distr: ruler.isLogarithmic ? 3 : 1,
        range: () => ruler.range,
      },
      y: { ori: isUpright ? 0 : 1, range: () => frame.values },
    },
    axes: [
      axisAt(isUpright ? 'left' : 'bottom', placeAxisOf(plot, frame)),
      axisAt(isUpright ? 'bottom' : 'left', valueAxisOf(panel, frame)),
    ],
    series: [{}, { paths: () => null, points: { show: false } }],
  };
}
