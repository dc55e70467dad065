import { distinct, groupPlaces, keep, numbersAt, sequence, take, toGroups } from '../collections';
import { codeOf, distinctCodes, findAxis, labelOf, labelsAt, placeAmong, type Axis } from '../dataset/axis';
import { findCode } from '../dataset/codes';
import { toLines } from '../dataset/join';
import { describeLabels } from '../dataset/labels';
import { InputError } from '../errors';
import type { ValueColumn } from '../table/result';
import { stationName, type Picked } from './picked';
import { skippedPlaces, type PlotAxis } from './plotAxis';
import { axesAt, slidersOf } from './sliders';
import type { Plot, PlotKind, PlotLine, PlotQuery, Slider } from './types';

const MOST = { stations: 8, lines: 60, panels: 8 };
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

/** GRIB's long names leave out the level: "Temperature" may be the skin's. */
function levelOf(picked: Picked, items: Int32Array): string | undefined {
  const levelAt = (item: number): string | undefined => {
    const { variable, quantity } = picked.pieceOf(item).array;
    return quantity.name === variable.name ? variable.levelOf?.(picked.fieldOf(item)) : undefined;
  };
  const first = levelAt(items[0]);
  return items.every((item) => levelAt(item) === first) ? first : undefined;
}

/** Draws items over the places of a plot. */
class Drawing {
  readonly places: Float64Array;
  /** 1 at the places that stand for a hole in the series. */
  private readonly holes: Uint8Array;
  isCut = false;

  /** `together` are the labels that get a line for each of their values. */
  constructor(
    private readonly picked: Picked,
    private readonly along: PlotAxis,
    shown: Int32Array,
    private readonly together: Axis[],
    private readonly points: number[],
    kind: PlotKind,
  ) {
    const present = distinctCodes(numbersAt(shown, (item) => along.places[item]));
    const skipped = kind === 'series' ? skippedPlaces(present) : [];
    this.places = new Float64Array(present.length + skipped.length);
    this.places.set(present);
    this.places.set(skipped, present.length);
    this.places.sort();
    this.holes = new Uint8Array(this.places.length);
    for (const place of skipped) this.holes[placeAmong(this.places, place)] = 1;
  }

  panel(units: string, items: Int32Array): Plot['panels'][number] {
    const { picked, points } = this;
    const { stations, values } = picked.schema;
    const columnOf = (item: number): ValueColumn => values[picked.pieceOf(item).column];
    const { keys: columns } = toGroups(items.length, (place) => columnOf(items[place]));
    const names = columns.map(({ name }) => name);
    const lines: PlotLine[] = [];
    for (const own of this.byLine(items)) {
      const name = [columnOf(own[0]).name, describeLabels(labelsAt(this.together, own[0]))].filter(Boolean).join(', ');
      for (const [station, point] of points.entries()) {
        if (lines.length === MOST.lines) this.isCut = true;
        else
          lines.push({
            name: points.length > 1 ? `${stationName(stations, point)}: ${name}` : name,
            ...this.valuesOf(own, point),
            variable: columns.indexOf(columnOf(own[0])),
            station,
          });
      }
    }
    const about =
      columns.length === 1
        ? [columns[0].quantity.longName || names[0], levelOf(picked, items)].filter(Boolean).join(', ')
        : names.slice(0, 5).join(', ') + (names.length > 5 ? ', …' : '');
    return { units, title: points.length === 1 ? `${stationName(stations, points[0])}: ${about}` : about, lines };
  }

  /** The items of each line, in the order of each line's first. */
  private byLine(items: Int32Array): Int32Array[] {
    const columns = { codes: numbersAt(items, (item) => this.picked.pieceOf(item).column) };
    const { count, order, starts } = toLines([...axesAt(this.together, items), columns], items.length);
    const lines = Array.from({ length: count }, (_, line) =>
      take(items, order.subarray(starts[line], starts[line + 1])),
    );
    return lines.sort((a, b) => a[0] - b[0]);
  }

  private valuesOf(items: Int32Array, point: number): Pick<PlotLine, 'values' | 'gaps'> {
    const [values, gaps] = [new Float64Array(this.places.length).fill(NaN), this.holes.slice()];
    for (const item of items) {
      const value = this.picked.valueAt(item, point);
      const index = placeAmong(this.places, this.along.places[item]);
      const { codes = [] } = this.picked.pieceOf(item).array.quantity.meaning;
      if (Number.isFinite(value) && !findCode(codes, value)) values[index] = value;
      else gaps[index] = 1;
    }
    return { values, gaps };
  }
}

export function plotOf(picked: Picked, along: PlotAxis | undefined, query: PlotQuery): Plot {
  if (!along)
    throw new InputError(
      `The result has nothing to draw a ${query.kind} along; pick several ${query.kind === 'series' ? 'times' : 'levels'}.`,
    );
  const { stations, values } = picked.schema;
  const columnOf = (item: number): number => picked.pieceOf(item).column;
  const candidates = query.column === undefined ? sequence(picked.count) : picked.byColumn.get(query.column);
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
  const points = distinct(query.points)
    .filter((point) => point < stations.count)
    .slice(0, MOST.stations);

  const drawing = new Drawing(picked, along, shown, together, points, query.kind);
  const byUnits = [...groupPlaces(shown.length, (place) => values[columnOf(shown[place])].quantity.units)];
  const panels = byUnits.slice(0, MOST.panels).map(([units, places]) => drawing.panel(units, take(shown, places)));
  const isCut = byUnits.length > MOST.panels || query.points.length > MOST.stations || drawing.isCut;
  return {
    along: along.info,
    places: drawing.places,
    panels,
    sliders: sliders.map((slider) => ({ ...slider, hasNone: false })),
    labels: Object.fromEntries(
      choices.map(({ axis, code }) => [axis.name, code === null ? null : (labelOf(axis, code) ?? null)]),
    ),
    note: isCut
      ? `At most ${MOST.stations} stations, ${MOST.panels} panels and ${MOST.lines} lines a panel are drawn; choose fewer to see the rest.`
      : undefined,
  };
}
