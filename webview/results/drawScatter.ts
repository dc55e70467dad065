import type { Range } from '../../src/views/types';
import type { Scatter } from '../../src/views/plot/types';
import { roundTicks } from '../../src/views/ticks';
import { prettyUnits } from '../../src/views/words';
import { gridColour, lineColour } from '../plot/colours';
import { shortNumber } from '../shared/format';
import type { Size } from '../shared/hooks';
import type { Theme } from '../shared/theme';

const MARGIN = { left: 72, right: 24, top: 8, bottom: 40 };
const [ACROSS, DOWN] = [MARGIN.left + MARGIN.right, MARGIN.top + MARGIN.bottom];

/** The plot is square, so that the line of equal values rises at 45°. */
export function scatterSize({ width, height }: Size): Size {
  const side = Math.max(80, Math.min(width - ACROSS, height - DOWN));
  return { width: side + ACROSS, height: side + DOWN };
}

function rangeOf({ all, selected }: Scatter): Range {
  let [low, high] = [Infinity, -Infinity];
  for (const values of [all.model, all.observed, selected.model, selected.observed])
    for (const value of values) [low, high] = [Math.min(low, value), Math.max(high, value)];
  if (low > high) return [0, 1];
  const room = (high - low) / 25 || 1;
  return [low - room, high + room];
}

export function drawScatter(context: CanvasRenderingContext2D, { width }: Size, scatter: Scatter, theme: Theme): void {
  const side = width - ACROSS;
  const [low, high] = rangeOf(scatter);
  const xOf = (value: number): number => MARGIN.left + (side * (value - low)) / (high - low);
  const yOf = (value: number): number => MARGIN.top + (side * (high - value)) / (high - low);
  const [left, right, top, bottom] = [xOf(low), xOf(high), yOf(high), yOf(low)];
  const write = (text: string, x: number, y: number, textAlign: CanvasTextAlign): void => {
    Object.assign(context, { textAlign, textBaseline: 'middle', font: theme.font, fillStyle: theme.foreground });
    context.fillText(text, x, y);
  };

  context.strokeStyle = gridColour(theme);
  context.strokeRect(left, top, side, side);
  for (const tick of roundTicks(low, high, Math.max(3, side / 50))) {
    context.stroke(new Path2D(`M${xOf(tick)} ${top}V${bottom + 4}M${left - 4} ${yOf(tick)}H${right}`));
    write(shortNumber(tick), xOf(tick), bottom + 14, 'center');
    write(shortNumber(tick), left - 8, yOf(tick), 'right');
  }
  const units = scatter.units ? ` (${prettyUnits(scatter.units)})` : '';
  write(`observed${units}`, left + side / 2, bottom + 31, 'center');
  context.save();
  context.rotate(-Math.PI / 2);
  write(`model${units}`, -(top + side / 2), 10, 'center');
  context.restore();

  const [orange, blue] = [0, 1].map((index) => lineColour(index, theme));
  for (const [{ observed, model }, fillStyle] of [
    [scatter.all, blue],
    [scatter.selected, orange],
  ] as const) {
    // Many points are faint, so that their density shows.
    const isCrowd = model.length > 1000;
    Object.assign(context, { fillStyle, globalAlpha: isCrowd ? 0.3 : 0.8 });
    model.forEach((value, i) => {
      context.beginPath();
      context.arc(xOf(observed[i]), yOf(value), isCrowd ? 1.5 : 2.5, 0, 2 * Math.PI);
      context.fill();
    });
  }
  Object.assign(context, { strokeStyle: theme.foreground, globalAlpha: 1 });
  context.setLineDash([5, 4]);
  context.stroke(new Path2D(`M${left} ${bottom}L${right} ${top}`));
  write('1:1', right + 4, top + 2, 'left');
}
