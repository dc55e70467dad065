/** Arrays whose fields each follow from some fields of others: a day's mean, an hour's rain, a value between two levels. */
import { groupPlaces, memo, sequence, take } from '../collections';
import { toCellSet } from '../dataset/cellSet';
import { placesByHome } from '../dataset/dataset';
import type { Quantity } from '../dataset/quantity';
import { emptySamples, type Samples } from '../dataset/samples';
import { InputError } from '../errors';
import type { Grid } from '../grids/grid';
import { hasSameCells } from '../grids/sameCells';
import type { Work } from '../io/work';
import type { DerivedVariable, Pool } from './derivedVariable';
import { rounded, type PickedArray } from './pickedArray';
import type { Later, Reads } from './reads';

/** What one field is made from: `count` terms of `width` values, all of the first term's and then the next one's. */
export interface Terms {
  readonly field: number;
  readonly count: number;
  readonly width: number;
  readonly values: Float64Array;
}

/** Gives a field's value at one station or cell. It may set `status[0]` to say why that is empty or in doubt. */
export type Combiner = (terms: Terms, at: number, status: Uint8Array) => number;

/** The values of some entries of a pool, once they have been fetched. */
export interface Fetched {
  /** For each of the entries asked for: which samples have it, and its place in those. */
  readonly parts: Int32Array;
  readonly places: Int32Array;
  readonly samples: () => Samples[];
}

/** `slots` has the place among the entries of each term in turn. */
interface FetchedTerms extends Fetched {
  readonly slots: Int32Array;
}

type Ask = (array: PickedArray, fields: Int32Array) => Promise<Later>;

/** Asks the pool's arrays for some distinct entries, in one list for each file. All must be on the grid. */
export async function fetchEntries(
  { arrays, owners, fields }: Pool,
  entries: Int32Array,
  grid: Grid,
  ask: Ask,
  work: Work,
): Promise<Fetched> {
  const [parts, places] = [new Int32Array(entries.length), new Int32Array(entries.length)];
  const laters: Later[] = [];
  const byOwner =
    arrays.length === 1 && entries.length > 0
      ? new Map([[0, sequence(entries.length)]])
      : groupPlaces(entries.length, (place) => owners[entries[place]]);
  for (const [owner, own] of byOwner) {
    const { variable } = arrays[owner];
    const ownFields = take(fields, take(entries, own));
    for (const inHome of placesByHome({ variable, fields: ownFields })) {
      const list = take(ownFields, inHome);
      if (!hasSameCells(grid, await variable.grid(list[0], work)))
        throw new InputError(
          `${variable.name} in ${variable.fileOf(list[0])} is on another grid than the fields that it would be combined with; pick each grid on its own. A nest that moves has no totals or means at one place.`,
        );
      for (let i = 0; i < inHome.length; i++) {
        parts[own[inHome[i]]] = laters.length;
        places[own[inHome[i]]] = i;
      }
      laters.push(await ask(arrays[owner], list));
    }
  }
  let samples: Samples[] | undefined;
  return { parts, places, samples: () => (samples ??= laters.map((later) => later())) };
}

/** The terms of some fields, each once and ascending, with the place among them of each term in turn. */
function termsOf(
  { starts, terms, pool }: DerivedVariable,
  fields: Int32Array,
): { entries: Int32Array; slots: Int32Array } {
  let total = 0;
  for (let i = 0; i < fields.length; i++) total += starts[fields[i] + 1] - starts[fields[i]];
  const all = new Int32Array(total);
  for (let i = 0, count = 0; i < fields.length; i++)
    for (let term = starts[fields[i]]; term < starts[fields[i] + 1]; term++) all[count++] = terms[term];
  const { cells: entries, slots } = toCellSet(all, pool.fields.length);
  return { entries, slots };
}

function combined(
  { starts }: DerivedVariable,
  fields: Int32Array,
  width: number,
  { parts, places, samples, slots }: FetchedTerms,
  combine: Combiner,
): Samples {
  const [inputs, out] = [samples(), emptySamples(fields.length, width)];
  const statuses = new Uint8Array(out.values.length);
  let most = 0;
  for (let i = 0; i < fields.length; i++) most = Math.max(most, starts[fields[i] + 1] - starts[fields[i]]);
  const terms = { field: 0, count: 0, width, values: new Float64Array(most * width) };
  const status = new Uint8Array(1);
  let anyStatus = 0;
  for (let place = 0, next = 0, first = 0; place < fields.length; place++, first += width) {
    terms.field = fields[place];
    terms.count = starts[terms.field + 1] - starts[terms.field];
    out.isSingle[place] = 1;
    for (let term = 0; term < terms.count; term++, next++) {
      const input = inputs[parts[slots[next]]];
      const own = places[slots[next]];
      const fault = input.faults.size > 0 ? input.faults.get(own) : undefined;
      if (fault) out.faults.set(place, fault);
      out.isSingle[place] &= input.isSingle[own];
      for (let at = 0; at < width; at++) terms.values[term * width + at] = input.values[own * width + at];
      for (let at = 0; input.statuses && at < width; at++)
        statuses[first + at] = Math.max(statuses[first + at], input.statuses[own * width + at]);
    }
    for (let at = 0; at < width; at++) {
      status[0] = statuses[first + at];
      out.values[first + at] = combine(terms, at, status);
      anyStatus |= statuses[first + at] = status[0];
    }
  }
  return anyStatus ? { ...out, statuses } : out;
}

/** Arrays of one variable ask with one list of fields, and share their terms. */
const planned = new WeakMap<Reads, Map<Int32Array, Map<DerivedVariable, Promise<FetchedTerms>>>>();

/** An array with all the variable's fields. Stations' values are combined, each after its own cells have become one. */
export function derivedArray(
  variable: DerivedVariable,
  quantity: Quantity,
  combine: Combiner,
  work: Work,
): PickedArray {
  const fetchTerms = async (fields: Int32Array, grid: Grid, ask: Ask): Promise<FetchedTerms> => {
    const { entries, slots } = termsOf(variable, fields);
    return { ...(await fetchEntries(variable.pool, entries, grid, ask, work)), slots };
  };
  return {
    variable,
    fields: variable.allFields,
    quantity,
    cost: variable.cost,
    async atStations(fields, at, reads) {
      const ofReads = memo(planned, reads, () => new Map<Int32Array, Map<DerivedVariable, never>>());
      const ofFields = memo(ofReads, fields, () => new Map<DerivedVariable, never>());
      const ask: Ask = (array, own) => array.atStations(own, at, reads);
      const inputs = await memo(ofFields, variable, () => fetchTerms(fields, at.grid, ask));
      return () => rounded(combined(variable, fields, at.rows.status.length, inputs, combine));
    },
    async atCells(fields, at, reads) {
      const inputs = await fetchTerms(fields, at.grid, (array, own) => array.atCells(own, at, reads));
      return () => combined(variable, fields, at.cells.length, inputs, combine);
    },
  };
}

/** The first term that has a value. */
export const firstValue: Combiner = ({ values, count, width }, at) => {
  for (let i = at; i < count * width; i += width) if (!Number.isNaN(values[i])) return values[i];
  return NaN;
};
