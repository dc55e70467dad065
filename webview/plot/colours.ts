import type { PlotLine } from '../../src/views/plot/types';
import type { Theme } from '../shared/theme';

/** Okabe and Ito's colours, which colour-blind readers can tell apart, lighter on a dark background. */
const COLOURS = {
  dark: ['#ff8a3d', '#56b4e9', '#2fcf9f', '#e597c2', '#f0e442', '#a99bff', '#cccccc'],
  light: ['#d55e00', '#0072b2', '#008a64', '#b8528a', '#997f00', '#6a55d8', '#555555'],
};
const LIGHTNESSES = { dark: [0.62, 0.86, 0.74], light: [0.42, 0.7, 0.56] };
/** Each turn by this many degrees lands in the widest gap between the hues before it. */
const GOLDEN_ANGLE = 137.508;
export const DASHES = [[], [7, 4], [2, 3], [9, 3, 2, 3]];

export interface LineStyle {
  colour: string;
  dash: number[];
}

/** No two are the same, however many there are. */
export function lineColour(index: number, { isDark }: Pick<Theme, 'isDark'>): string {
  const shade = isDark ? 'dark' : 'light';
  const turn = index - COLOURS[shade].length;
  return (
    COLOURS[shade][index] ??
    `oklch(${LIGHTNESSES[shade][turn % 3]} 0.17 ${((15 + turn * GOLDEN_ANGLE) % 360).toFixed(1)})`
  );
}

export function gridColour(theme: Theme): string {
  return theme.isDark ? '#ffffff22' : '#00000018';
}

/** With several stations, colour tells the station and dashes the variable. With one, colour tells each line. */
export function lineStyles(lines: PlotLine[], theme: Theme): LineStyle[] {
  const hasStations = lines.some(({ station }) => station > 0);
  return lines.map(({ station, variable }, index) => ({
    colour: lineColour(hasStations ? station : index, theme),
    dash: DASHES[hasStations ? variable % DASHES.length : 0],
  }));
}
