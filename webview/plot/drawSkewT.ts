import { TOP_PRESSURE } from '../../src/views/plot/thermodynamics';
import type { Sounding } from '../../src/views/plot/types';
import type { Theme } from '../shared/theme';
import { drawBarb } from './barb';
import { DASHES, lineColour, type LineStyle } from './colours';
import { drawAxes, drawBackground, strokeThrough, write, type Context, type Point } from './skewTBackground';
import type { SkewTFrame } from './skewTFrame';

const [BARB_LENGTH, BARB_SPACING, BARB_OFFSET] = [21, 13, 29];
/** One sounding has the customary red and green. Several have a colour each. */
export function soundingStyles(
  index: number,
  count: number,
  theme: Theme,
): [temperature: LineStyle, dewpoint: LineStyle] {
  const [warm, moist] =
    count > 1
      ? [0, 1].map(() => lineColour(index, theme))
      : theme.isDark
        ? ['#ff6b5e', '#3ddc84']
        : ['#d11f1f', '#00803c'];
  return [
    { colour: warm, dash: [] },
    { colour: moist, dash: DASHES[1] },
  ];
}

function curvesOf({ levels }: Sounding, frame: SkewTFrame): Point[][] {
  return (['temperature', 'dewpoint'] as const).map((name) =>
    levels.map((level) => frame.pointOf(level[name], level.pressure)),
  );
}

function drawGround(context: Context, frame: SkewTFrame, ground: number, theme: Theme): void {
  const { left, top, width, height } = frame.box;
  const y = frame.yOf(ground);
  Object.assign(context, { fillStyle: theme.isDark ? '#4a4036' : '#ddd2c2', globalAlpha: 0.9 });
  context.fillRect(left, y, width, top + height - y);
  context.globalAlpha = 1;
  if (top + height - y >= 14) write(context, 'ground', [left + 5, y + 8], theme.foreground, 'left');
}

function drawBarbs(context: Context, frame: SkewTFrame, { levels, isSouthern }: Sounding, colour: string): void {
  Object.assign(context, { strokeStyle: colour, fillStyle: colour, lineWidth: 1.1 });
  let last = Infinity;
  for (const { pressure, east, north } of levels) {
    const y = frame.yOf(pressure);
    if (pressure < TOP_PRESSURE || Number.isNaN(east + north) || last - y < BARB_SPACING) continue;
    drawBarb(context, frame.box.left + frame.box.width + BARB_OFFSET, y, east, north, isSouthern, BARB_LENGTH);
    last = y;
  }
}

/** The sounding in `focus` is drawn over the others, with its ground and its barbs. */
export function drawSkewT(
  context: Context,
  frame: SkewTFrame,
  soundings: Sounding[],
  focus: number,
  theme: Theme,
): void {
  const { left, top, width, height } = frame.box;
  const focused = soundings[focus];
  context.font = theme.font;
  drawAxes(context, frame, theme);
  context.save();
  context.beginPath();
  context.rect(left, top, width, height);
  context.clip();
  const midway = (points: Point[]): Point[] =>
    points.slice(1).map(([x, y], i) => [(x + points[i][0]) / 2, (y + points[i][1]) / 2]);
  drawBackground(
    context,
    frame,
    curvesOf(focused, frame).flatMap((points) => [...points, ...midway(points)]),
    soundings.length,
    theme,
  );
  if (focused.ground < frame.bottom) drawGround(context, frame, focused.ground, theme);
  for (const index of [...[...soundings.keys()].filter((own) => own !== focus), focus]) {
    const styles = soundingStyles(index, soundings.length, theme);
    context.globalAlpha = index === focus ? 1 : soundings.length > 12 ? 0.35 : 0.75;
    curvesOf(soundings[index], frame).forEach((points, curve) => {
      strokeThrough(context, points, styles[curve], index === focus ? 2.2 : 1.2);
      context.fillStyle = styles[curve].colour;
      if (index === focus && points.length * 6 < height)
        for (const [x, y] of points) context.fillRect(x - 2, y - 2, 4, 4);
    });
  }
  context.restore();
  Object.assign(context, { strokeStyle: theme.muted, lineWidth: 1 });
  context.strokeRect(left, top, width, height);
  const colour = soundings.length > 1 ? soundingStyles(focus, soundings.length, theme)[0].colour : theme.foreground;
  drawBarbs(context, frame, focused, colour);
}
