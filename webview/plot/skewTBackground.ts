/** What every skew-T has behind its soundings: the axes, the isotherms, the adiabats and the mixing ratios. */
import { dryAdiabat, mixingRatioLine, moistAdiabat, TOP_PRESSURE } from '../../src/views/plot/thermodynamics';
import type { Theme } from '../shared/theme';
import { gridColour, type LineStyle } from './colours';
import type { SkewTFrame } from './skewTFrame';

export type Context = CanvasRenderingContext2D;
export type Point = [x: number, y: number];

/** The most wanted first, for a diagram with no room for all. */
const ISOBARS = [1000, 100, 500, 700, 300, 200, 850, 400, 150, 250, 600, 925];
/** A smaller diagram has every second line. */
const ROOMY = 280;

const steps = (from: number, to: number, step: number): number[] =>
  Array.from({ length: Math.floor((to - from) / step) + 1 }, (_, i) => from + i * step);

interface Family {
  name: string;
  colours: [dark: string, light: string];
  dash: number[];
  values: number[];
  temperatureAt(value: number, pressure: number): number;
  top: number;
  /** The pressures at which a label is tried. */
  labelsAt: number[];
}

const FAMILIES: Family[] = [
  {
    name: 'mixing ratio (g/kg)',
    colours: ['#b0a4f5', '#6a55d8'],
    dash: [2, 3],
    values: [0.4, 1, 2, 3, 5, 8, 12, 20, 30],
    temperatureAt: mixingRatioLine,
    top: 550,
    labelsAt: [590, 680, 780, 640, 730],
  },
  {
    name: 'moist adiabat (°C)',
    colours: ['#62b5d9', '#1f76a3'],
    dash: [5, 3],
    values: steps(-10, 35, 5),
    temperatureAt: moistAdiabat,
    top: 200,
    labelsAt: [225, 270, 330, 400, 480],
  },
  {
    name: 'dry adiabat (°C)',
    colours: ['#c9a36b', '#8f6420'],
    dash: [],
    values: steps(-60, 200, 10),
    temperatureAt: dryAdiabat,
    top: TOP_PRESSURE,
    labelsAt: [118, 145, 180, 250, 330, 430, 560, 720, 900],
  },
];

/** Behind several soundings, whose colours are any, the lines are almost grey. */
function styleOf({ colours, dash }: Family, soundingCount: number, theme: Theme): LineStyle {
  const colour = colours[theme.isDark ? 0 : 1];
  return {
    colour: soundingCount > 1 ? `color-mix(in srgb, ${colour} 30%, ${theme.isDark ? '#999999' : '#666666'})` : colour,
    dash,
  };
}

/** The background's lines, for a legend. An adiabat's label is its temperature at 1000 hPa. */
export function backgroundKey(soundingCount: number, theme: Theme): (LineStyle & { name: string })[] {
  return FAMILIES.toReversed().map((family) => ({ name: family.name, ...styleOf(family, soundingCount, theme) }));
}

/** It breaks where a point is unknown. */
export function strokeThrough(context: Context, points: Point[], { colour, dash }: LineStyle, lineWidth: number): void {
  Object.assign(context, { strokeStyle: colour, lineWidth, lineJoin: 'round' });
  context.setLineDash(dash);
  context.beginPath();
  points.forEach(([x, y], i) => (Number.isFinite(points[i - 1]?.[0]) ? context.lineTo(x, y) : context.moveTo(x, y)));
  context.stroke();
  context.setLineDash([]);
}

export function write(
  context: Context,
  text: string,
  [x, y]: Point,
  fillStyle: string,
  textAlign: CanvasTextAlign = 'center',
): void {
  Object.assign(context, { fillStyle, textAlign, textBaseline: 'middle' });
  context.fillText(text, x, y);
}

export function drawAxes(context: Context, frame: SkewTFrame, theme: Theme): void {
  const { left, top, width, height } = frame.box;
  const taken: number[] = [];
  for (const pressure of ISOBARS) {
    const y = frame.yOf(pressure);
    if (taken.some((other) => Math.abs(other - y) < 12)) continue;
    taken.push(y);
    strokeThrough(
      context,
      [
        [left - 3, y],
        [left + width, y],
      ],
      { colour: gridColour(theme), dash: [] },
      1,
    );
    write(context, String(pressure), [left - 5, y], theme.foreground, 'right');
  }
  write(context, 'hPa', [left - 5, top - 14], theme.muted, 'right');
  const [low, high] = frame.temperatures;
  const step = (10 * width) / (high - low) < 28 ? 20 : 10;
  for (const degrees of steps(-200, 200, step)) {
    const [[x], [xAtTop]] = [frame.pointOf(degrees, frame.bottom), frame.pointOf(degrees, TOP_PRESSURE)];
    if (degrees >= low && x < left + width - 22)
      write(context, String(degrees), [x, top + height + 13], theme.foreground);
    if (xAtTop > left + 14 && xAtTop < left + width - 10 && (step === 20 || degrees % 20 === 0))
      write(context, String(degrees), [xAtTop, top - 9], theme.muted);
  }
  write(context, '°C', [left + width + 4, top + height + 13], theme.muted, 'right');
}

/** Labels keep clear of each other and of the points in `taken`. */
export function drawBackground(
  context: Context,
  frame: SkewTFrame,
  taken: Point[],
  soundingCount: number,
  theme: Theme,
): void {
  const { left, width, height } = frame.box;
  for (const degrees of steps(-200, 200, 10)) {
    const ends = [frame.bottom, TOP_PRESSURE].map((pressure) => frame.pointOf(degrees, pressure));
    context.globalAlpha = degrees === 0 ? 0.7 : 0.22;
    strokeThrough(context, ends, { colour: theme.foreground, dash: [] }, 1);
  }
  const labels: [string, Point, string][] = [];
  for (const family of FAMILIES) {
    const style = styleOf(family, soundingCount, theme);
    const pressures = steps(0, 30, 1).map((i) => frame.bottom * (family.top / frame.bottom) ** (i / 30));
    for (const value of family.values.filter((_, i) => height >= ROOMY || i % 2 === 0)) {
      const pointAt = (pressure: number): Point => frame.pointOf(family.temperatureAt(value, pressure), pressure);
      context.globalAlpha = 0.5;
      strokeThrough(context, pressures.map(pointAt), style, 1);
      const isFree = ([x, y]: Point): boolean =>
        x > left + 12 &&
        x < left + width - 12 &&
        !taken.some((other) => Math.abs(other[0] - x) < 26 && Math.abs(other[1] - y) < 11);
      const spot = family.labelsAt.map(pointAt).find(isFree);
      if (!spot) continue;
      taken.push(spot);
      labels.push([String(value), spot, style.colour]);
    }
  }
  Object.assign(context, {
    globalAlpha: 1,
    font: theme.font.replace(/^\d+/, '10'),
    strokeStyle: theme.background,
    lineWidth: 4,
    textAlign: 'center',
    textBaseline: 'middle',
  });
  for (const [text, spot, colour] of labels) {
    context.strokeText(text, ...spot);
    write(context, text, spot, colour);
  }
  context.font = theme.font;
}
