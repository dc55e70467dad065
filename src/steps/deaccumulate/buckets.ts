import { storedArray } from '../../pick/pickedArray';
import type { Step } from '../step';

/** A total is whole before it is taken apart. It comes first, as it starts again from the stored values. */
export const addBuckets: Step = (arrays, { options }) =>
  arrays.map((array) => {
    const variable = options.deaccumulate ? array.variable.withBuckets?.() : undefined;
    return variable ? storedArray({ variable, fields: array.fields }) : array;
  });
