import { product } from '../collections';
import type { Grid } from '../grids/grid';
import { PlanePoint } from '../grids/projections/projection';
import { Position } from '../grids/sphere';
import type { Work } from '../io/work';
import { labelOf, type Axis } from './axis';
import type { LabelInfo } from './labels';
import { plainQuantity, type Quantity } from './quantity';

/** Evenly spaced indices along one dimension. */
export interface Span {
  readonly start: number;
  readonly count: number;
  readonly step: number;
}

export function span(start: number, count = 1, step = 1): Span {
  return { start, count, step };
}

/** How a dimension lies on a map. Its index grows to the right or upwards, unless it is reversed. */
export interface Course {
  readonly axis: 'x' | 'y';
  readonly isReversed: boolean;
}

export interface ArrayDimension extends LabelInfo {
  readonly size: number;
  readonly course?: Course;
  /** Its coordinate, with a code for each index of the span. Absent where the index is the only label. */
  readonly labels?: (along: Span, work: Work) => Promise<Axis>;
}

/** A box of an array, last dimension fastest. */
export interface ArrayValues {
  /** Physical values, or a date's seconds. NaN where missing, and for text. */
  readonly values: Float64Array;
  /** For each value, 1 where only the digits of a 32-bit float carry meaning. */
  readonly isSingle: Uint8Array;
  /** By place: text, and the digits of an integer that a double cannot hold. */
  readonly texts?: ReadonlyMap<number, string>;
  /** What a reader of just these values must know, as sentences. */
  readonly notes: readonly string[];
}

/** Any variable or coordinate as values over dimensions, whether or not anything places them on the Earth. */
export interface PlainArray {
  readonly quantity: Quantity;
  readonly isText: boolean;
  /** Set where the values are decoded dates. */
  readonly calendar?: string;
  /** No two have the same name. */
  readonly dimensions: readonly ArrayDimension[];
  /** The places among them of those that one field spans, and that are cheap to read together. */
  readonly plane: readonly number[];
  /** For a variable that has fields: the indices of a field's first value. */
  indicesOf?(field: number): number[];
  /** The field that holds a value; undefined where the file lacks it. */
  fieldAt?(indices: readonly number[]): number | undefined;
  /** Takes a span for each dimension. */
  read(spans: readonly Span[], work: Work): Promise<ArrayValues>;
}

/** The flat position of each value of a box, last span fastest. */
export function positionsIn(spans: readonly Span[], strides: readonly number[]): Float64Array {
  const positions = new Float64Array(product(spans.map(({ count }) => count)));
  let filled = Math.min(1, positions.length);
  for (let axis = spans.length - 1; axis >= 0; filled *= spans[axis--].count) {
    const { start, count, step } = spans[axis];
    // Backwards, since the first run is the pattern for all.
    for (let index = count - 1; index >= 0; index--) {
      const offset = (start + index * step) * strides[axis];
      for (let i = 0; i < filled; i++) positions[index * filled + i] = positions[i] + offset;
    }
  }
  return positions;
}

/** An axis with a code for each index, at some of them. Beyond its end there is no label. */
function axisAlong(axis: Axis, along: Span): Axis {
  return { ...axis, codes: positionsIn([along], [1]).map((index) => axis.codes[index] ?? NaN) };
}

export function dimensionOfAxis(axis: Axis, size = axis.codes.length): ArrayDimension {
  const { name, units, role, calendar } = axis;
  return { name, units, role, calendar, size, labels: (along) => Promise.resolve(axisAlong(axis, along)) };
}

/** The labels of an axis as values of their own. */
export function arrayOfAxis(axis: Axis): PlainArray {
  const { name, units, role, calendar, codes, texts } = axis;
  return {
    quantity: plainQuantity(name, '', units),
    isText: texts !== undefined,
    calendar: texts ? undefined : calendar,
    dimensions: [{ name: 'index', units: '', role, size: codes.length }],
    plane: [],
    read([along]) {
      const own = axisAlong(axis, along).codes;
      return Promise.resolve({
        values: texts ? own.map(() => NaN) : own,
        isSingle: new Uint8Array(own.length),
        texts: texts && new Map(Array.from(own, (code, place) => [place, String(labelOf(axis, code))])),
        notes: [],
      });
    },
  };
}

const SHARES = [0.2, 0.35, 0.5, 0.65, 0.8];

/** How the two stored dimensions of a grid lie on its plane. Several cells vote, as one may be on a seam or off the Earth. */
export function coursesOn(
  grid: Grid,
  [lines, length]: readonly number[],
  cellAt = (line: number, along: number): number => line * length + along,
): [Course, Course] | [] {
  if (lines < 2 || length < 2) return [];
  const pointAt = (line: number, along: number): PlanePoint => {
    const [position, point] = [new Position(), new PlanePoint()];
    grid.position(cellAt(line, along), position);
    grid.plane.forward(position.latitude, position.longitude, point);
    return point;
  };
  const votes = [0, 1].map(() => ({ x: 0, y: 0 }));
  for (const line of SHARES.map((share) => Math.floor(share * (lines - 1)))) {
    for (const along of SHARES.map((share) => Math.floor(share * (length - 1)))) {
      const from = pointAt(line, along);
      [pointAt(line + 1, along), pointAt(line, along + 1)].forEach(({ x, y }, dimension) => {
        const distance = Math.hypot(x - from.x, y - from.y);
        votes[dimension].x += (x - from.x) / distance || 0;
        votes[dimension].y += (y - from.y) / distance || 0;
      });
    }
  }
  const [first, second] = votes;
  const course = (vote: typeof first, axis: Course['axis']): Course => ({ axis, isReversed: vote[axis] < 0 });
  return Math.abs(first.y) + Math.abs(second.x) >= Math.abs(first.x) + Math.abs(second.y)
    ? [course(first, 'y'), course(second, 'x')]
    : [course(first, 'x'), course(second, 'y')];
}
