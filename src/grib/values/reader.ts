import { keep, sequence, take } from '../../collections';
import type { Reader, Selection } from '../../dataset/dataset';
import { entriesOf, toLines } from '../../dataset/join';
import { possibleRange } from '../../dataset/possible';
import { emptySamples, type Samples } from '../../dataset/samples';
import { InputError } from '../../errors';
import type { Work } from '../../io/work';
import type { Records } from '../scan/records';
import type { GribVariable } from '../variables/variable';
import { decodeField, decodingCost, type Decoded, type DecodeTask } from './decode';
import { SharedMessages } from './sharedMessages';
import { SmallFields } from './smallFields';
import type { Storage } from './storage';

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

    const { records } = this;
    const possible = selections.map(({ variable }) => possibleRange(variable));
    const put = (index: number, decoded: Decoded): void => {
      const entry = order[index];
      samples[owners[entry]] = withField(samples[owners[entry]], places[entry], decoded);
    };
    /** `indices` are places in `wanted`, and the progress goes from `from` to `to`. */
    const decode = async (indices: number[], storages: Storage[], from: number, to: number): Promise<void> => {
      const tasks = storages.map((storage, task): DecodeTask => ({
        storage: { ...storage, possible: possible[owners[order[indices[task]]]] },
        cells,
      }));
      const results = await work.share(
        'decode',
        tasks,
        tasks.length > 1 ? decodingCost(tasks[0].storage) * tasks.length : 0,
        (task) => decodeField(task, work.options.decoded),
        (fraction) => work.advance((from + fraction * (to - from)) / wanted.length),
      );
      results.forEach((decoded, task) => {
        put(indices[task], decoded);
        if ('caution' in decoded && decoded.caution) work.warn(`${storages[task].place} ${decoded.caution}`);
      });
      await work.advance(to / wanted.length);
    };
    const isRemote = (index: number): boolean => records.listed.has(records.columns.source[wanted[index]]);
    const remote = records.listed.size > 0 ? keep(sequence(wanted.length), isRemote) : undefined;
    if (remote?.length) await this.readRemote(take(wanted, remote), remote, work, put, decode);
    if (work.options.survey || remote?.length === wanted.length) return samples;

    const small = new SmallFields(records, wanted, cells);
    for (let start = 0; start < wanted.length; start += TASKS_AT_A_TIME) {
      const end = Math.min(wanted.length, start + TASKS_AT_A_TIME);
      const left: number[] = [];
      for (let i = start; i < end; i++)
        if (!(remote && isRemote(i)) && !small.decode(i, samples[owners[order[i]]], places[order[i]])) left.push(i);
      await decode(
        left,
        left.map((i) => records.storageOf(wanted[i])),
        start,
        end,
      );
    }
    return samples;
  }

  private async readRemote(
    wanted: Int32Array,
    indices: Int32Array,
    work: Work,
    put: (index: number, decoded: Decoded) => void,
    decode: (indices: number[], storages: Storage[], from: number, to: number) => Promise<void>,
  ): Promise<void> {
    const listed = [...wanted].flatMap((record) => this.records.remoteOf(record) ?? []);
    const [{ reader }, fields] = [listed[0].file, listed.map(({ field }) => field)];
    if (work.options.survey) return reader.survey(fields, work.options.survey);
    const shared = new SharedMessages();
    let done = 0;
    await reader.read(fields, work, (arrivals) => {
      const [own, storages]: [number[], Storage[]] = [[], []];
      for (const { place, storage } of arrivals) {
        if (storage instanceof InputError) put(indices[place], { fault: storage.message });
        else {
          own.push(indices[place]);
          storages.push(storage);
        }
      }
      if (storages.length > 1 && work.options.helpers?.hasThreads) shared.take(storages);
      return decode(own, storages, done, (done += arrivals.length));
    });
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
