import { keep, sequence } from '../collections';
import type { Variable } from '../dataset/dataset';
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

/** Watches a pick's values go by, and warns of those that are likely not what the user takes them for. */
export class ValueChecks {
  /** For each quantity, the stations that have had no value so far. */
  private readonly emptyPoints = new Map<string, Int32Array>();

  constructor(
    private readonly options: PickOptions,
    private readonly work: Work,
  ) {}

  /** `stored` are the values of the array's variable at the placement's cells. */
  see({ variable, quantity }: PickedArray, placement: Placement, samples: Samples, stored: Samples): void {
    this.warnOfSentinels(variable, stored);
    if (quantity.nature === 'scalar' && !this.options.surface)
      this.noteEmptyStations(quantity.name, placement, samples);
  }

  finish(): void {
    const names = [...this.emptyPoints].filter(([, points]) => points.length > 0).map(([name]) => name);
    if (names.length === 0 || this.emptyPoints.size > FEW_VARIABLES) return;
    const { size } = new Set([...this.emptyPoints.values()].flatMap((points) => [...points]));
    const fault = `${listed(names, 4)}: the cells of ${counted(size, 'station')} have no value, as on the wrong side of a coast`;
    if (this.options.method === 'bilinear') this.work.warn(`${fault}; the weighted method leaves missing cells out.`);
    else this.work.warn(`${fault}; take the nearest cells that have one.`, { remedy: { surface: 'valid' } });
  }

  private warnOfSentinels({ name, nature, meaning: { sentinels } }: Variable, { values }: Samples): void {
    if (!sentinels || !methodOf(this.options).combines || nature === 'category') return;
    if (!values.some((value) => sentinels.includes(shortestSingle(value)))) return;
    this.work.warn(
      `${name} holds ${sentinels.join(' or ')} for "no data", and such values went into a mean; leave them out.`,
      {
        remedy: { missing: sentinels },
      },
    );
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
