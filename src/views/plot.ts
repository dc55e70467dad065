import { groupPlaces, keep, numbersAt, sequence, take } from '../collections';
import { codeOf, findAxis, labelOf, placeAmong, type Axis } from '../dataset/axis';
import { InputError } from '../errors';
import type { Course } from './course';
import { Drawing, MOST_LINES } from './drawing';
import type { Picked } from './picked';
import { axesAt, slidersOf } from './sliders';
import type { Plot, PlotQuery, Slider } from './types';

const MOST = { stations: 8, lines: MOST_LINES, panels: 8 };
/** Members and model runs are best seen together; for other labels one value is chosen. */
const DRAWN_TOGETHER = /^(number|member|realization|ens\w*|time|file|percentile)$/;

/** The slider's code that is drawn, or null for all of them. */
function chosenCode(slider: Slider, { kind, labels }: PlotQuery): number | null {
  const { name, role, codes } = slider;
  const wanted = labels[name];
  if (wanted === null) return null;
  if (placeAmong(codes, codeOf(slider, wanted)) >= 0) return codeOf(slider, wanted);
  if (DRAWN_TOGETHER.test(name) && (kind === 'series' || role !== 'time')) return null;
  return codes[role === 'pressure' ? codes.length - 1 : 0];
}

export function plotOf(picked: Picked, along: Course | undefined, query: PlotQuery): Plot {
  if (!along)
    throw new InputError(
      `The result has nothing to draw a ${query.kind} along; pick several ${query.kind === 'series' ? 'times' : 'levels'}.`,
    );
  const { stations } = picked.schema;
  const columnOf = (item: number): number => picked.pieceOf(item).column;
  const candidates =
    query.column === undefined
      ? keep(sequence(picked.count), (item) => !picked.isCount(columnOf(item)))
      : picked.byColumn.get(query.column);
  const onAxis = keep(candidates ?? sequence(0), (item) => Number.isFinite(along.places[item]));
  const isValidTime = ({ name }: Axis): number => Number(picked.validTimes.has(name));
  const others = picked.axes.toSorted((a, b) => isValidTime(b) - isValidTime(a));
  const drawnApart = [(item: number) => along.places[item], columnOf].map((key) => ({ codes: numbersAt(onAxis, key) }));
  const sliders = slidersOf(axesAt(others, onAxis), onAxis.length, drawnApart);

  const choices = others.flatMap((axis) => {
    const slider = findAxis(sliders, axis.name);
    return slider ? { axis, code: chosenCode(slider, query) } : [];
  });
  let shown = onAxis;
  for (const { axis, code } of choices)
    if (code !== null) shown = keep(shown, (item) => axis.codes[item] === code || Number.isNaN(axis.codes[item]));
  const together = choices.filter(({ code }) => code === null).map(({ axis }) => axis);
  const wanted = along.linesOf(query.points.filter((point) => point < stations.count));
  const points = wanted.slice(0, MOST.stations);

  const drawing = new Drawing(picked, along, shown, together, points, query.kind);
  // Errors of a degree would flatten temperatures of 280 K into a straight line.
  const panelOf = (item: number): string =>
    `${picked.values[columnOf(item)].quantity.units} ${picked.pieceOf(item).array.observed ? 'errors' : 'values'}`;
  const byUnits = [...groupPlaces(shown.length, (place) => panelOf(shown[place])).values()];
  const panels = byUnits.slice(0, MOST.panels).map((places) => drawing.panel(take(shown, places)));
  const isCut = byUnits.length > MOST.panels || wanted.length > MOST.stations || drawing.isCut;
  return {
    along: along.info,
    places: drawing.places,
    placeNames: along.nameOfPlace && Array.from(drawing.places, along.nameOfPlace),
    points,
    panels,
    sliders: sliders.map((slider) => ({ ...slider, hasNone: false })),
    labels: Object.fromEntries(
      choices.map(({ axis, code }) => [axis.name, code === null ? null : (labelOf(axis, code) ?? null)]),
    ),
    note: isCut
      ? `At most ${MOST.stations} stations, ${MOST.panels} panels and ${MOST.lines} lines a panel are drawn; choose fewer to see the rest.`
      : drawing.hasHiddenValues
        ? 'Where rows share a time, only the first is drawn.'
        : undefined,
  };
}
