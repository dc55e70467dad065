/** Contours and wind, in the pixels of the viewport that they were made for. */
import type { Contours, FieldFrame, MapQuery, WindMark } from '../../src/views/map/types';
import { roundStep } from '../../src/views/ticks';
import { prettyUnits, withDigits } from '../../src/views/words';
import { drawBarb } from '../plot/barb';
import { haloText } from '../shared/canvas';
import type { Size } from '../shared/hooks';
import type { Theme } from '../shared/theme';
import { penOf, strokeWithRim, toPath, type Spot } from './draw';

type Wind = NonNullable<FieldFrame['wind']>;

/** The length of the key's arrow, which few others exceed. */
const ARROW_PIXELS = 30;
const BARB_PIXELS = 22;
const LABEL_PIXELS = 24;
const RIM = 0.65;

export function drawContours(context: CanvasRenderingContext2D, { lines, marks }: Contours, theme: Theme): void {
  Object.assign(context, { font: theme.font, textAlign: 'center', textBaseline: 'middle', lineJoin: 'bevel' });
  strokeWithRim(context, toPath(lines), 1.2, penOf(theme, RIM));
  for (const { x, y, angle, value } of marks) {
    const text = withDigits(value, 7);
    const half = context.measureText(text).width / 2 + 2;
    context.save();
    context.translate(x, y);
    context.rotate(angle);
    Object.assign(context, { fillStyle: theme.background }).fillRect(-half, -7, 2 * half, 13);
    Object.assign(context, { fillStyle: theme.foreground }).fillText(text, 0, 0);
    context.restore();
  }
}

/** The round speed, in the wind's units, that an arrow of the key's length stands for. */
function keySpeed({ marks, perKnot }: Wind): number {
  const speeds = marks.map(({ right, up }) => Math.hypot(right, up) * perKnot).sort((a, b) => a - b);
  return roundStep(speeds[Math.floor(0.95 * speeds.length)] || 1, [1, 1.5, 2, 3, 5, 7.5]);
}

/** Its middle is at x and y. */
function addArrow(path: Path2D, x: number, y: number, dx: number, dy: number): void {
  const length = Math.hypot(dx, dy);
  const [tipX, tipY, head] = [x + dx / 2, y + dy / 2, length && Math.min(6, 2 + length / 3) / length];
  path.moveTo(x - dx / 2, y - dy / 2);
  path.lineTo(tipX, tipY);
  path.moveTo(tipX - head * (dx - dy / 2), tipY - head * (dy + dx / 2));
  path.lineTo(tipX, tipY);
  path.lineTo(tipX - head * (dx + dy / 2), tipY - head * (dy - dx / 2));
}

function drawArrows(context: CanvasRenderingContext2D, wind: Wind, size: Size, theme: Theme): void {
  const speed = keySpeed(wind);
  const perKnot = (ARROW_PIXELS * wind.perKnot) / speed;
  const arrows = new Path2D();
  for (const { x, y, right, up } of wind.marks) addArrow(arrows, x, y, right * perKnot, -up * perKnot);
  strokeWithRim(context, arrows, 1.3, penOf(theme, RIM));

  const text = `${speed} ${prettyUnits(wind.units)}`;
  Object.assign(context, { font: theme.font, textAlign: 'left', textBaseline: 'middle', fillStyle: theme.background });
  const width = context.measureText(text).width + ARROW_PIXELS + 18;
  const [left, top, key] = [size.width - width - 6, size.height - 42, new Path2D()];
  context.fillRect(left, top, width, 20);
  addArrow(key, left + 6 + ARROW_PIXELS / 2, top + 10, ARROW_PIXELS, 0);
  strokeWithRim(context, key, 1.3, penOf(theme, RIM));
  haloText(context, text, left + ARROW_PIXELS + 12, top + 10, theme);
}

/** A mark gives way to any of the `labels`. */
export function drawWind(
  context: CanvasRenderingContext2D,
  all: Wind,
  style: MapQuery['wind'],
  labels: Spot[],
  size: Size,
  theme: Theme,
): void {
  Object.assign(context, { lineCap: 'round', lineJoin: 'round' });
  const isClear = ({ x, y, right, up }: WindMark): boolean => {
    // A barb lies upwind of its place.
    const shift = style === 'barbs' ? BARB_PIXELS / 2 / (Math.hypot(right, up) || 1) : 0;
    return labels.every((label) => Math.hypot(label.x - x + shift * right, label.y - y - shift * up) > LABEL_PIXELS);
  };
  const wind = { ...all, marks: all.marks.filter(isClear) };
  if (style === 'arrows') return drawArrows(context, wind, size, theme);
  for (const [colour, lineWidth, globalAlpha] of [
    [theme.background, 2.8, RIM],
    [theme.isDark ? '#fff' : '#000', 1.1, 1],
  ] as const) {
    Object.assign(context, { strokeStyle: colour, fillStyle: colour, lineWidth, globalAlpha });
    for (const { x, y, right, up, isSouthern } of wind.marks)
      drawBarb(context, x, y, right, up, isSouthern, BARB_PIXELS);
  }
}
