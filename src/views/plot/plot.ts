import { distinct, groupPlaces, keep, numbersAt, sequence, take } from '../../collections';
import { codeOf, findAxis, labelOf, placeAmong, type Axis } from '../../dataset/axis';
import { toLines } from '../../dataset/join';
import { isMemberAxis } from '../../dataset/members';
import type { Quantity } from '../../dataset/quantity';
import { counted, InputError } from '../../errors';
import type { Work } from '../../io/work';
import type { Course } from './course';
import { Drawing } from './drawing';
import type { Picked } from '../result/picked';
import { PlotWindows } from './plotWindows';
import { describeShared } from './plotWords';
import { shownBy, skewTOf, temperaturesAmong, type Sounder } from './skewT';
import { axesAt, slidersOf } from '../sliders';
import type { Slider } from '../types';
import type { Plot, PlotQuery } from './types';

/** A page holds and draws this many values and lines with ease: ninety stations of ten hourly years. */
const MOST = { values: 8_000_000, lines: 2000, panels: 8 };
/** Members and model runs are best seen together; for other labels one value is chosen. */
const DRAWN_TOGETHER = /^(time|file|percentile)$/;

/** The slider's code that is drawn, or null for all of them. A skew-T starts with one column of air. */
function chosenCode(slider: Slider, { kind, labels }: PlotQuery, isSkewT: boolean): number | null {
  const { name, role, codes } = slider;
  const wanted = labels[name];
  if (wanted === null) return null;
  if (placeAmong(codes, codeOf(slider, wanted)) >= 0) return codeOf(slider, wanted);
  const isTogether = (isMemberAxis(slider) || DRAWN_TOGETHER.test(name)) && (kind === 'series' || role !== 'time');
  return isTogether && !isSkewT ? null : codes[role === 'pressure' ? codes.length - 1 : 0];
}

/** The labels that tell the items apart beyond their place and column, and the items at the chosen ones. */
function narrow(picked: Picked, along: Course, items: Int32Array, query: PlotQuery, isSkewT: boolean) {
  const isValidTime = ({ name }: Axis): number => Number(picked.validTimes.has(name));
  const others = picked.axes.toSorted((a, b) => isValidTime(b) - isValidTime(a));
  const keys = [(item: number) => along.places[item], (item: number) => picked.pieceOf(item).column];
  const drawnApart = keys.map((key) => ({ codes: numbersAt(items, key) }));
  const sliders = slidersOf(axesAt(others, items), items.length, drawnApart);
  const choices = others.flatMap((axis) => {
    const slider = findAxis(sliders, axis.name);
    return slider ? { axis, code: chosenCode(slider, query, isSkewT) } : [];
  });
  let shown = items;
  for (const { axis, code } of choices)
    if (code !== null) shown = keep(shown, (item) => axis.codes[item] === code || Number.isNaN(axis.codes[item]));
  return {
    shown,
    together: choices.filter(({ code }) => code === null).map(({ axis }) => axis),
    sliders: sliders.map((slider) => ({ ...slider, hasNone: false })),
    labels: Object.fromEntries(
      choices.map(({ axis, code }) => [axis.name, code === null ? null : (labelOf(axis, code) ?? null)]),
    ),
  };
}

/** Errors or spreads of a degree would flatten temperatures of 280 K into a straight line. */
function panelOf(picked: Picked, item: number): string {
  const { column, array } = picked.pieceOf(item);
  const { units, nature, scale } = picked.values[column].quantity;
  return nature === 'category' ? String(column) : `${units} ${nature} ${array.observed ? 'errors' : scale}`;
}

/** How many stations fit in a page. */
function roomFor(
  picked: Picked,
  along: Course,
  shown: Int32Array,
  together: Axis[],
  points: number[],
  { eachMember }: PlotQuery,
): number {
  const columns = { codes: numbersAt(shown, (item) => picked.pieceOf(item).column) };
  const linesOver = (axes: Axis[]): number => toLines([...axesAt(axes, shown), columns], shown.length).count;
  const values = linesOver(together) * along.placesOf(shown, points).length;
  const areApart = eachMember || shown.some((item) => picked.pieceOf(item).array.quantity.nature !== 'scalar');
  const lines = linesOver(together.filter((axis) => areApart || !isMemberAxis(axis)));
  return Math.max(1, Math.floor(Math.min(MOST.values / values, MOST.lines / lines)));
}

/** With `sound`, air temperature on levels is drawn as a skew-T. */
export async function plotOf(
  picked: Picked,
  along: Course | undefined,
  query: PlotQuery,
  work: Work,
  sound?: Sounder,
): Promise<Plot> {
  if (!along)
    throw new InputError(
      `The result has nothing to draw a ${query.kind} along; pick several ${query.kind === 'series' ? 'times' : 'levels'}.`,
    );
  const { count } = picked.schema.stations;
  const candidates =
    query.column === undefined
      ? keep(sequence(picked.count), (item) => !picked.isCount(picked.pieceOf(item).column))
      : picked.byColumn.get(query.column);
  const onAxis = keep(candidates ?? sequence(0), (item) => Number.isFinite(along.places[item]));
  const hasAir = sound !== undefined && query.kind === 'sounding' && temperaturesAmong(picked, onAxis).length > 1;
  const isSkewT = hasAir && !query.isPlain;
  const { shown, together, sliders, labels } = narrow(picked, along, onAxis, query, isSkewT);
  const wanted = along.linesOf(
    query.points === 'all' ? [...sequence(count)] : query.points.filter((point) => point < count),
  );
  const points = wanted.slice(0, roomFor(picked, along, shown, together, wanted, query));
  const notes: string[] = [];
  if (points.length < wanted.length)
    notes.push(
      `Only the first ${points.length} of ${counted(wanted.length, 'station')} fit; choose fewer stations or variables to see the rest.`,
    );

  const sounding = work.fork({ onNotice: undefined });
  const skewT = isSkewT
    ? await skewTOf(picked, { items: temperaturesAmong(picked, shown), together, points }, along, sound, sounding)
    : undefined;
  notes.push(...sounding.notices.filter(({ isAboutStatus }) => !isAboutStatus).map(({ message }) => message));
  if (isSkewT && !skewT) {
    const plain = await plotOf(picked, along, query, work);
    return { ...plain, notes: [...sounding.notices.map(({ message }) => message), ...plain.notes] };
  }

  const quantityOf = (item: number): Quantity => picked.pieceOf(item).array.quantity;
  const temperature = skewT && quantityOf(temperaturesAmong(picked, shown)[0]);
  const aloft = distinct(Array.from(skewT ? shown : [], quantityOf));
  const isOnSkewT = skewT && temperature && shownBy(skewT, temperature, aloft);
  const inPanels = isOnSkewT ? keep(shown, (item) => !isOnSkewT(quantityOf(item))) : shown;
  if (temperature && inPanels.some((item) => quantityOf(item).meaning.state === 'temperature'))
    notes.push(`The skew-T is of ${temperature.name}.`);
  const windows = await PlotWindows.of(picked, along, inPanels, work);
  const drawing = new Drawing(picked, along, inPanels, together, points, query, windows);
  const groups = [...groupPlaces(inPanels.length, (place) => panelOf(picked, inPanels[place])).values()];
  const panels = groups.slice(0, MOST.panels).map((places) => drawing.panel(take(inPanels, places)));
  if (groups.length > MOST.panels)
    notes.push(`Only ${MOST.panels} of ${groups.length} panels are drawn; choose a variable to see the rest.`);
  const isOnIsobars = (item: number): boolean =>
    picked.pieceOf(item).array.quantity.meaning.levels?.kind === 'pressure';
  if (along.info.role === 'pressure' && !picked.options.aboveGround && inPanels.some(isOnIsobars))
    notes.push('Plain panels draw every stored level, even under the ground.');
  if (along.info.role === 'other' && panels.length > 0)
    notes.push('Model levels are drawn by their numbers, whichever end is the ground.');
  if (drawing.hasHiddenValues) notes.push('Where rows share a time, only the first is drawn.');
  return {
    along: along.info,
    places: drawing.places,
    placeNames: along.nameOfPlace && Array.from(drawing.places, along.nameOfPlace),
    points,
    skewT,
    hasAir,
    panels,
    sliders,
    labels,
    shared: describeShared(picked, shown, [along.info.name, ...Object.keys(labels)]),
    notes,
  };
}
