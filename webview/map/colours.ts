import {
  interpolateBrBG,
  interpolateCividis,
  interpolateGreys,
  interpolateInferno,
  interpolateRdBu,
  interpolateSinebow,
  interpolateViridis,
  interpolateYlGnBu,
  schemeSet3,
  schemeTableau10,
} from 'd3-scale-chromatic';
import { LEVELS, type ColourScale } from '../../src/views/map/types';

export const COLOUR_MAPS = {
  viridis: interpolateViridis,
  inferno: interpolateInferno,
  cividis: interpolateCividis,
  'yellow-blue': interpolateYlGnBu,
  'blue-red': (share: number) => interpolateRdBu(1 - share),
  'brown-green': interpolateBrBG,
  cyclic: interpolateSinebow,
  grey: (share: number) => interpolateGreys(0.8 - 0.65 * share),
};

export type ColourMap = keyof typeof COLOUR_MAPS | 'automatic';

const AUTOMATIC = { sequential: 'viridis', diverging: 'blue-red', cyclic: 'cyclic', category: 'viridis' } as const;
const CATEGORY_COLOURS = [...schemeTableau10, ...schemeSet3];

/** The CSS colour of each level; level 0 is clear. */
export function paletteOf({ kind, range: [low, high] }: ColourScale, choice: ColourMap): string[] {
  const interpolate = COLOUR_MAPS[choice === 'automatic' ? AUTOMATIC[kind] : choice];
  const colourAt = (share: number): string => {
    if (kind !== 'category') return interpolate(share);
    const category = Math.round(share * (high - low));
    return choice === 'automatic'
      ? CATEGORY_COLOURS[category % CATEGORY_COLOURS.length]
      : interpolate(category / (high - low));
  };
  return ['transparent', ...Array.from({ length: LEVELS }, (_, level) => colourAt(level / (LEVELS - 1)))];
}
