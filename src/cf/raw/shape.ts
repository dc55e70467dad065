import { product } from '../../collections';
import type { Origins } from './file';

/** How far apart consecutive indices of each axis are, last axis fastest. */
export function stridesOf(shape: readonly number[]): number[] {
  const strides = shape.map(() => 1);
  for (let axis = shape.length - 2; axis >= 0; axis--) strides[axis] = strides[axis + 1] * shape[axis + 1];
  return strides;
}

/** The indices of the element at a flat position. */
export function indicesAt(position: number, shape: readonly number[]): number[] {
  const indices = shape.map(() => 0);
  for (let axis = shape.length - 1; axis >= 0; axis--) {
    indices[axis] = position % shape[axis];
    position = Math.floor(position / shape[axis]);
  }
  return indices;
}

/** Those of all of an array's boxes. */
export function allOrigins(shape: readonly number[], box: readonly number[]): Origins {
  const counts = shape.map((length, axis) => Math.ceil(length / box[axis]));
  return { count: product(counts), at: (index) => indicesAt(index, counts).map((place, axis) => place * box[axis]) };
}

/** Visits each row of a box that lies in its array, with the row's flat position in both. */
export function forEachRow(
  shape: readonly number[],
  box: readonly number[],
  origin: readonly number[],
  visit: (inBox: number, inArray: number, length: number) => void,
): void {
  const [strides, boxStrides] = [stridesOf(shape), stridesOf(box)];
  const extent = origin.map((start, axis) => Math.min(box[axis], shape[axis] - start));
  const length = extent.at(-1) ?? 1;
  for (let row = 0, total = product(extent); row < total; row += length) {
    const steps = indicesAt(row, extent);
    const inBox = steps.reduce((sum, step, axis) => sum + step * boxStrides[axis], 0);
    const inArray = steps.reduce((sum, step, axis) => sum + (origin[axis] + step) * strides[axis], 0);
    visit(inBox, inArray, length);
  }
}
