import type { JSX } from 'preact';
import { useMemo, useRef } from 'preact/hooks';
import type { SliceImage } from '../../src/views/numbers/types';
import { ColourBar } from '../map/ColourBar';
import { paletteOf } from '../map/colours';
import type { Theme } from '../shared/theme';

/** The CSS colour of each level of an image's pixels. */
export function usePalette(image: SliceImage | undefined): string[] {
  return useMemo(() => (image ? paletteOf(image.scale, 'automatic') : []), [image]);
}

export function ImageColourBar({
  image,
  palette,
  theme,
}: {
  image: SliceImage;
  palette: string[];
  theme: Theme;
}): JSX.Element {
  const canvas = useRef<HTMLCanvasElement>(null);
  return <ColourBar scale={image.scale} palette={palette} theme={theme} canvas={canvas} />;
}
