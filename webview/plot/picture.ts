import { findAxis } from '../../src/dataset/axis';
import { unpack } from '../../src/views/plot/packedSounding';
import { namedLabel } from '../../src/views/plot/plotWords';
import type { Plot } from '../../src/views/plot/types';
import { toPng, type PicturePart } from '../shared/png';
import type { Theme } from '../shared/theme';
import { lineStyles } from './colours';
import { aboutOf } from './Notes';
import { skewTEntries } from './skewTLegend';

/** The figures in `holder` as they are zoomed, each with its title and its whole legend, and then the plot's notes. */
export function pictureOf(plot: Plot, holder: HTMLElement, theme: Theme): Promise<Uint8Array> {
  const { skewT, panels, sliders, labels, notes } = plot;
  const legends = [
    ...(skewT ? [skewTEntries(skewT.soundings.map(unpack), 0, undefined, theme).entries] : []),
    ...panels.map(({ lines }) => lineStyles(lines, theme).map((style, line) => ({ ...style, name: lines[line].name }))),
  ];
  // With several soundings, the first entries only tell solid from dashed.
  if (skewT && skewT.soundings.length > 1) for (const entry of legends[0].slice(0, 2)) entry.colour = theme.foreground;
  const figures = [...holder.querySelectorAll('figure')].flatMap((figure, index): PicturePart[] => [
    { text: figure.querySelector('figcaption')?.textContent ?? '' },
    ...figure.querySelectorAll('canvas'),
    legends[index].map(({ name, colour, dash }) => ({ text: name, colour, dash })),
  ]);
  const chosen = Object.entries(labels).flatMap(([name, label]) => {
    const slider = findAxis(sliders, name);
    return slider && label !== null ? namedLabel(slider, label) : [];
  });
  const texts = (all: string[]): PicturePart[] => all.filter(Boolean).map((text) => ({ text }));
  return toPng([...texts([[...chosen, aboutOf(plot)].filter(Boolean).join(', ')]), ...figures, ...texts(notes)], theme);
}
