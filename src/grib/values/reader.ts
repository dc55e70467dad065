import { keep, sequence, take } from '../../collections';
import type { Reader, Selection } from '../../dataset/dataset';
import { entriesOf, toLines, type Entries } from '../../dataset/join';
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

/** One call's fields in the order of their records. An index is a place in that order. */
class Reading {
  readonly samples: Samples[];
  /** The record at each index. */
  readonly wanted: Int32Array;
  /** The entry at each index, and each entry's selection and its place there. */
  private readonly order: Int32Array;
  private readonly entries: Entries;
  private readonly possible: Storage['possible'][];
  private done = 0;

  constructor(
    selections: readonly Selection[],
    readonly cells: Int32Array,
    readonly work: Work,
  ) {
    this.samples = selections.map(({ fields }) => emptySamples(fields.length, cells.length));
    this.possible = selections.map(({ variable }) => possibleRange(variable));
    this.entries = entriesOf(selections.map(({ fields }) => ({ fields: sequence(fields.length) })));
    const { owners, fields: places } = this.entries;
    const codes = new Float64Array(owners.length);
    for (let i = 0; i < codes.length; i++) {
      const { variable, fields } = selections[owners[i]];
      codes[i] = (variable as GribVariable).recordOf(fields[places[i]]);
    }
    const { order } = toLines([{ codes }], codes.length);
    this.order = order;
    this.wanted = new Int32Array(order.length);
    for (let i = 0; i < order.length; i++) this.wanted[i] = codes[order[i]];
  }

  ownerOf(index: number): number {
    return this.entries.owners[this.order[index]];
  }

  placeOf(index: number): number {
    return this.entries.fields[this.order[index]];
  }

  put(index: number, decoded: Decoded): void {
    const [samples, place] = [this.samples[this.ownerOf(index)], this.placeOf(index)];
    if ('fault' in decoded) return void samples.faults.set(place, new InputError(decoded.fault));
    samples.isSingle[place] = Number(decoded.isSingle);
    // A lone field's values, which may be millions, are taken as they are.
    if (samples.isSingle.length === 1) this.samples[this.ownerOf(index)] = { ...samples, values: decoded.values };
    else samples.values.set(decoded.values, place * decoded.values.length);
  }

  /** Decodes the fields at some indices. For the progress, they are all that is left of `count`. */
  async decode(indices: number[], storages: Storage[], count: number): Promise<void> {
    const { work, cells, wanted } = this;
    const tasks = storages.map((storage, task): DecodeTask => ({
      storage: { ...storage, possible: this.possible[this.ownerOf(indices[task])] },
      cells,
    }));
    const results = await work.share(
      'decode',
      tasks,
      tasks.length > 1 ? decodingCost(tasks[0].storage) * tasks.length : 0,
      (task) => decodeField(task, work.options.decoded),
      (fraction) => work.advance((this.done + fraction * count) / wanted.length),
    );
    results.forEach((decoded, task) => {
      this.put(indices[task], decoded);
      if ('caution' in decoded && decoded.caution) work.warn(`${storages[task].place} ${decoded.caution}`);
    });
    this.done += count;
    await work.advance(this.done / wanted.length);
  }
}

/** Reads the fields of one set of GRIB files, in the order of the files. */
export class GribReader implements Reader {
  constructor(private readonly records: Records) {}

  async read(selections: readonly Selection[], cells: Int32Array, work: Work): Promise<Samples[]> {
    const reading = new Reading(selections, cells, work);
    const { listed, columns } = this.records;
    const isRemote = (index: number): boolean => listed.has(columns.source[reading.wanted[index]]);
    const all = sequence(reading.wanted.length);
    const remote = listed.size > 0 ? keep(all, isRemote) : undefined;
    if (remote?.length) await this.readRemote(reading, remote);
    if (!work.options.survey) await this.readLocal(reading, remote ? keep(all, (index) => !isRemote(index)) : all);
    return reading.samples;
  }

  private async readLocal(reading: Reading, indices: Int32Array): Promise<void> {
    const { records } = this;
    const wanted = take(reading.wanted, indices);
    const small = new SmallFields(records, wanted, reading.cells);
    for (let start = 0; start < wanted.length; start += TASKS_AT_A_TIME) {
      const end = Math.min(wanted.length, start + TASKS_AT_A_TIME);
      const left: number[] = [];
      for (let i = start; i < end; i++) {
        const index = indices[i];
        if (!small.decode(i, reading.samples[reading.ownerOf(index)], reading.placeOf(index))) left.push(index);
      }
      const storages = left.map((index) => records.storageOf(reading.wanted[index]));
      await reading.decode(left, storages, end - start);
    }
  }

  private async readRemote(reading: Reading, indices: Int32Array): Promise<void> {
    const { work } = reading;
    const listed = [...indices].flatMap((index) => this.records.remoteOf(reading.wanted[index]) ?? []);
    const [{ reader }, fields] = [listed[0].file, listed.map(({ field }) => field)];
    if (work.options.survey) return reader.survey(fields, work.options.survey);
    const shared = new SharedMessages();
    await reader.read(fields, work, (arrivals) => {
      const [own, storages]: [number[], Storage[]] = [[], []];
      for (const { place, storage } of arrivals) {
        if (storage instanceof InputError) reading.put(indices[place], { fault: storage.message });
        else {
          own.push(indices[place]);
          storages.push(storage);
        }
      }
      if (storages.length > 1 && work.options.helpers?.hasThreads) shared.take(storages);
      return reading.decode(own, storages, arrivals.length);
    });
  }
}
