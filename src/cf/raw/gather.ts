import { groupBy, memo, product, toGroups, type Groups } from '../../collections';
import { span } from '../../dataset/array';
import type { Samples } from '../../dataset/samples';
import { InputError } from '../../errors';
import type { Survey } from '../../io/traffic';
import type { Work } from '../../io/work';
import { checkLimit, LIMITS } from '../../limits';
import { type Chunk } from './chunk';
import { inLanes } from './lanes';
import { stridesOf } from './shape';
import { readSpans } from './spans';
import type { Chunks, Origins, PlannedChunks, RawVariable, Sampled } from './file';

/** Sizing a variable may take some round trips for its index. */
const SURVEYS_AT_ONCE = 64;

/** Wanted things, sorted into the chunks that hold them along some axes. */
interface Shares extends Groups<number> {
  /** Each thing's offset in its chunk, by its place. */
  offsets: Int32Array;
}

/** A share's key is the flat position, over those axes, of its chunk's first element. */
function shareOut(
  positions: Int32Array,
  axes: readonly number[],
  shape: readonly number[],
  box: readonly number[],
): Shares {
  const [chunkStrides, strides] = [stridesOf(box), stridesOf(axes.map((axis) => shape[axis]))];
  const offsets = new Int32Array(positions.length);
  const groups = toGroups(positions.length, (place) => {
    let rest = positions[place];
    let key = rest;
    for (let i = axes.length - 1; i >= 0; i--) {
      const axis = axes[i];
      const index = rest % shape[axis];
      const within = index % box[axis];
      rest = (rest - index) / shape[axis];
      key -= within * strides[i];
      offsets[place] += within * chunkStrides[axis];
    }
    return key;
  });
  return { ...groups, offsets };
}

/** Sets the indices of some axes from a flat position over them. */
function placeOn(origin: number[], position: number, axes: readonly number[], shape: readonly number[]): void {
  for (let i = axes.length - 1; i >= 0; i--) {
    origin[axes[i]] = position % shape[axes[i]];
    position = Math.floor(position / shape[axes[i]]);
  }
}

function byKey({ keys }: Shares): number[] {
  return [...keys.keys()].sort((a, b) => keys[a] - keys[b]);
}

/** The chunks of one variable that hold wanted values, and where those go. */
class Want implements Origins {
  readonly count: number;
  private reader: PlannedChunks;
  private sampled?: Sampled[];
  /** A remote variable is read in the order in which it is stored, so that neighbours share requests. */
  private readonly sorted?: { fields: number[]; cells: number[]; areCellsSlower: boolean };

  constructor(
    private readonly shape: readonly number[],
    readonly chunks: Chunks,
    private readonly ofCells: Shares & { axes: readonly number[] },
    private readonly ofFields: Shares & { axes: readonly number[] },
    private readonly samples: Samples,
  ) {
    this.count = ofCells.keys.length * ofFields.keys.length;
    this.reader = chunks;
    if (chunks.remote)
      this.sorted = {
        fields: byKey(ofFields),
        cells: byKey(ofCells),
        areCellsSlower: Math.max(...ofCells.axes) < Math.max(...ofFields.axes),
      };
  }

  private sharesAt(index: number): [ofFields: number, ofCells: number] {
    const [fieldShares, cellShares] = [this.ofFields.keys.length, this.ofCells.keys.length];
    if (!this.sorted) return [Math.floor(index / cellShares), index % cellShares];
    const { fields, cells, areCellsSlower } = this.sorted;
    return areCellsSlower
      ? [fields[index % fieldShares], cells[Math.floor(index / fieldShares)]]
      : [fields[Math.floor(index / cellShares)], cells[index % cellShares]];
  }

  private originOf(fieldShare: number, cellShare: number): number[] {
    const { ofCells, ofFields, shape } = this;
    const origin = shape.map(() => 0);
    placeOn(origin, ofFields.keys[fieldShare], ofFields.axes, shape);
    placeOn(origin, ofCells.keys[cellShare], ofCells.axes, shape);
    return origin;
  }

  at(index: number): number[] {
    return this.originOf(...this.sharesAt(index));
  }

  /** What cannot be sized will not be read either, and its fields get their fault then. */
  async survey(survey: Survey, work: Work): Promise<void> {
    try {
      if (this.count > 0) await this.chunks.remote?.survey(this, survey, work);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }

  plan(work: Work): void {
    if (this.count > 0 && this.chunks.remote) this.reader = this.chunks.remote.planned(this, work);
  }

  async sample(work: Work): Promise<void> {
    const offsetsAt = (index: number): number[] => {
      const offsets: number[] = [];
      this.forEachValue(index, (_, offset) => offsets.push(offset));
      return offsets;
    };
    this.sampled = await this.chunks.sample?.(this, offsetsAt, work);
  }

  /** With its place among the samples, and its offset in the chunk. */
  private forEachValue(index: number, visit: (place: number, offset: number) => void): void {
    const { ofCells, ofFields } = this;
    const [fieldShare, cellShare] = this.sharesAt(index);
    for (let i = ofFields.starts[fieldShare]; i < ofFields.starts[fieldShare + 1]; i++) {
      for (let j = ofCells.starts[cellShare]; j < ofCells.starts[cellShare + 1]; j++) {
        const [field, cell] = [ofFields.order[i], ofCells.order[j]];
        visit(field * ofCells.order.length + cell, ofFields.offsets[field] + ofCells.offsets[cell]);
      }
    }
  }

  close(): void {
    this.reader.close?.();
  }

  read(index: number, work: Work): void | Promise<void> {
    const sampled = this.sampled?.[index];
    let taken = 0;
    if (sampled) return this.forEachValue(index, (place) => (this.samples.values[place] = sampled[taken++]));
    const [fieldShare, cellShare] = this.sharesAt(index);
    try {
      const chunk = this.reader.read(this.originOf(fieldShare, cellShare), work);
      if (!(chunk instanceof Promise)) return this.copy(chunk, fieldShare, cellShare);
      // A chunk may be decoded only as its values are taken.
      return chunk
        .then((ready) => this.copy(ready, fieldShare, cellShare))
        .catch((error: unknown) => this.fail(error, fieldShare));
    } catch (error) {
      this.fail(error, fieldShare);
    }
  }

  private copy(chunk: Chunk, fieldShare: number, cellShare: number): void {
    const { ofCells, ofFields } = this;
    const { values } = this.samples;
    const { order, offsets } = ofCells;
    const [first, end] = [ofCells.starts[cellShare], ofCells.starts[cellShare + 1]];
    for (let i = ofFields.starts[fieldShare]; i < ofFields.starts[fieldShare + 1]; i++) {
      const base = ofFields.offsets[ofFields.order[i]];
      const target = ofFields.order[i] * order.length;
      for (let j = first; j < end; j++) values[target + order[j]] = chunk.at(base + offsets[order[j]]);
    }
    chunk.release();
  }

  private fail(error: unknown, fieldShare: number): void {
    if (!(error instanceof InputError)) throw error;
    const { order, starts } = this.ofFields;
    for (const place of order.subarray(starts[fieldShare], starts[fieldShare + 1]))
      if (!this.samples.faults.has(place)) this.samples.faults.set(place, error);
  }
}

/**
 * The stored values of some variables at the same cells, reading each chunk that holds any of them once, whichever way
 * a variable is chunked. Cells are flat positions over its grid's axes, and fields are flat positions over the others.
 */
export class Gathering {
  private readonly wants: Want[] = [];
  private readonly cellShares = new Map<string, Shares>();

  constructor(readonly cells: Int32Array) {}

  add(variable: RawVariable, gridAxes: readonly number[], fields: Int32Array, samples: Samples): void {
    const { shape } = variable;
    const chunks = variable.chunks();
    const otherAxes = [...shape.keys()].filter((axis) => !gridAxes.includes(axis));
    const key = `${String(gridAxes)} ${String(gridAxes.map((axis) => shape[axis]))} ${String(chunks.shape)}`;
    const ofCells = memo(this.cellShares, key, () => shareOut(this.cells, gridAxes, shape, chunks.shape));
    const ofFields = shareOut(fields, otherAxes, shape, chunks.shape);
    this.wants.push(new Want(shape, chunks, { ...ofCells, axes: gridAxes }, { ...ofFields, axes: otherAxes }, samples));
  }

  async run(work: Work): Promise<void> {
    const { survey } = work.options;
    if (survey) {
      const remote = this.wants.filter(({ chunks }) => chunks.remote);
      return inLanes(remote.length, SURVEYS_AT_ONCE, work, (index) => remote[index].survey(survey, work));
    }
    for (const want of this.wants) if (want.chunks.sample) await want.sample(work);
    const groups = groupBy(this.wants, ({ chunks }) => chunks.parallel);
    try {
      for (const wants of groups.values()) for (const want of wants) want.plan(work);
      for (const [lanes, wants] of groups) {
        const total = wants.reduce((sum, { count }) => sum + count, 0);
        let [current, before] = [0, 0];
        await inLanes(total, lanes, work, (index) => {
          while (index >= before + wants[current].count) before += wants[current++].count;
          return wants[current].read(index - before, work);
        });
      }
    } finally {
      for (const want of this.wants) want.close();
    }
  }
}

/** All the stored values, or with `fixed` those at one index of some axes. Floats stay 32 bits wide. */
export async function readAll(
  variable: RawVariable,
  work: Work,
  fixed: readonly (number | undefined)[] = [],
): Promise<Float32Array | Float64Array> {
  const spans = variable.shape.map((length, axis) => span(fixed[axis] ?? 0, fixed[axis] === undefined ? length : 1));
  const size = product(spans.map(({ count }) => count));
  checkLimit(size, LIMITS.cellsListed, `values in the coordinate ${variable.name}`);
  variable.checkIsWhole?.();
  const values = new (variable.type === 'float' ? Float32Array : Float64Array)(size);
  await readSpans(variable, spans, values, work);
  return values;
}
