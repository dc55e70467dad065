import type { Origins } from '../cf/raw/file';
import { indicesAt } from '../cf/raw/shape';
import { product } from '../collections';

/** Those of all of an array's chunks. */
export function allOrigins(shape: readonly number[], box: readonly number[]): Origins {
  const counts = shape.map((length, axis) => Math.ceil(length / box[axis]));
  return { count: product(counts), at: (index) => indicesAt(index, counts).map((place, axis) => place * box[axis]) };
}
