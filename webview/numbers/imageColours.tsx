import type { JSX } from 'preact';
import { useMemo, useRef } from 'preact/hooks';
import { SECONDS_A_DAY } from '../../src/dataset/calendar';
import { CLEAR, MISSING } from '../../src/views/map/types';
import type { SliceImage } from '../../src/views/numbers/types';
import { ColourBar } from '../map/ColourBar';
import { coloursOf, paletteOf } from '../map/colours';
import type { Theme } from '../shared/theme';

/** The CSS colour of each level of an image's pixels. The hatching behind it shows only where values are missing. */
export function usePalette(image: SliceImage | undefined, theme: Theme): string[] {
  const own = ({ scale }: SliceImage): string[] =>
    paletteOf(scale, 'automatic', theme.isDark).with(CLEAR, theme.background).with(MISSING, 'transparent');
  return useMemo(() => (image ? own(image) : []), [image, theme]);
}

export function ImageColourBar({
  image: { scale, statistics },
  areDates,
  theme,
}: {
  image: SliceImage;
  areDates: boolean;
  theme: Theme;
}): JSX.Element {
  const canvas = useRef<HTMLCanvasElement>(null);
  const colours = useMemo(() => coloursOf(scale, 'automatic', theme.isDark), [scale, theme]);
  const { minimum = 0, maximum = 0 } = statistics;
  const extremes = areDates ? { minimum: 0, maximum: (maximum - minimum) / SECONDS_A_DAY } : statistics;
  return <ColourBar scale={scale} colours={colours} extremes={extremes} theme={theme} canvas={canvas} />;
}
