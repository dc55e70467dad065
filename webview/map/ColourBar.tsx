import type { JSX, RefObject } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { ColourScale } from '../../src/views/map/types';
import { prepare } from '../shared/canvas';
import { prettyUnits, roundTicks, shortNumber, withUnits } from '../shared/format';
import { useSize } from '../shared/hooks';
import type { Theme } from '../shared/theme';

const BAR_HEIGHT = 12;
const PIXELS_A_TICK = 70;
/** Room for half of the first tick's text. */
const INSET = 14;

interface Props {
  scale: ColourScale;
  palette: string[];
  theme: Theme;
  canvas: RefObject<HTMLCanvasElement>;
}

export function ColourBar({ scale, palette, theme, canvas }: Props): JSX.Element {
  const holder = useRef<HTMLDivElement>(null);
  const size = useSize(holder);
  const [low, high] = scale.range;
  useLayoutEffect(() => {
    if (!canvas.current || size.width === 0) return;
    const context = prepare(canvas.current, size);
    Object.assign(context, { font: theme.font, textBaseline: 'top', textAlign: 'right', fillStyle: theme.foreground });
    const units = scale.kind === 'category' ? '' : prettyUnits(scale.units).slice(0, 20);
    const width = size.width - 2 * INSET - context.measureText(units).width;
    context.fillText(units, size.width, 1);
    context.textAlign = 'center';
    const ticks = roundTicks(low, high, width / (scale.kind === 'category' ? 30 : PIXELS_A_TICK));
    for (const tick of scale.kind === 'category' ? ticks.filter(Number.isInteger) : ticks) {
      const x = INSET + ((tick - low) / (high - low)) * width;
      context.fillRect(x - 0.5, BAR_HEIGHT, 1, 4);
      context.fillText(
        shortNumber(tick),
        Math.max(x, context.measureText(shortNumber(tick)).width / 2),
        BAR_HEIGHT + 6,
      );
    }
    palette.slice(1).forEach((colour, level, colours) => {
      context.fillStyle = colour;
      context.fillRect(
        Math.floor(INSET + (level * width) / colours.length),
        0,
        Math.ceil(width / colours.length) + 1,
        BAR_HEIGHT,
      );
    });
  }, [size, palette, theme]);
  return (
    <div class="colour-bar" ref={holder}>
      <canvas ref={canvas} role="img" aria-label={`Colours from ${low} to ${withUnits(high, scale.units)}`} />
    </div>
  );
}
