import { readField, readFields, type Field, type Samples } from '../dataset/dataset';
import { shortestSingle } from '../dataset/precision';
import type { InputError } from '../errors';
import type { Work } from '../io/work';
import { methodOf } from './methods';
import type { PickOptions } from './options';

/** Reads fields, and knows the values that stand for "no data" though their file does not say so. */
export class ValueReader {
  private readonly averages: boolean;

  constructor(
    private readonly options: PickOptions,
    private readonly work: Work,
  ) {
    this.averages = methodOf(options).combines;
  }

  read(fields: Field[], cells: Int32Array): Promise<Map<Field, Samples | InputError>> {
    return readFields(fields, cells, this.work);
  }

  readOne(field: Field, cells: Int32Array): Promise<Samples> {
    return readField(field, cells, this.work);
  }

  warnOfSentinels({ variable }: Field, values: Float64Array): void {
    const { sentinels } = variable.meaning;
    if (!sentinels || !this.averages || variable.nature === 'category') return;
    if (!values.some((value) => sentinels.includes(shortestSingle(value)))) return;
    const text = `${variable.name} holds ${sentinels.join(' or ')} for "no data", and such values went into a mean; leave them out with --missing=${sentinels.join(',')}.`;
    this.work.warn(text, { sentinels });
  }

  /** The values of an output's input. Missing values are the quantity's: a 0 in the terrain that corrects it stays a 0. */
  asInput(field: Field, index: number, samples: Samples): Float64Array {
    return index === 0 || field.variable.meaning.wind ? this.withoutMissing(samples) : samples.values;
  }

  /** A value is matched as the result would show it, which is how the user has seen it. */
  withoutMissing({ values, precision }: Samples): Float64Array {
    const { missing = [] } = this.options;
    if (missing.length === 0) return values;
    const singles = precision === 'single' ? missing.map(Math.fround) : [];
    return values.map((value) => (missing.includes(value) || singles.includes(Math.fround(value)) ? NaN : value));
  }
}
