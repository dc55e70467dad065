import { distinct, keep, memo, sequence } from '../collections';
import { findCode, findSuspect, type Code } from '../dataset/codes';
import type { Variable } from '../dataset/dataset';
import { possibleRange } from '../dataset/possible';
import { shortestSingle } from '../dataset/precision';
import type { Samples } from '../dataset/samples';
import { counted, listed } from '../errors';
import type { Work } from '../io/work';
import type { PickOptions } from '../options/options';
import { methodOf } from './methods';
import type { PickedArray } from './pickedArray';
import type { Placement } from './placement';
import { STATUS } from './status';

/** Among many variables some are always empty, such as soil at sea, and that needs no warning. */
const FEW_VARIABLES = 8;
const MOST_SUSPECTS = 3;

/** Watches a pick's values go by, and warns of those that are likely not what the user takes them for. */
export class ValueChecks {
  /** For each quantity, the stations that have had no value so far. */
  private readonly emptyPoints = new Map<string, Int32Array>();
  private readonly seenCodes = new Map<string, Set<Code>>();
  private readonly suspects = new Map<string, number[]>();

  constructor(
    private readonly options: PickOptions,
    private readonly work: Work,
  ) {}

  /** `stored` are the values of the array's variable at the placement's cells, from `field` on. */
  see(
    { variable, quantity }: PickedArray,
    field: number,
    placement: Placement,
    samples: Samples,
    stored: Samples,
  ): void {
    this.noteCodes(variable, stored);
    this.warnOfSuspects(variable, variable.fileOf(field), stored);
    if (quantity.nature === 'scalar' && !this.options.surface)
      this.noteEmptyStations(quantity.name, placement, samples);
  }

  finish(): void {
    this.sayCodes();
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

  private warnOfSuspects(variable: Variable, file: string, { values }: Samples): void {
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
      const shown = shortestSingle(value);
      this.work.warn(
        `${name} in ${file} holds ${shown}, which often means "no data", but the file does not say so and it was taken as a number; if it is a code, leave it out.`,
        { remedy: { missing: distinct([...(this.options.missing ?? []), ...said.map(shortestSingle)]) } },
      );
    }
  }

  private sayCodes(): void {
    const { method, stat } = this.options;
    const fate =
      methodOf(this.options).combines || stat
        ? `left out of every ${method === 'bilinear' ? 'interpolation' : 'mean'}, and shown only where no value is left`
        : 'shown as stored';
    for (const [name, seen] of this.seenCodes) {
      if (seen.size === 0) continue;
      const meanings = [...seen].map(({ value, meaning }) => `${value} means ${meaning}`);
      this.work.warn(
        `In ${name}, ${meanings.join(', and ')}. Such codes are ${fate}; they can be left empty instead.`,
        {
          remedy: { missing: distinct([...(this.options.missing ?? []), ...[...seen].map(({ value }) => value)]) },
        },
      );
    }
  }

  /** Only a station that is empty in every field is likely to be on the wrong side of a coast. */
  private noteEmptyStations(
    name: string,
    { rows: { status, perStation } }: Placement,
    { values, faults }: Samples,
  ): void {
    let points = this.emptyPoints.get(name);
    for (let start = 0; start < values.length && points?.length !== 0; start += status.length) {
      if (faults.has(start / status.length)) continue;
      const isEmpty = (point: number): boolean =>
        Number.isNaN(values[start + point * perStation]) && status[point * perStation] === STATUS.ok;
      points = keep(points ?? sequence(status.length / perStation), isEmpty);
    }
    if (points) this.emptyPoints.set(name, points);
  }
}
