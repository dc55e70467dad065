/** Turns the fields that a step has planned into arrays. */
import { groupPlaces, memo, numbersAt } from '../../collections';
import type { Axis } from '../../dataset/axis';
import type { Variable } from '../../dataset/dataset';
import type { LabelInfo } from '../../dataset/labels';
import type { Quantity } from '../../dataset/quantity';
import type { Work } from '../../io/work';
import { derivedArray, type Combiner } from '../../pick/derived';
import { DerivedVariable, type Pool } from '../../pick/derivedVariable';
import type { PickedArray } from '../../pick/pickedArray';
import { byCells } from './byCells';
import { labellingOf, schemeOf } from './labels';

/** What a combiner knows of the terms: a field's are those from `starts[field]` on. */
export interface TermNotes {
  readonly variable: DerivedVariable;
  readonly starts: Int32Array;
  readonly roles: Uint8Array;
  readonly numbers: Float64Array;
  /** For each field. */
  readonly targets: Float64Array;
}

export interface Making {
  readonly quantity: Quantity;
  combinerFor(notes: TermNotes): Combiner;
  /** The label that the targets get, in place of the leads' levels. */
  readonly label?: LabelInfo;
  /** As `byCells` takes it. */
  readonly isMeanWind?: boolean;
}

/** Fields as lists of terms, each term with a role and a number that mean something to the combiner. */
export class Planned {
  private readonly starts = [0];
  private readonly terms: number[] = [];
  private readonly roles: number[] = [];
  private readonly numbers: number[] = [];
  private readonly leads: number[] = [];
  private readonly targets: number[] = [];

  term(entry: number, role: number, number: number): void {
    this.terms.push(entry);
    this.roles.push(role);
    this.numbers.push(number);
  }

  /** Ends a field, which has the labels of its lead. */
  field(lead: number, target = NaN): void {
    this.starts.push(this.terms.length);
    this.leads.push(lead);
    this.targets.push(target);
  }

  toArrays(given: Pool, making: Making, work: Work): PickedArray[] {
    const { quantity, label } = making;
    // A derived variable is named after the first array of its pool.
    const pool = { ...given, arrays: given.arrays.map((own, index) => (index ? own : { ...own, quantity })) };
    const schemes = new Map<Variable, string>();
    const schemeAt = (field: number): string => {
      const { variable } = pool.arrays[pool.owners[this.leads[field]]];
      return schemes.get(variable) ?? memo(schemes, variable, () => schemeOf(variable));
    };
    return [...groupPlaces(this.leads.length, schemeAt).values()].map((fields) => {
      const starts = new Int32Array(fields.length + 1);
      const places: number[] = [];
      fields.forEach((field, index) => {
        for (let i = this.starts[field]; i < this.starts[field + 1]; i++) places.push(i);
        starts[index + 1] = places.length;
      });
      const order = Int32Array.from(places);
      const leads = fields.map((field) => this.leads[field]);
      const targets = numbersAt(fields, (field) => this.targets[field]);
      const level: Axis | undefined = label && { ...label, codes: targets, stride: 1 };
      const recipe = { starts, leads, terms: order.map((i) => this.terms[i]) };
      const variable = new DerivedVariable(pool, recipe, labellingOf(pool, leads, level));
      const roles = new Uint8Array(order.map((i) => this.roles[i]));
      const numbers = numbersAt(order, (i) => this.numbers[i]);
      const array = derivedArray(
        variable,
        quantity,
        making.combinerFor({ variable, starts, roles, numbers, targets }),
        work,
      );
      return byCells(array, making.isMeanWind);
    });
  }
}
