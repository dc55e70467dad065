import { numbersAt, take, toGroups } from '../collections';
import { codeAt, distinctCodes, findAxis, labelsAt, placeAmong, type Axis } from '../dataset/axis';
import { findCode } from '../dataset/codes';
import { toLines } from '../dataset/join';
import { describeLabels } from '../dataset/labels';
import { withoutNoise } from '../dataset/precision';
import type { ValueColumn } from '../table/result';
import type { Course } from './course';
import type { Picked } from './picked';
import { skippedPlaces } from './plotAxis';
import { axesAt } from './sliders';
import type { Plot, PlotKind, PlotLine } from './types';

export const MOST_LINES = 60;

/** GRIB's long names leave out the level: "Temperature" may be the skin's. */
function levelOf(picked: Picked, items: Int32Array): string | undefined {
  const levelAt = (item: number): string | undefined => {
    const { variable, quantity } = picked.pieceOf(item).array;
    return quantity.name === variable.name ? variable.levelOf?.(picked.fieldOf(item)) : undefined;
  };
  const first = levelAt(items[0]);
  return items.every((item) => levelAt(item) === first) ? first : undefined;
}

/** A step's own amount triples where hourly steps give way to three-hourly ones, with no more rain. */
function stepsOf(picked: Picked, items: Int32Array): string | undefined {
  if (!picked.options.deaccumulate || picked.options.every) return undefined;
  const hours = distinctCodes(
    numbersAt(items, (item) => {
      const axis = findAxis(picked.pieceOf(item).array.variable.wideAxes, 'window');
      return axis ? codeAt(axis, picked.fieldOf(item)) : NaN;
    }),
  );
  if (hours.length === 0) return undefined;
  const [shortest, longest] = [hours[0], hours[hours.length - 1]].map((length) => Number(length.toPrecision(3)));
  return `in steps of ${shortest === longest ? shortest : `${shortest} to ${longest}`} h`;
}

/** Draws items over the places of a plot. */
export class Drawing {
  readonly places: Float64Array;
  /** 1 at the places that stand for a hole in the series. */
  private readonly holes: Uint8Array;
  isCut = false;
  /** Some line has two values at one place, of which it shows one. */
  hasHiddenValues = false;

  /** `together` are the labels that get a line for each of their values. */
  constructor(
    private readonly picked: Picked,
    private readonly course: Course,
    shown: Int32Array,
    private readonly together: Axis[],
    private readonly points: number[],
    kind: PlotKind,
  ) {
    const present = course.placesOf(shown, points);
    // The rows' own times need not be regular, so a long wait between two is no hole.
    const skipped = kind === 'series' && !course.isOfRows ? skippedPlaces(present) : [];
    this.places = new Float64Array(present.length + skipped.length);
    this.places.set(present);
    this.places.set(skipped, present.length);
    this.places.sort();
    this.holes = new Uint8Array(this.places.length);
    for (const place of skipped) this.holes[placeAmong(this.places, place)] = 1;
  }

  panel(items: Int32Array): Plot['panels'][number] {
    const { picked, points, course } = this;
    const columnOf = (item: number): ValueColumn => picked.values[picked.pieceOf(item).column];
    const { keys: columns } = toGroups(items.length, (place) => columnOf(items[place]));
    const names = columns.map(({ name }) => name);
    const lines: PlotLine[] = [];
    const add = (
      name: string,
      own: Int32Array,
      valueAt: (item: number, row: number) => number,
      isObserved = false,
    ): void => {
      for (const [station, point] of points.entries()) {
        if (lines.length === MOST_LINES) this.isCut = true;
        else
          lines.push({
            name: points.length > 1 ? `${course.nameOf(point)}: ${name}` : name,
            ...this.valuesOf(own, point, valueAt),
            variable: columns.indexOf(columnOf(own[0])),
            station,
            isObserved,
          });
      }
    };
    const observedOf = new Set<ValueColumn>();
    for (const own of this.byLine(items)) {
      const column = columnOf(own[0]);
      const name = [column.name, describeLabels(labelsAt(this.together, own[0]))].filter(Boolean).join(', ');
      add(name, own, (item, row) => this.valueAt(item, row));
      const observed = course.isOfRows && !observedOf.has(column) && picked.observations.get(column.quantity.name);
      if (observed)
        add(`${column.name} observed`, own.subarray(0, 1), (_item, row) => withoutNoise(observed[row]), true);
      observedOf.add(column);
    }
    const about =
      columns.length === 1
        ? [columns[0].quantity.longName || names[0], levelOf(picked, items), stepsOf(picked, items)]
            .filter(Boolean)
            .join(', ')
        : names.slice(0, 5).join(', ') + (names.length > 5 ? ', …' : '');
    const title = points.length === 1 ? `${course.nameOf(points[0])}: ${about}` : about;
    return { units: columns[0].quantity.units, title, lines };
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

  private valueAt(item: number, row: number): number {
    const value = this.picked.valueAt(item, row);
    const { codes = [] } = this.picked.pieceOf(item).array.quantity.meaning;
    return findCode(codes, value) ? NaN : value;
  }

  private valuesOf(
    items: Int32Array,
    point: number,
    valueAt: (item: number, row: number) => number,
  ): Pick<PlotLine, 'values' | 'gaps' | 'partial'> {
    const [values, gaps] = [new Float64Array(this.places.length).fill(NaN), this.holes.slice()];
    const partial = new Uint8Array(this.places.length);
    this.course.along(items, point, (place, item, row) => {
      const [value, index] = [valueAt(item, row), placeAmong(this.places, place)];
      if (this.picked.isPartial(item, row)) partial[index] = 1;
      if (Number.isNaN(values[index])) [values[index], gaps[index]] = Number.isFinite(value) ? [value, 0] : [NaN, 1];
      else if (this.course.isOfRows && Math.abs(value - values[index]) > 0) this.hasHiddenValues = true;
    });
    return { values, gaps, partial };
  }
}
