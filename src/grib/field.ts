import type { Field, FieldReader, Samples, Variable } from '../dataset/dataset';
import type { Labels } from '../dataset/labels';
import { InputError } from '../errors';
import type { Grid } from '../grids/grid';
import type { Work } from '../io/work';
import { decodeField, decodingCost, type Decoded, type DecodeTask } from './decode';
import { inventoryLine } from './inventory';
import type { Labeller } from './labels';
import type { NamedRecord } from './naming';

export type GridFinder = (record: NamedRecord, work: Work) => Promise<Grid>;

const reader: FieldReader = {
  async read(fields, cells, work) {
    const tasks = (fields as GribField[]).map(({ record }): DecodeTask => ({ storage: record.storage, cells }));
    let done = 0;
    const decodeHere = async (task: DecodeTask): Promise<Decoded> => {
      await work.advance(done++ / tasks.length);
      return decodeField(task, work.options.decoded);
    };
    const { helpers } = work.options;
    const results: Decoded[] = [];
    if (helpers && tasks.length > 1)
      results.push(...(await helpers.map(tasks, decodingCost(tasks[0].storage) * tasks.length, decodeHere)));
    else for (const task of tasks) results.push(await decodeHere(task));

    return results.map((decoded, index): Samples | InputError => {
      if ('fault' in decoded) return new InputError(decoded.fault);
      if (decoded.caution) work.warn(`${tasks[index].storage.place} ${decoded.caution}`);
      return decoded;
    });
  },
};

/** Labels and the inventory line are made on demand, since a pick from an archive holds very many of these. */
export class GribField implements Field {
  readonly reader = reader;

  constructor(
    readonly variable: Variable,
    readonly record: NamedRecord,
    private readonly labeller: Labeller,
    private readonly findGrid: GridFinder,
  ) {}

  get file(): string {
    return this.record.storage.source.name;
  }

  get labels(): Labels {
    return this.labeller.labels(this.record);
  }

  get wideLabels(): Labels {
    return this.labeller.narrow(this.labels);
  }

  get inventory(): string {
    return inventoryLine(this.record, this.record.parameter.abbreviation, this.record.level?.text ?? '');
  }

  get isGridRelative(): boolean {
    return this.record.grid.isGridRelative ?? false;
  }

  grid(work: Work): Promise<Grid> {
    return this.findGrid(this.record, work);
  }
}
