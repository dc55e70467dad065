import { groupPlaces, sequence, take, valuesAt } from '../collections';
import type { Axis } from '../dataset/axis';
import type { Field, Reader, Variable } from '../dataset/dataset';
import { axesOfLines, entriesOf, toLines, type Entries } from '../dataset/join';
import type { LabelInfo } from '../dataset/labels';
import { quantityOf, type Meaning, type Nature, type Quantity } from '../dataset/quantity';
import { emptySamples } from '../dataset/samples';
import type { Timing } from '../dataset/timing';
import type { Grid } from '../grids/grid';
import type { Work } from '../io/work';
import type { PickedArray } from './pickedArray';

/** The fields of several arrays in one list: entry i is the field `fields[i]` of `arrays[owners[i]]`. */
export interface Pool extends Entries {
  readonly arrays: readonly PickedArray[];
}

export function poolOf(arrays: readonly PickedArray[]): Pool {
  return { arrays, ...entriesOf(arrays) };
}

/** Which entries of a pool each new field is made from. */
export interface Recipe {
  /** A field's terms are those from `starts[field]` to `starts[field + 1]`. */
  readonly starts: Int32Array;
  readonly terms: Int32Array;
  /** For each field, the entry whose file and grid it has. */
  readonly leads: Int32Array;
}

/** A label with the code of each new field's lead. */
export function ofLeads<Info extends LabelInfo>(info: Info, codes: Float64Array, { leads }: Recipe): Info & Axis {
  return { ...info, stride: 1, codes: valuesAt(codes, leads) };
}

/** A field for each set of labels, made from all the entries that have it, and the labels of those fields. */
export function byLabels(pool: Pool, labels: readonly Axis[]): { recipe: Recipe; axes: Axis[] } {
  const lines = toLines(labels, pool.fields.length);
  const { count, order, starts } = lines;
  const leads = starts.subarray(0, count).map((first) => order[first]);
  return { recipe: { starts, terms: order, leads }, axes: axesOfLines(labels, lines) };
}

function withRoom(list: Int32Array, length: number): Int32Array {
  if (length <= list.length) return list;
  const longer = new Int32Array(2 * length);
  longer.set(list);
  return longer;
}

/** Collects a recipe, field by field. */
export class RecipeBuilder {
  private starts: Int32Array;
  private terms: Int32Array;
  private leads: Int32Array;
  private count = 0;

  constructor(expected = 0) {
    [this.starts, this.terms, this.leads] = [expected + 1, expected, expected].map((length) => new Int32Array(length));
  }

  add(terms: ArrayLike<number>, lead = terms[0]): void {
    const first = this.starts[this.count];
    this.terms = withRoom(this.terms, first + terms.length);
    for (let i = 0; i < terms.length; i++) this.terms[first + i] = terms[i];
    (this.leads = withRoom(this.leads, this.count + 1))[this.count++] = lead;
    (this.starts = withRoom(this.starts, this.count + 1))[this.count] = first + terms.length;
  }

  finish(): Recipe {
    const { starts, terms, leads, count } = this;
    return {
      starts: starts.subarray(0, count + 1),
      terms: terms.subarray(0, starts[count]),
      leads: leads.subarray(0, count),
    };
  }
}

/** Its stored values, which say where a field has any, are those of its leads. */
const reader: Reader = {
  async read(selections, cells, work) {
    const results = [];
    for (const { variable, fields } of selections) {
      const { pool, leads } = variable as DerivedVariable;
      const samples = emptySamples(fields.length, cells.length);
      for (const [owner, places] of groupPlaces(fields.length, (place) => pool.owners[leads[fields[place]]])) {
        const own = {
          variable: pool.arrays[owner].variable,
          fields: take(fields, places).map((field) => pool.fields[leads[field]]),
        };
        const [{ values, isSingle, faults }] = await own.variable.reader.read([own], cells, work);
        places.forEach((place, index) => {
          samples.values.set(values.subarray(index * cells.length, (index + 1) * cells.length), place * cells.length);
          samples.isSingle[place] = isSingle[index];
        });
        for (const [index, fault] of faults) samples.faults.set(places[index], fault);
      }
      results.push(samples);
    }
    return results;
  },
};

/** The fields that a step makes, with their labels. Each is in the file and on the grid of its lead. */
export class DerivedVariable implements Variable, Recipe {
  readonly name!: string;
  readonly longName!: string;
  readonly units!: string;
  readonly nature!: Nature;
  readonly scale!: Quantity['scale'];
  readonly meaning!: Meaning;
  readonly starts!: Int32Array;
  readonly terms!: Int32Array;
  readonly leads!: Int32Array;
  readonly axes!: readonly Axis[];
  readonly wideAxes!: readonly Axis[];
  readonly timing!: Timing;
  readonly dataset: string;
  readonly count: number;
  readonly allFields: Int32Array;
  readonly hasOneHome: boolean;
  /** About how many stored fields one of its own takes. */
  readonly cost: number;
  readonly reader = reader;
  readonly aliases = [];
  readonly cautions = [];
  readonly dimensions = [];
  readonly attributes = {};
  readonly type = 'derived';

  constructor(
    readonly pool: Pool,
    recipe: Recipe,
    labelling: Pick<Variable, 'axes' | 'wideAxes' | 'timing'>,
  ) {
    const [{ quantity, variable }] = pool.arrays;
    Object.assign(this, quantityOf(quantity), recipe, labelling);
    this.dataset = variable.dataset;
    this.count = recipe.leads.length;
    this.allFields = sequence(this.count);
    this.hasOneHome = pool.arrays.length === 1 && variable.hasOneHome;
    const ofTerm = pool.arrays.reduce((most, { cost = 1 }) => Math.max(most, cost), 1);
    this.cost = Math.max(1, recipe.terms.length / this.count || 0) * ofTerm;
  }

  homeOf(field: number): number {
    const lead = this.leadOf(field);
    return lead.variable.homeOf(lead.field) * this.pool.arrays.length + this.pool.owners[this.leads[field]];
  }

  fileOf(field: number): string {
    const lead = this.leadOf(field);
    return lead.variable.fileOf(lead.field);
  }

  grid(field: number, work: Work): Promise<Grid> {
    const lead = this.leadOf(field);
    return lead.variable.grid(lead.field, work);
  }

  isGridRelative(field: number): boolean | undefined {
    const lead = this.leadOf(field);
    return lead.variable.isGridRelative(lead.field);
  }

  leadOf(field: number): Field {
    const { arrays, owners, fields } = this.pool;
    return { variable: arrays[owners[this.leads[field]]].variable, field: fields[this.leads[field]] };
  }
}

/** The stored field that a step's field is first made from. */
export function asStored(field: Field): Field {
  return field.variable instanceof DerivedVariable ? asStored(field.variable.leadOf(field.field)) : field;
}
