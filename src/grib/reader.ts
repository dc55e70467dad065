import { sequence } from '../collections';
import type { Reader, Selection } from '../dataset/dataset';
import { entriesOf, toLines } from '../dataset/join';
import { possibleRange } from '../dataset/possible';
import { emptySamples, type Samples } from '../dataset/samples';
import { InputError } from '../errors';
import type { Work } from '../io/work';
import { decodeField, decodingCost, type Decoded, type DecodeTask } from './decode';
import type { Records } from './records';
import { SmallFields } from './smallFields';
import type { GribVariable } from './variable';

/** How many fields are described to the threads at once. */
const TASKS_AT_A_TIME = 2048;

/** Reads the fields of one set of GRIB files, in the order of the files. */
export class GribReader implements Reader {
  constructor(private readonly records: Records) {}

  async read(selections: readonly Selection[], cells: Int32Array, work: Work): Promise<Samples[]> {
    const samples = selections.map(({ fields }) => emptySamples(fields.length, cells.length));
    const { owners, fields: places } = entriesOf(selections.map(({ fields }) => ({ fields: sequence(fields.length) })));
    const codes = new Float64Array(owners.length);
    for (let i = 0; i < codes.length; i++) {
      const { variable, fields } = selections[owners[i]];
      codes[i] = (variable as GribVariable).recordOf(fields[places[i]]);
    }
    const { order } = toLines([{ codes }], codes.length);
    const wanted = new Int32Array(order.length);
    for (let i = 0; i < wanted.length; i++) wanted[i] = codes[order[i]];

    if (work.options.survey) return samples;
    const possible = selections.map(({ variable }) => possibleRange(variable));
    const small = new SmallFields(this.records, wanted, cells);
    for (let start = 0; start < wanted.length; start += TASKS_AT_A_TIME) {
      const end = Math.min(wanted.length, start + TASKS_AT_A_TIME);
      const left: number[] = [];
      for (let i = start; i < end; i++) if (!small.decode(i, samples[owners[order[i]]], places[order[i]])) left.push(i);
      const tasks = left.map((i): DecodeTask => ({
        storage: { ...this.records.storageOf(wanted[i]), possible: possible[owners[order[i]]] },
        cells,
      }));
      const results = await work.share(
        'decode',
        tasks,
        tasks.length > 1 ? decodingCost(tasks[0].storage) * tasks.length : 0,
        (task) => decodeField(task, work.options.decoded),
        (fraction) => work.advance((start + fraction * (end - start)) / wanted.length),
      );
      results.forEach((decoded, task) => {
        const entry = order[left[task]];
        samples[owners[entry]] = withField(samples[owners[entry]], places[entry], decoded);
        if ('caution' in decoded && decoded.caution) work.warn(`${tasks[task].storage.place} ${decoded.caution}`);
      });
      await work.advance(end / wanted.length);
    }
    return samples;
  }
}

/** A lone field's values, which may be millions, are taken as they are. */
function withField(samples: Samples, place: number, decoded: Decoded): Samples {
  if ('fault' in decoded) samples.faults.set(place, new InputError(decoded.fault));
  else {
    samples.isSingle[place] = Number(decoded.isSingle);
    if (samples.isSingle.length === 1) return { ...samples, values: decoded.values };
    samples.values.set(decoded.values, place * decoded.values.length);
  }
  return samples;
}
