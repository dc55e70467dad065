import type { ColourScale, Ends } from '../../src/views/map/types';
import { roundTicks } from '../../src/views/ticks';
import { prettyUnits, shortened, withDigits } from '../../src/views/words';
import type { Theme } from '../shared/theme';
import { CLEAR_COLOUR } from './colours';

const BAR_HEIGHT = 12;
const PIXELS_A_TICK = 50;
/** Room at each end for an arrow. */
const ARROW = 14;
const LONGEST_UNITS = 24;

/** Which ends have values beyond them. Below a stepped scale is its clear step. */
export function arrowsOf({ kind, range, edges }: ColourScale, extremes?: Ends): { low: boolean; high: boolean } {
  const [low, high] = range;
  const { minimum = low, maximum = high } = extremes ?? {};
  if (edges || (kind === 'cyclic' && high - low === 360))
    return { low: false, high: edges !== undefined && (extremes?.maximum ?? low) >= high };
  const noise = 1e-6 * (kind === 'logarithmic' ? low : high - low);
  return { low: minimum < low - noise, high: maximum > high + noise };
}

/** Each with its share of the way along the bar. */
function ticksOf({ kind, range: [low, high], edges }: ColourScale, width: number): [value: number, share: number][] {
  if (edges) return edges.map((edge, index) => [edge, (index + 1) / edges.length]);
  if (kind === 'cyclic' && low === 0 && high === 360) return [0, 90, 180, 270, 360].map((tick) => [tick, tick / 360]);
  if (kind !== 'logarithmic')
    return roundTicks(low, high, Math.max(5, width / PIXELS_A_TICK)).map((tick) => [tick, (tick - low) / (high - low)]);
  const decades = Math.log10(high / low);
  const first = Math.floor(Math.log10(low));
  return Array.from({ length: Math.ceil(decades) + 2 }, (_, index) => first + index)
    .flatMap((decade) => (decades > 2.5 ? [1] : [1, 2, 5]).map((factor) => Number(`${factor}e${decade}`)))
    .filter((tick) => tick >= low && tick <= high)
    .map((tick) => [tick, Math.log10(tick / low) / decades]);
}

export function drawColourBar(
  context: CanvasRenderingContext2D,
  fullWidth: number,
  scale: ColourScale,
  colours: string[],
  extremes: Ends | undefined,
  theme: Theme,
): void {
  Object.assign(context, { font: theme.font, textBaseline: 'top', textAlign: 'right', fillStyle: theme.foreground });
  const units = shortened(prettyUnits(scale.units), LONGEST_UNITS);
  const width = fullWidth - 2 * ARROW - (units ? context.measureText(units).width + 6 : 0);
  context.fillText(units, fullWidth, 1);

  const ticks = ticksOf(scale, width).map(([value, share]) => {
    const [text, x] = [withDigits(value, 7), ARROW + share * width];
    const half = context.measureText(text).width / 2;
    return { text, x, half, middle: Math.min(fullWidth - half, Math.max(half, x)) };
  });
  const fits = (every: number): boolean =>
    ticks.every((tick, i) => {
      const next = i % every === 0 && ticks[i + every];
      return !next || next.middle - next.half - tick.middle - tick.half >= 8;
    });
  let every = 1;
  while (!fits(every)) every++;
  context.textAlign = 'center';
  ticks.forEach(({ text, x, middle }, index) => {
    context.fillRect(x - 0.5, BAR_HEIGHT, 1, index % every === 0 ? 4 : 2);
    if (index % every === 0) context.fillText(text, middle, BAR_HEIGHT + 6);
  });

  const steps = scale.edges ? [CLEAR_COLOUR, ...colours.slice(0, -1)] : colours;
  const edgeOf = (step: number): number => Math.round(ARROW + (step * width) / steps.length);
  steps.forEach((colour, step) => {
    context.fillStyle = colour;
    context.fillRect(edgeOf(step), 0, edgeOf(step + 1) - edgeOf(step), BAR_HEIGHT);
  });
  Object.assign(context, { strokeStyle: theme.muted, lineWidth: 0.5 });
  context.strokeRect(ARROW, 0.25, width, BAR_HEIGHT - 0.5);
  const arrows = arrowsOf(scale, extremes);
  for (const [isShown, x, reach, colour] of [
    [arrows.low, ARROW, -ARROW + 1, colours[0]],
    [arrows.high, edgeOf(steps.length), ARROW - 1, colours[colours.length - 1]],
  ] as const) {
    if (!isShown) continue;
    const arrow = new Path2D(`M${x} 0l${reach} ${BAR_HEIGHT / 2}L${x} ${BAR_HEIGHT}z`);
    Object.assign(context, { fillStyle: colour, lineWidth: 1 });
    context.fill(arrow);
    context.stroke(arrow);
  }
}
