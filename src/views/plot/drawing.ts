import { distinct, groupBy, groupPlaces, numbersAt, take } from '../../collections';
import { labelAt, placeAmong, type Axis } from '../../dataset/axis';
import { meaningsAmong } from '../../dataset/categories';
import { findCode } from '../../dataset/codes';
import { toLines } from '../../dataset/join';
import { isMemberAxis } from '../../dataset/members';
import { withoutNoise } from '../../dataset/precision';
import type { ValueColumn } from '../../table/result';
import { bandsOfRanks, overMembers, rankOf, withoutRank, type Trace } from './bands';
import type { Course } from './course';
import type { Picked } from '../result/picked';
import { skippedPlaces } from './plotAxis';
import { describeLevel, namedLabel } from './plotWords';
import type { PlotWindows, Shape } from './plotWindows';
import type { Panel, PlotLine, PlotQuery } from './types';

/** Fewer members than this have no range worth the name. */
const FEWEST_MEMBERS = 3;
const MOST_IN_TITLE = 3;

/** The items that make one line at each station. */
interface Strand {
  column: ValueColumn;
  items: Int32Array;
  /** Set where it is a mean of members: the items of each. */
  members?: Int32Array[];
  bands: { name: string; low: Int32Array; high: Int32Array }[];
}

/** The items of each set of labels, in the order of each set's first. */
export function groupedBy(axes: readonly Pick<Axis, 'codes'>[], items: Int32Array): Int32Array[] {
  const own = axes.map(({ codes }) => ({ codes: numbersAt(items, (item) => codes[item]) }));
  const { count, order, starts } = toLines(own, items.length);
  const groups = Array.from({ length: count }, (_, line) =>
    take(items, order.subarray(starts[line], starts[line + 1])),
  );
  return groups.sort((a, b) => a[0] - b[0]);
}

/** Draws items over the places of a plot. */
export class Drawing {
  readonly places: Float64Array;
  /** 1 at the places that stand for a hole in the series. */
  private readonly holes: Uint8Array;
  /** Some line has two values at one place, of which it shows one. */
  hasHiddenValues = false;

  /** `together` are the labels that get a line for each of their values. */
  constructor(
    private readonly picked: Picked,
    private readonly course: Course,
    shown: Int32Array,
    private readonly together: Axis[],
    private readonly points: number[],
    private readonly query: PlotQuery,
    private readonly windows: PlotWindows,
  ) {
    const present = course.placesOf(shown, points);
    // The rows' own times need not be regular, so a long wait between two is no hole.
    const skipped = query.kind === 'series' && !course.isOfRows ? skippedPlaces(present) : [];
    this.places = new Float64Array(present.length + skipped.length);
    this.places.set(present);
    this.places.set(skipped, present.length);
    this.places.sort();
    this.holes = new Uint8Array(this.places.length);
    for (const place of skipped) this.holes[placeAmong(this.places, place)] = 1;
  }

  panel(items: Int32Array): Panel {
    const { picked, points, course } = this;
    const strands = this.strandsOf(items);
    const columns = distinct(strands.map(({ column }) => column));
    const longNames = columns.map(({ name, quantity }) => quantity.longName || name);
    const names = distinct(longNames).length === columns.length ? longNames : columns.map(({ name }) => name);
    const lines: PlotLine[] = [];
    const abouts: string[] = [];
    for (const strand of strands) {
      const { column, members } = strand;
      const variable = columns.indexOf(column);
      const traces = points.map((point) => this.traceOf(strand, point));
      const { mark, spans, words } = this.shapeOf(strand, traces);
      const labels = this.together
        .filter((axis) => !(members && isMemberAxis(axis)) && !(strand.bands.length > 0 && axis.name === 'percentile'))
        .map((axis) => namedLabel(axis, labelAt(axis, strand.items[0])));
      const what = [columns.length > 1 && names[variable], ...labels].filter(Boolean).join(', ');
      const nameAt = (point: number, own: string): string =>
        points.length > 1
          ? [course.nameOf(point), own].filter(Boolean).join(': ')
          : own || (members ? 'mean' : names[variable]);
      traces.forEach((trace, station) =>
        lines.push({ ...trace, name: nameAt(points[station], what), mark, spans, variable, station }),
      );
      if (abouts[variable]) continue;

      const shaded = traces[0]?.bands.map(({ name }) => name).join(' and ');
      abouts[variable] = [
        longNames[variable],
        describeLevel(
          picked,
          items.filter((item) => this.columnOf(item) === column),
          course.info,
        ),
        words,
        members && `mean of ${members.length} members`,
        shaded && `shaded ${shaded}`,
      ]
        .filter(Boolean)
        .join(', ');
      const observed = course.isOfRows && picked.observations.get(column.quantity.name);
      if (!observed) continue;
      points.forEach((point, station) =>
        lines.push({
          ...this.valuesOf(strand.items.subarray(0, 1), point, (_item, row) => withoutNoise(observed[row])),
          name: nameAt(point, columns.length > 1 ? `${names[variable]} observed` : 'observed'),
          mark: 'points',
          variable,
          station,
        }),
      );
    }
    const more = abouts.length - MOST_IN_TITLE;
    const about = abouts.slice(0, MOST_IN_TITLE).join('; ') + (more > 0 ? `; and ${more} more` : '');
    const { units, nature } = columns[0].quantity;
    const categories =
      nature === 'category' && columns.length === 1
        ? meaningsAmong(
            columns[0].quantity,
            lines.flatMap(({ values }) => distinct(values)),
          )
        : [];
    return {
      title: points.length === 1 ? `${course.nameOf(points[0])}: ${about}` : about,
      units,
      nature,
      categories,
      lines,
    };
  }

  private columnOf(item: number): ValueColumn {
    return this.picked.values[this.picked.pieceOf(item).column];
  }

  private shapeOf({ items, members, column }: Strand, traces: Trace[]): Shape {
    const shape = this.windows.shapeOf(members?.[0] ?? items, this.places, traces);
    const { nature } = column.quantity;
    if (nature === 'scalar') return shape;
    // A line from 350° to 10° would cross every other direction, and one from class 1 to 3 would pass through 2.
    return { words: shape.words, mark: nature === 'category' && this.query.kind === 'series' ? 'steps' : 'points' };
  }

  /** Members become one strand, and so do the statistics of one quantity. Directions and categories have no range. */
  private strandsOf(items: Int32Array): Strand[] {
    const { picked, together, query } = this;
    const byColumn = (own: Int32Array): Int32Array[] =>
      [...groupPlaces(own.length, (place) => picked.pieceOf(own[place]).column).values()].map((places) =>
        take(own, places),
      );
    const percentiles = together.find(({ name }) => name === 'percentile');
    const memberAxes = together.filter(isMemberAxis);
    const others = together.filter((axis) => axis !== percentiles && !memberAxes.includes(axis));
    const strandOf = (own: Int32Array): Strand => ({ column: this.columnOf(own[0]), items: own, bands: [] });
    const strands = byColumn(items)
      .flatMap((own) => groupedBy(percentiles ? [...others, percentiles] : others, own))
      .flatMap((own): Strand[] => {
        const members = groupedBy(memberAxes, own);
        const hasRange = members.length >= FEWEST_MEMBERS && this.columnOf(own[0]).quantity.nature === 'scalar';
        return hasRange && !query.eachMember ? [{ ...strandOf(own), members }] : members.map(strandOf);
      });

    const familyOf = (strand: Strand): unknown => {
      const { column, items: own, members } = strand;
      if (members || column.quantity.nature !== 'scalar') return strand;
      return JSON.stringify([
        withoutRank(column.quantity),
        ...[...others, ...memberAxes].map(({ codes }) => codes[own[0]]),
      ]);
    };
    return [...groupBy(strands, familyOf).values()].flatMap((family) => {
      const { centre, pairs, rest } = bandsOfRanks(
        family,
        ({ column, items: own }) => rankOf(column.quantity) ?? percentiles?.codes[own[0]] ?? NaN,
      );
      const bands = pairs.map(({ name, low, high }) => ({ name, low: low.items, high: high.items }));
      return centre ? [{ ...centre, bands }, ...rest] : rest;
    });
  }

  private traceOf({ items, members, bands }: Strand, point: number): Trace {
    const traceOf = (own: Int32Array): Trace => this.valuesOf(own, point, (item, row) => this.valueAt(item, row));
    if (members) return overMembers(members.map(traceOf));
    return {
      ...traceOf(items),
      bands: bands.map(({ name, low, high }) => ({ name, low: traceOf(low).values, high: traceOf(high).values })),
    };
  }

  private valueAt(item: number, row: number): number {
    const value = this.picked.valueAt(item, row);
    const { codes = [] } = this.picked.pieceOf(item).array.quantity.meaning;
    return findCode(codes, value) ? NaN : value;
  }

  private valuesOf(items: Int32Array, point: number, valueAt: (item: number, row: number) => number): Trace {
    const [values, gaps] = [new Float64Array(this.places.length).fill(NaN), this.holes.slice()];
    const partial = new Uint8Array(this.places.length);
    this.course.along(items, point, (place, item, row) => {
      const [value, index] = [valueAt(item, row), placeAmong(this.places, place)];
      if (this.picked.isPartial(item, row)) partial[index] = 1;
      if (Number.isNaN(values[index])) [values[index], gaps[index]] = Number.isFinite(value) ? [value, 0] : [NaN, 1];
      else if (this.course.isOfRows && Math.abs(value - values[index]) > 0) this.hasHiddenValues = true;
    });
    return { values, gaps, partial, bands: [] };
  }
}
