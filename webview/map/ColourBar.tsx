import type { JSX, RefObject } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { Category, ColourScale, Ends } from '../../src/views/map/types';
import { prepare } from '../shared/canvas';
import { withUnits } from '../shared/format';
import { useSize } from '../shared/hooks';
import type { Theme } from '../shared/theme';
import { CLEAR_COLOUR } from './colours';
import { arrowsOf, drawColourBar } from './drawColourBar';

interface Props {
  scale: ColourScale;
  /** Those of the scale's levels. */
  colours: string[];
  extremes?: Ends;
  theme: Theme;
  canvas: RefObject<HTMLCanvasElement>;
}

export function categoryText({ value, name }: Category): string {
  return name ? `${value} ${name}` : String(value);
}

function describe(scale: ColourScale, extremes?: Ends): string {
  const { kind, range, edges, units } = scale;
  const { low, high } = arrowsOf(scale, extremes);
  const way = edges ? ', in steps, clear below' : kind === 'sequential' ? '' : `, ${kind}`;
  const arrows = [low && 'below', high && 'above'].filter(Boolean).join(' and ');
  return `Colours from ${range[0]} to ${withUnits(range[1], units)}${way}${arrows && `, with an arrow for values ${arrows}`}`;
}

function Bar({ scale, colours, extremes, theme, canvas }: Props): JSX.Element {
  const holder = useRef<HTMLDivElement>(null);
  const size = useSize(holder);
  useLayoutEffect(() => {
    if (canvas.current && size.width > 0)
      drawColourBar(prepare(canvas.current, size), size.width, scale, colours, extremes, theme);
  }, [size, colours, extremes, theme]);
  return (
    <div class="colour-bar" ref={holder}>
      <canvas ref={canvas} role="img" aria-label={describe(scale, extremes)} />
    </div>
  );
}

/** What the colours mean: a bar with an arrow at each end that has values beyond it, or a list of categories. */
export function ColourBar(props: Props): JSX.Element {
  const { scale, colours } = props;
  if (!scale.categories) return <Bar {...props} />;
  return (
    <ul class="categories" aria-label="Colours of the categories" tabIndex={0}>
      {scale.categories.map((category, index) => (
        <li key={category.value}>
          <span class="swatch" style={{ background: category.isClear ? CLEAR_COLOUR : colours[index] }} />
          {categoryText(category)}
        </li>
      ))}
    </ul>
  );
}
