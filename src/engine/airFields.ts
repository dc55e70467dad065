/** Finds the fields that go with some temperatures in a sounding, in any of the files, and reads them at the stations. */
import { distinct, groupBy, inParts, keep, sequence } from '../collections';
import { withoutCodes } from '../dataset/codes';
import type { Field, Variable } from '../dataset/dataset';
import { HUMIDITIES, type Humidity } from '../dataset/humidity';
import type { State } from '../dataset/quantity';
import { parseUnits } from '../dataset/udunits';
import { inBaseUnits, KNOT } from '../dataset/units';
import { withoutIfFaulty } from '../errors';
import { Evaluator } from '../pick/evaluate';
import { storedArray, type PickedArray } from '../pick/pickedArray';
import { Placer } from '../pick/placer';
import { SCREEN_METRES } from '../steps/humidity/plan';
import type { StepContext } from '../steps/step';
import { Inputs, NONE } from '../steps/vertical/inputs';
import { levelsOf } from '../steps/vertical/levels';
import { correctWinds } from '../steps/wind';

const MAST_METRES = 10;
/** These have the components of a wind, but are not the wind. */
const OTHER_WINDS = /gust|storm|neutral|shear|maximum|geostrophic/i;

export interface Moisture {
  kind: Humidity;
  entry: number;
}

/** The correction gives four arrays for each pair: east, north, speed and direction. */
async function turned(x: PickedArray, context: StepContext): Promise<PickedArray[][]> {
  try {
    const made = await correctWinds([x], { ...context, options: { ...context.options, wind: true } });
    return inParts(made.length, 4, (start) => made.slice(start, start + 2));
  } catch (error) {
    // The correction has said which component is missing, and the sounding does without.
    return withoutIfFaulty(error) ?? [];
  }
}

/** Each method that takes entries gives one answer for each. Values are there after `read`. */
export class AirFields {
  readonly inputs: Inputs;
  private readonly wanted = new Set<number>();
  private readonly values = new Map<number, Float64Array>();

  constructor(private readonly context: StepContext) {
    this.inputs = new Inputs(context);
  }

  add(fields: readonly Field[]): Int32Array {
    const entries = new Int32Array(fields.length);
    for (const [variable, places] of groupBy(fields.keys(), (place) => fields[place].variable)) {
      const own = Int32Array.from(places, (place) => fields[place].field);
      this.inputs.add([storedArray({ variable, fields: own })]).forEach((entry, i) => (entries[places[i]] = entry));
    }
    return this.want(entries);
  }

  want(entries: Int32Array): Int32Array {
    for (const entry of entries) if (entry !== NONE) this.wanted.add(entry);
    return entries;
  }

  /** On the leads' own levels of a family, or with no family near the ground. */
  async state(leads: Int32Array, state: State, family?: string): Promise<Int32Array> {
    const { inputs } = this;
    if (family) return this.want(await inputs.match(leads, inputs.all(state, family), 0));
    const atScreen = keep(inputs.all(state, 'height'), (entry) => inputs.levelOf(entry) <= SCREEN_METRES);
    return this.want(await inputs.match(leads, atScreen));
  }

  /** The most direct that the files have. */
  async moisture(leads: Int32Array, family?: string): Promise<(Moisture | undefined)[]> {
    const found = Array.from(leads, (): Moisture | undefined => undefined);
    for (const kind of HUMIDITIES) {
      const left = keep(sequence(leads.length), (place) => !found[place]);
      const entries = await this.state(
        left.map((place) => leads[place]),
        kind,
        family,
      );
      entries.forEach((entry, i) => entry !== NONE && (found[left[i]] = { kind, entry }));
    }
    return found;
  }

  /** The east and north components, turned as a pick's wind correction turns them. */
  async winds(leads: Int32Array, family?: string): Promise<([east: number, north: number] | undefined)[]> {
    const { inputs, context } = this;
    const centred = new Map<Variable, Variable>();
    for (const variable of context.datasets.flatMap(({ variables }) => variables)) {
      if (variable.refusal || variable.meaning.wind?.axis !== 'x' || OTHER_WINDS.test(variable.longName)) continue;
      if (levelsOf(variable)?.family === (family ?? 'height'))
        centred.set(variable.unstaggered?.() ?? variable, variable);
    }
    const all = inputs.add(
      [...centred.keys()].map((variable) => storedArray({ variable, fields: sequence(variable.count) })),
    );
    const found = await (family
      ? inputs.match(leads, all, 0)
      : inputs.match(
          leads,
          keep(all, (entry) => inputs.levelOf(entry) === MAST_METRES),
        ));

    const pairs = new Map<number, [number, number]>();
    const matched = distinct(found.filter((entry) => entry !== NONE).sort());
    for (const [own, entries] of groupBy(matched, (entry) => inputs.variableOf(entry))) {
      const fields = Int32Array.from(entries, (entry) => inputs.fieldOf(entry));
      const stored = storedArray({ variable: centred.get(own) ?? own, fields });
      for (const [east, north] of await turned(stored, context)) {
        const [easts, norths] = [east, north].map((array) => this.want(inputs.add([array])));
        east.fields.forEach((field, i) => pairs.set(entries[fields.indexOf(field)], [easts[i], norths[i]]));
      }
    }
    return Array.from(found, (entry) => pairs.get(entry));
  }

  /** All in one batch. A field that fails is reported, and has no values. */
  async read(): Promise<void> {
    const { inputs } = this;
    const { options, stations, companions, work } = this.context;
    const groups = [...groupBy(this.wanted, (entry) => inputs.arrayOf(entry))];
    for (const [, entries] of groups) entries.sort((a, b) => inputs.fieldOf(a) - inputs.fieldOf(b));
    const evaluator = new Evaluator(options, new Placer(stations, options, companions, work), work);
    const batch = groups.map(([array, entries]) => ({
      array,
      fields: Int32Array.from(entries, (entry) => inputs.fieldOf(entry)),
    }));
    for (const { wanted, places, placement, samples } of await evaluator.evaluate(batch)) {
      const [array, entries] = groups[wanted];
      const values = withoutCodes(samples.values, array.quantity.meaning.codes);
      const { status, perStation } = placement.rows;
      places.forEach((place, index) => {
        const at = (_: unknown, point: number): number => values[index * status.length + point * perStation];
        if (!samples.faults.has(index))
          this.values.set(entries[place], Float64Array.from({ length: stations.count }, at));
      });
    }
    evaluator.finish();
  }

  stored(entry: number, point: number): number {
    return this.values.get(entry)?.[point] ?? NaN;
  }

  /** In metres, hPa, kelvins or as a share. */
  value(entry: number, point: number): number {
    if (entry === NONE) return NaN;
    const offset = parseUnits(this.inputs.arrayOf(entry).quantity.units)?.offset ?? 0;
    return this.stored(entry, point) * this.inputs.factorOf(entry) + offset;
  }

  knots(entry: number, point: number): number {
    return (
      (this.stored(entry, point) * (inBaseUnits(this.inputs.arrayOf(entry).quantity.units, 'm s-1') ?? NaN)) / KNOT
    );
  }
}
