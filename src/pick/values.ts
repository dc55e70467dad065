import { readFields, type Field, type Samples, type Variable } from '../dataset/dataset';
import { shortestSingle } from '../dataset/precision';
import type { InputError } from '../errors';
import type { Work } from '../io/work';
import { methodOf } from './methods';
import type { PickOptions } from './options';

/** Reads fields, with the user's own missing values applied to the chosen ones: a 0 in a mask or a terrain stays a 0. */
export class ValueReader {
  private readonly averages: boolean;
  private readonly chosen: Set<Variable>;

  constructor(
    private readonly options: PickOptions,
    fields: Field[],
    private readonly work: Work,
  ) {
    this.chosen = new Set(fields.map(({ variable }) => variable));
    this.averages = methodOf(options).combines;
  }

  async read(fields: Field[], cells: Int32Array): Promise<Map<Field, Samples | InputError>> {
    const results = await readFields(fields, cells, this.work);
    for (const [{ variable }, samples] of results) {
      if (!(samples instanceof Error) && (this.chosen.has(variable) || variable.meaning.wind)) this.blank(samples);
    }
    return results;
  }

  async readOne(field: Field, cells: Int32Array): Promise<Samples> {
    const [samples] = (await this.read([field], cells)).values();
    if (samples instanceof Error) throw samples;
    return samples;
  }

  warnOfSentinels({ variable }: Field, { values }: Samples): void {
    const { sentinels } = variable.meaning;
    if (!sentinels || !this.averages || variable.nature === 'category') return;
    if (!values.some((value) => sentinels.includes(shortestSingle(value)))) return;
    const text = `${variable.name} holds ${sentinels.join(' or ')} for "no data", and such values went into a mean; leave them out with --missing=${sentinels.join(',')}.`;
    this.work.warn(text, { sentinels });
  }

  /** A value is matched as the result would show it, which is how the user has seen it. */
  private blank({ values, precision }: Samples): void {
    for (const missing of this.options.missing ?? []) {
      const single = precision === 'single' ? Math.fround(missing) : NaN;
      for (let i = 0; i < values.length; i++)
        if (values[i] === missing || Math.fround(values[i]) === single) values[i] = NaN;
    }
  }
}
