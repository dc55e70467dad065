import { findCode, withoutCodes } from '../dataset/codes';
import type { Selection } from '../dataset/dataset';
import { shortestSingle, withoutNoise } from '../dataset/precision';
import { quantityOf, type Quantity } from '../dataset/quantity';
import { mapSamples, widthOf, type Samples } from '../dataset/samples';
import type { Grid } from '../grids/grid';
import type { Placement } from './placement';
import type { Later, Reads } from './reads';

/** Some cells of a grid, ascending. */
export interface Cells {
  readonly grid: Grid;
  readonly cells: Int32Array;
}

/**
 * One quantity over the axes of a variable, whose values are made on demand: a stored variable, or what a step makes
 * of other arrays. `fields` are those that the result has.
 *
 * Both methods take some of those fields, all in one file and on one grid. They tell `reads` what they need, and give
 * the function that has the values once it has fetched. So a batch is planned whole, and then read in one go.
 */
export interface PickedArray extends Selection {
  readonly quantity: Quantity;
  /** About how many stored fields one of its own takes, where that is more than one. */
  readonly cost?: number;
  /** Set on an error: the quantity that it is of, and each station row's observation in that one's units. */
  readonly observed?: { readonly of: Quantity; readonly values: Float64Array };
  /** Set where a label has become part of its name: the array that it is a part of. */
  readonly unflattened?: PickedArray;
  /** For each field, a value for each row of the stations, rounded as the result shows it. */
  atStations(fields: Int32Array, at: Placement, reads: Reads): Promise<Later>;
  /** For each field, a value for each cell, as a map or another step needs them. */
  atCells(fields: Int32Array, at: Cells, reads: Reads): Promise<Later>;
}

/** In place. A stored double is shown whole; arithmetic on one is not good to its last digit. */
export function rounded(samples: Samples, isComputed = true): Samples {
  const { values, isSingle } = samples;
  const width = widthOf(samples);
  for (let field = 0, start = 0; field < isSingle.length; field++, start += width) {
    if (isSingle[field]) for (let i = start; i < start + width; i++) values[i] = shortestSingle(values[i]);
    else if (isComputed) for (let i = start; i < start + width; i++) values[i] = withoutNoise(values[i]);
  }
  return samples;
}

/** The values that a mean of several cells takes in. A category is never mixed, so its codes stay. */
export function combinable(samples: Samples, { nature, meaning: { codes } }: Quantity): Samples {
  return codes && nature !== 'category' ? { ...samples, values: withoutCodes(samples.values, codes) } : samples;
}

/** Where codes leave a mean with nothing, the nearest cell's code says why. */
function reduced(samples: Samples, quantity: Quantity, at: Placement): Samples {
  const usable = at.combines ? combinable(samples, quantity) : samples;
  const result = at.reduce(usable, quantity.nature);
  const { codes } = quantity.meaning;
  if (!codes || usable === samples || at.isSpread) return result;
  const nearest = at.reduce(samples, 'category').values;
  return mapSamples(result, (value, i) => (Number.isNaN(value) && findCode(codes, nearest[i]) ? nearest[i] : value));
}

export function storedArray({ variable, fields: all }: Selection): PickedArray {
  return {
    variable,
    fields: all,
    // Steps copy it, which would lose a variable's getters.
    quantity: quantityOf(variable),
    atCells: (fields, { cells }, reads) => Promise.resolve(reads.values({ variable, fields }, cells)),
    atStations(fields, at, reads) {
      const stored = reads.values({ variable, fields }, at.cells);
      return Promise.resolve(() => rounded(reduced(stored(), variable, at), at.combines));
    },
  };
}
