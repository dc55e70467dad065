import { distinct, groupPlaces, memo, take } from '../collections';
import { placesByHome, type Selection, type Variable } from '../dataset/dataset';
import type { Samples } from '../dataset/samples';
import { InputError } from '../errors';
import type { Work } from '../io/work';
import type { PickOptions } from '../options/options';
import { combinable, type PickedArray } from './pickedArray';
import type { Placement } from './placement';
import type { Placer } from './placer';
import { Reads } from './reads';
import { ValueChecks } from './valueChecks';

/** Some of an array's fields. */
export interface Wanted {
  readonly array: PickedArray;
  readonly fields: Int32Array;
}

/** Wanted fields that have the stations on the same cells. */
interface Part {
  readonly fields: Int32Array;
  /** Where the fields are among the wanted ones. */
  readonly places: Int32Array;
  readonly placement: Placement;
}

export interface Evaluated extends Part {
  /** Its index among the wanted. */
  readonly wanted: number;
  readonly samples: Samples;
  /** With a row for each neighbour: their shares, laid out as the values are. */
  readonly weights?: Float64Array;
}

/** Gives arrays their values, a batch at a time. A field that fails is reported and left out, and the rest go on. */
export class Evaluator {
  private hasResult = false;
  /** Faults wait for the first result: where there is none at all, the first fault is the pick's own error. */
  private readonly waiting = new Set<InputError>();
  private hasLostWholes = false;
  private readonly checks: ValueChecks;

  constructor(
    private readonly options: PickOptions,
    private readonly placer: Placer,
    private readonly work: Work,
  ) {
    this.checks = new ValueChecks(options, work);
  }

  /** The results are in the order of the wanted. A survey has none. */
  async evaluate(batch: readonly Wanted[]): Promise<Evaluated[]> {
    const reads = new Reads(this.options.missing, this.work, (round) => this.inspect(round));
    const partsOf = await this.place(batch, reads);
    const planned: (() => Evaluated)[] = [];
    for (const [wanted, { array }] of batch.entries()) {
      for (const part of partsOf[wanted]) {
        try {
          const values = await array.atStations(part.fields, part.placement, reads);
          const selection = { variable: array.variable, fields: part.fields };
          const stored = this.options.neighbors ? reads.values(selection, part.placement.cells) : undefined;
          planned.push(() => ({ ...part, wanted, ...this.complete(array, part.placement, values(), stored?.()) }));
        } catch (error) {
          this.fail(error);
        }
      }
    }
    await reads.fetch();
    if (this.work.options.survey) return [];
    const results: Evaluated[] = [];
    for (const finish of planned) {
      if (this.work.isDue) await this.work.pause();
      results.push(finish());
    }
    this.inspect(reads);
    for (const placement of distinct(results.map((result) => result.placement))) await placement.complete();
    if (this.hasResult) {
      for (const fault of this.waiting) this.work.lack(fault);
      this.waiting.clear();
    }
    return results;
  }

  finish(): void {
    for (const fault of this.waiting) throw fault;
    if (this.hasLostWholes)
      this.work.lack(
        'Each value that needs a field which could not be read is left out, such as that field’s whole period.',
      );
    this.checks.finish();
  }

  /** Arrays that a step made of the same fields get the same parts, and so share their reads. */
  private async place(batch: readonly Wanted[], reads: Reads): Promise<Part[][]> {
    const placed = new Map<Variable, Map<Int32Array, Part[]>>();
    for (const { array, fields } of batch) {
      const own = memo(placed, array.variable, () => new Map<Int32Array, Part[]>());
      if (!own.has(fields)) own.set(fields, await this.byHome({ variable: array.variable, fields }));
    }
    if (this.options.surface === 'valid' && !this.work.options.survey) await this.moveToValues(placed, reads);
    return batch.map(({ array, fields }) => placed.get(array.variable)?.get(fields) ?? []);
  }

  private async byHome(selection: Selection): Promise<Part[]> {
    const parts: Part[] = [];
    for (const places of placesByHome(selection)) {
      if (this.work.isDue) await this.work.pause();
      const fields = take(selection.fields, places);
      try {
        parts.push({
          fields,
          places,
          placement: await this.placer.place({ variable: selection.variable, field: fields[0] }),
        });
      } catch (error) {
        this.fail(error);
      }
    }
    return parts;
  }

  /** Moves each field that lacks a value at one of its cells to the nearest cells that have one. */
  private async moveToValues(placed: Map<Variable, Map<Int32Array, Part[]>>, reads: Reads): Promise<void> {
    const lists = [...placed].flatMap(([variable, own]) =>
      [...own.values()].map((parts) => ({
        variable,
        parts,
        stored: parts.map(({ fields, placement }) => reads.values({ variable, fields }, placement.cells)),
      })),
    );
    await reads.fetch();
    for (const { variable, parts, stored } of lists) {
      for (const [index, { fields, places, placement }] of parts.splice(0).entries()) {
        const moved = await this.placer.placeOnValues({ variable, fields }, placement, stored[index]());
        for (const [outcome, own] of groupPlaces(fields.length, (place) => moved[place])) {
          if (outcome instanceof InputError) this.fail(outcome);
          else parts.push({ fields: take(fields, own), places: take(places, own), placement: outcome });
        }
      }
    }
  }

  private complete(
    array: PickedArray,
    placement: Placement,
    samples: Samples,
    stored?: Samples,
  ): Pick<Evaluated, 'samples' | 'weights'> {
    for (const fault of samples.faults.values()) this.fail(fault);
    if (samples.faults.size > 0 && (array.cost ?? 1) > 1) this.hasLostWholes = true;
    this.hasResult ||= samples.faults.size < samples.isSingle.length;
    this.checks.seeResult(array, placement, samples);
    if (!stored) return { samples };
    const { variable } = array;
    return { samples, weights: placement.shares(combinable(stored, variable), variable.nature) };
  }

  private inspect(reads: Reads): void {
    for (const read of reads.used()) {
      this.checks.seeRead(read, read.samples, read.isPicked);
      // A value that is made of many fields carries only one of their faults.
      if (read.isPicked) for (const fault of read.samples.faults.values()) this.fail(fault);
    }
  }

  private fail(error: unknown): void {
    if (!(error instanceof InputError)) throw error;
    this.waiting.add(error);
  }
}
