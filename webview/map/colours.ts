import {
  interpolateBrBG,
  interpolateCividis,
  interpolateGreys,
  interpolateInferno,
  interpolateRdBu,
  interpolateSinebow,
  interpolateTurbo,
  interpolateViridis,
  interpolateYlGnBu,
  schemeTableau10,
} from 'd3-scale-chromatic';
import { LEVELS, type Category, type ColourScale } from '../../src/views/map/types';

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

const AUTOMATIC = { sequential: 'viridis', logarithmic: 'viridis', diverging: 'blue-red', cyclic: 'cyclic' } as const;
const STEPPED = {
  rain: '#c9e8c0 #96d6a6 #5fc3b4 #38a5cf #2b7bc4 #4650b8 #7d3fb8 #b83aa8 #e8467c #f5793b #fbb829 #fff07a'.split(' '),
  radar:
    '#a9dfe6 #62b7e6 #3b7fd6 #6fd66a #35ad3e #1b7f2c #f7ec42 #e8b824 #f58420 #ea3323 #b3161b #7d0f2a #e85ce0 #9454cf'.split(
      ' ',
    ),
};
/** On a dark background the lightest rain must not be the brightest. */
const DARK_DRIZZLE = ['#35523f', '#3f7d5d', '#3ba695'];
/** The first ten are the easiest to tell apart, and the rest are darker or brighter than those. */
const CATEGORY_COLOURS = [
  ...schemeTableau10,
  ...'#1f3fd1 #c4f53c #8c1232 #19e0f0 #0b5e2e #f02fd2 #fff6c9 #5a2394 #7d7a10 #c9b8ff #0c5a6e #7dffb0'.split(' '),
];
/** Tableau's blue, teal, green, yellow, red and brown go first to what they look like. */
const CUSTOMARY: [words: RegExp, slot: number][] = [
  [/^(open )?(water|sea|ocean)|^snow$/i, 0],
  [/\bice\b/i, 3],
  [/forest|tree|^(warm stratiform )?rain$/i, 4],
  [/crop/i, 5],
  [/urban|built|^freezing rain$/i, 2],
  [/^land$|barren|bare/i, 8],
];
/** Faint, so that the grid's extent shows where there is nothing on it. */
export const CLEAR_COLOUR = '#80808018';
/** Of the stripes over missing cells, where some others are clear. */
const MISSING_COLOUR = '#80808099';

/** A category's colour follows from its number, so that it mostly stays when others come and go. */
function categoryColours(categories: Category[]): string[] {
  const isFew = categories.length <= schemeTableau10.length;
  const count = isFew ? schemeTableau10.length : Math.max(CATEGORY_COLOURS.length, categories.length);
  const taken = new Set<number>();
  const claim = (slot: number): number | undefined => (taken.has(slot) ? undefined : (taken.add(slot), slot));
  const customary = categories.map(({ name = '', isClear }) =>
    CUSTOMARY.reduce<number | undefined>(
      (slot, [words, own]) => slot ?? (!isClear && words.test(name) ? claim(own) : undefined),
      undefined,
    ),
  );
  return categories.map(({ value, isClear }, index) => {
    if (isClear) return CLEAR_COLOUR;
    let slot = customary[index];
    for (let next = Math.abs(value); slot === undefined; next++) slot = claim(next % count);
    return CATEGORY_COLOURS[slot] ?? interpolateSinebow(slot * 0.382);
  });
}

/** The colours of the levels that a scale uses, from the first. */
export function coloursOf({ kind, edges, categories }: ColourScale, choice: ColourMap, isDark = false): string[] {
  const count = (edges ?? categories)?.length ?? LEVELS;
  const sampled = (colourAt: (share: number) => string): string[] =>
    Array.from({ length: count }, (_, level) => colourAt(level / (count - 1 || 1)));
  if (choice !== 'automatic') return sampled(COLOUR_MAPS[choice]);
  if (kind === 'category') return categoryColours(categories ?? []);
  if (kind !== 'rain' && kind !== 'radar') return sampled(COLOUR_MAPS[AUTOMATIC[kind]]);
  const steps = STEPPED[kind].map((colour, step) => (kind === 'rain' && isDark && DARK_DRIZZLE[step]) || colour);
  return sampled((share) =>
    count > steps.length ? interpolateTurbo(share) : steps[Math.round(share * (steps.length - 1))],
  );
}

/** The CSS colour of each value that a frame's pixel can have. */
export function paletteOf(scale: ColourScale, choice: ColourMap, isDark = false): string[] {
  const colours = coloursOf(scale, choice, isDark);
  const levels = Array.from({ length: LEVELS }, (_, level) => colours[level] ?? 'transparent');
  return ['transparent', ...levels, CLEAR_COLOUR, scale.hasClear ? MISSING_COLOUR : 'transparent'];
}
