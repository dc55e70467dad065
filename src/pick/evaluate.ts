import { groupBy } from '../collections';
import type { Field, Samples } from '../dataset/dataset';
import { shortestSingle, withoutNoise, type Precision } from '../dataset/precision';
import { counted, InputError, listed } from '../errors';
import type { Work } from '../io/work';
import { STATUS } from '../table/result';
import type { Entry } from './arrange';
import { methodOf } from './methods';
import type { PickOptions } from './options';
import type { Output } from './output';
import type { Placement } from './placement';
import type { Placer } from './placer';
import type { ValueReader } from './values';

/** Among many variables some are always empty, such as soil at sea, and that needs no warning. */
const FEW_VARIABLES = 8;

/** An entry whose cells are known. */
export interface Placed {
  entry: Entry;
  placement: Placement;
  inputs: Field[];
}

export interface Evaluated extends Placed {
  values: Float64Array;
  /** With `--neighbors`. */
  weights?: Float64Array;
}

/** In place. A stored double is shown whole; arithmetic on one is not good to its last digit. */
function round(values: Float64Array, precision: Precision, isComputed: boolean): void {
  if (precision === 'single') for (let i = 0; i < values.length; i++) values[i] = shortestSingle(values[i]);
  else if (isComputed) for (let i = 0; i < values.length; i++) values[i] = withoutNoise(values[i]);
}

/** Turns entries into values. One that fails is reported and left out, and the rest go on. */
export class Evaluator {
  private firstFault?: InputError;
  private hasResult = false;
  /** Faults wait for the first result: where there is none at all, the first fault is the pick's own error. */
  private readonly waiting: InputError[] = [];
  /** For each quantity, the stations that have had no value so far. */
  private readonly emptyPoints = new Map<string, number[]>();

  constructor(
    private readonly options: PickOptions,
    private readonly placer: Placer,
    private readonly reader: ValueReader,
    private readonly work: Work,
  ) {}

  async place(entry: Entry, placement?: Placement): Promise<Placed | undefined> {
    const { output } = entry;
    try {
      const at = placement ?? (await this.placer.place(output.field));
      return { entry, placement: at, inputs: [output.field, ...((await output.others?.(at)) ?? [])] };
    } catch (error) {
      return this.fail(error);
    }
  }

  /** Reads the batch's fields together, a placement at a time. */
  async evaluate(batch: Placed[]): Promise<Map<Entry, Evaluated>> {
    const results = new Map<Entry, Evaluated>();
    for (const [placement, own] of groupBy(batch, (placed) => placed.placement)) {
      const samples = await this.reader.read(
        own.flatMap(({ inputs }) => inputs),
        placement.cells,
      );
      for (const placed of own) {
        await this.work.pause();
        const result = await this.evaluateOne(placed, samples, true).catch((error: unknown) => this.fail(error));
        if (result) results.set(placed.entry, result);
      }
    }
    this.hasResult ||= results.size > 0;
    if (this.hasResult) for (const { message } of this.waiting.splice(0)) this.work.lack(message);
    return results;
  }

  finish(): void {
    if (!this.hasResult && this.firstFault) throw this.firstFault;
    const names = [...this.emptyPoints].filter(([, points]) => points.length > 0).map(([name]) => name);
    if (names.length === 0 || this.emptyPoints.size > FEW_VARIABLES) return;
    const count = new Set([...this.emptyPoints.values()].flat()).size;
    const remedy =
      this.options.method === 'bilinear'
        ? 'the weighted method leaves missing cells out'
        : 'take the nearest cells that have one with --surface valid';
    this.work.warn(
      `${listed(names, 4)}: the cells of ${counted(count, 'station')} have no value, as on the wrong side of a coast; ${remedy}.`,
      { suggestsValid: this.options.method !== 'bilinear' },
    );
  }

  private async evaluateOne(
    placed: Placed,
    read: Map<Field, Samples | InputError>,
    mayMove: boolean,
  ): Promise<Evaluated | undefined> {
    const { entry, placement } = placed;
    const { output } = entry;
    const samples = placed.inputs.map((field) => {
      const own = read.get(field) ?? new InputError(`${field.file} gave no values for ${field.variable.name}.`);
      if (own instanceof InputError) throw own;
      return own;
    });
    const inputs = samples.map((own, index) => this.reader.asInput(placed.inputs[index], index, own));
    if (mayMove && this.options.surface === 'valid' && inputs[0].some(Number.isNaN)) {
      const moved = await this.place(entry, await this.placer.placeOnValues(output.field, placement));
      return moved && this.evaluateOne(moved, await this.reader.read(moved.inputs, moved.placement.cells), false);
    }

    this.reader.warnOfSentinels(output.field, inputs[0]);
    const values =
      output.compute?.(inputs, placement, placed.inputs) ?? placement.reduce(inputs[0], output.quantity.nature);
    this.noteEmptyStations(output, values, placement);
    const { precision } = samples[0];
    round(
      values,
      precision,
      output.compute !== undefined || (methodOf(this.options).combines && !this.options.neighbors),
    );
    if (output.convert) {
      for (let i = 0; i < values.length; i++) values[i] = withoutCancellation(output.convert(values[i]), values[i]);
      round(values, precision, true);
    }
    return {
      ...placed,
      values,
      weights: this.options.neighbors ? placement.shares(inputs[0], output.field.variable.nature) : undefined,
    };
  }

  private noteEmptyStations({ quantity }: Output, values: Float64Array, { rows }: Placement): void {
    if (quantity.nature !== 'scalar' || this.options.surface) return;
    const isEmpty = (row: number): boolean => Number.isNaN(values[row]) && rows.status[row] === STATUS.ok;
    // Only a station that is empty in every field is likely to be on the wrong side of a coast.
    const before = this.emptyPoints.get(quantity.name);
    const candidates =
      before ?? (values.some((_, row) => isEmpty(row)) ? [...Array(values.length / rows.perStation).keys()] : []);
    this.emptyPoints.set(
      quantity.name,
      candidates.filter((point) => isEmpty(point * rows.perStation)),
    );
  }

  private fail(error: unknown): undefined {
    if (!(error instanceof InputError)) throw error;
    this.firstFault ??= error;
    this.waiting.push(error);
    return undefined;
  }
}

/** Taking 273.15 from a temperature leaves noise in digits that were beyond the original's fifteenth. */
function withoutCancellation(converted: number, original: number): number {
  return Math.abs(original) > 10 && Math.abs(converted) < 1000 ? Math.round(converted * 1e11) / 1e11 : converted;
}
