import { distinct, keep, memo, sequence } from '../collections';
import { findCode, findSuspect, type Code } from '../dataset/codes';
import type { Selection, Variable } from '../dataset/dataset';
import { possibleRange } from '../dataset/possible';
import { shortestSingle } from '../dataset/precision';
import type { Samples } from '../dataset/samples';
import { counted, listed, type Advice } from '../errors';
import type { Work } from '../io/work';
import type { PickOptions } from '../options/options';
import { methodOf } from './methods';
import type { PickedArray } from './pickedArray';
import type { Placement } from './placement';
import { STATUS } from './status';

/** Among many variables some are always empty, such as soil at sea, and that needs no warning. */
const FEW_VARIABLES = 8;
const MOST_SUSPECTS = 3;

/** A whole number of 32 bits has all its digits; any other code was a short decimal. */
const asWritten = (code: number): number => (code === (code | 0) ? code : shortestSingle(code));

/** Watches a pick's values go by, and warns of those that are likely not what the user takes them for. */
export class ValueChecks {
  /** For each quantity, the stations that have had no value so far. */
  private readonly emptyPoints = new Map<string, Int32Array>();
  private readonly seenCodes = new Map<string, Set<Code>>();
  private readonly withLosses = new Set<string>();
  private readonly suspects = new Map<string, number[]>();

  constructor(
    private readonly options: PickOptions,
    private readonly work: Work,
  ) {}

  /** `isPicked` is false for what only serves a correction, such as the terrain. */
  seeRead({ variable, fields }: Selection, samples: Samples, isPicked: boolean): void {
    const file = variable.fileOf(fields[0]);
    if (samples.loss && !this.withLosses.has(variable.name)) {
      this.withLosses.add(variable.name);
      this.work.warn(`${variable.name} in ${file} ${samples.loss}.`);
    }
    this.noteCodes(variable, samples);
    this.warnOfSuspects(variable, file, samples, isPicked);
  }

  seeResult({ quantity }: PickedArray, placement: Placement, samples: Samples): void {
    if (placement.met.opposites)
      this.work.warn('A direction is empty where a station’s cells have opposite ones, which have no mean.');
    if (quantity.nature === 'scalar' && !quantity.meaning.explainsGaps && !this.options.surface)
      this.noteEmptyStations(quantity.name, placement, samples);
  }

  finish(): void {
    this.sayCodes();
    // Their empty cells have another cause, which has been given.
    for (const name of this.emptyPoints.keys())
      if (this.withLosses.has(name) || this.seenCodes.get(name)?.size) this.emptyPoints.set(name, new Int32Array(0));
    const names = [...this.emptyPoints].filter(([, points]) => points.length > 0).map(([name]) => name);
    if (names.length === 0 || this.emptyPoints.size > FEW_VARIABLES) return;
    const { size } = new Set([...this.emptyPoints.values()].flatMap((points) => [...points]));
    const fault = `${listed(names, 4)}: the cells of ${counted(size, 'station')} have no value, as on the wrong side of a coast`;
    if (this.options.method === 'bilinear') this.work.warn(`${fault}; the weighted method leaves missing cells out.`);
    else this.work.warn(`${fault}; take the nearest cells that have one.`, { remedy: { surface: 'valid' } });
  }

  private noteCodes({ name, meaning: { codes } }: Variable, { values }: Samples): void {
    if (!codes) return;
    const seen = memo(this.seenCodes, name, () => new Set<Code>());
    for (const value of values) {
      const code = findCode(codes, value);
      if (code) seen.add(code);
    }
  }

  private warnOfSuspects(variable: Variable, file: string, { values }: Samples, isPicked: boolean): void {
    const {
      name,
      meaning: { codes = [] },
    } = variable;
    const said = memo(this.suspects, name, (): number[] => []);
    const isKnown = (value: number): boolean => said.includes(value) || findCode(codes, value) !== undefined;
    while (said.length < MOST_SUSPECTS) {
      const value = findSuspect(values, isKnown, possibleRange(variable));
      if (value === undefined) return;
      said.push(value);
      const shown = Math.abs(value) < 1e10 ? asWritten(value) : asWritten(value).toExponential();
      const doubt = `${name} in ${file} holds ${shown}, which often means "no data", but the file does not say so and it was taken as a number; if it is a code`;
      if (isPicked) this.work.warn(`${doubt}, leave it out.`, this.leavingOut(said.map(asWritten)));
      else this.work.warn(`${doubt}, declare it in the file as its missing_value.`);
    }
  }

  private sayCodes(): void {
    const { method } = this.options;
    const isCombined = methodOf(this.options).combines;
    const fate =
      method === 'bilinear'
        ? 'missing corners, and show where they are in the nearest cell'
        : isCombined
          ? 'left out of means and statistics, and show where no value is left'
          : 'shown as stored';
    for (const [name, seen] of this.seenCodes) {
      if (seen.size === 0) continue;
      const meanings = [...seen].map(({ value, meaning }) => `${value} means ${meaning}`);
      this.work.warn(
        `In ${name}, ${meanings.join(', and ')}. Such codes are ${fate}; they can be left empty instead.`,
        this.leavingOut([...seen].map(({ value }) => value)),
      );
    }
  }

  private leavingOut(values: number[]): Pick<Advice, 'remedy'> {
    return { remedy: { missing: distinct([...(this.options.missing ?? []), ...values]) } };
  }

  /** Only a station that is empty in every field is likely to be on the wrong side of a coast. */
  private noteEmptyStations(
    name: string,
    { rows: { status, perStation } }: Placement,
    { values, faults, statuses }: Samples,
  ): void {
    let points = this.emptyPoints.get(name);
    for (let start = 0; start < values.length && points?.length !== 0; start += status.length) {
      if (faults.has(start / status.length)) continue;
      const isEmpty = (point: number): boolean =>
        Number.isNaN(values[start + point * perStation]) &&
        !statuses?.[start + point * perStation] &&
        status[point * perStation] === STATUS.ok;
      points = keep(points ?? sequence(status.length / perStation), isEmpty);
    }
    if (points) this.emptyPoints.set(name, points);
  }
}
