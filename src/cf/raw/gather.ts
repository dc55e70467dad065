import { memo, product } from '../../collections';
import { InputError } from '../../errors';
import type { Work } from '../../io/work';
import { checkLimit, LIMITS } from '../../limits';
import { indicesAt, stridesOf, type Chunk } from './chunk';
import type { Chunks, RawVariable } from './file';

/** Wanted things that fall in the same chunk along some axes: each one's place among the wanted, and its offset in the chunk. */
interface Share {
  origin: number[];
  places: number[];
  offsets: number[];
}

/** Sorts flat positions over the given axes into chunks. */
function shareOut(
  positions: ArrayLike<number>,
  axes: readonly number[],
  shape: readonly number[],
  chunks: Chunks,
): Share[] {
  const strides = stridesOf(chunks.shape);
  const shares = new Map<number, Share>();
  const origin = shape.map(() => 0);
  let current: Share | undefined;
  for (let place = 0, currentKey = -1; place < positions.length; place++) {
    let rest = positions[place];
    let key = 0;
    let offset = 0;
    for (let i = axes.length - 1; i >= 0; i--) {
      const axis = axes[i];
      const index = rest % shape[axis];
      const within = index % chunks.shape[axis];
      rest = (rest - index) / shape[axis];
      origin[axis] = index - within;
      key = key * shape[axis] + index - within;
      offset += within * strides[axis];
    }
    if (key !== currentKey || !current)
      current = memo(shares, key, () => ({ origin: [...origin], places: [], offsets: [] }));
    currentKey = key;
    current.places.push(place);
    current.offsets.push(offset);
  }
  return [...shares.values()];
}

async function inLanes(count: number, lanes: number, run: (index: number) => Promise<void>): Promise<void> {
  let next = 0;
  const lane = async (): Promise<void> => {
    try {
      while (next < count) await run(next++);
    } finally {
      next = count;
    }
  };
  const failure = (await Promise.allSettled(Array.from({ length: lanes }, lane))).find(
    (outcome) => outcome.status === 'rejected',
  );
  if (failure) throw failure.reason;
}

/**
 * The stored values at some cells of some fields, reading each chunk that holds any of them once, whichever way the
 * variable is chunked. Cells are flat positions over `gridAxes`, and fields are flat positions over the other axes.
 */
export async function gather(
  variable: RawVariable,
  gridAxes: readonly number[],
  fields: number[],
  cells: Int32Array,
  work: Work,
): Promise<(Float64Array | InputError)[]> {
  const { shape } = variable;
  const chunks = variable.chunks();
  const otherAxes = [...shape.keys()].filter((axis) => !gridAxes.includes(axis));
  const cellShares = shareOut(cells, gridAxes, shape, chunks);
  const fieldShares = shareOut(fields, otherAxes, shape, chunks);
  const values = fields.map(() => new Float64Array(cells.length));
  const faults = new Map<number, InputError>();
  const count = cellShares.length * fieldShares.length;
  await inLanes(count, chunks.parallel, async (index) => {
    await work.advance(index / count);
    const ofFields = fieldShares[Math.floor(index / cellShares.length)];
    const { origin, places, offsets } = cellShares[index % cellShares.length];
    let chunk: Chunk;
    try {
      chunk = await chunks.read(
        origin.map((start, axis) => start + ofFields.origin[axis]),
        work,
      );
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      for (const field of ofFields.places) faults.set(field, faults.get(field) ?? error);
      return;
    }
    ofFields.places.forEach((field, i) => {
      const [target, base] = [values[field], ofFields.offsets[i]];
      for (let cell = 0; cell < places.length; cell++) target[places[cell]] = chunk.at(base + offsets[cell]);
    });
  });
  return values.map((own, field) => faults.get(field) ?? own);
}

/** All the stored values, or with `fixed` those at one index of some axes. Floats stay 32 bits wide. */
export async function readAll(
  variable: RawVariable,
  work: Work,
  fixed: readonly (number | undefined)[] = [],
): Promise<Float32Array | Float64Array> {
  const start = variable.shape.map((_, axis) => fixed[axis] ?? 0);
  const size = variable.shape.map((length, axis) => (fixed[axis] === undefined ? length : 1));
  checkLimit(product(size), LIMITS.cellsListed, `values in the coordinate ${variable.name}`);
  variable.checkIsWhole?.();
  const values = new (variable.type === 'float' ? Float32Array : Float64Array)(product(size));
  if (values.length === 0) return values;
  const chunks = variable.chunks();
  const [chunkStrides, strides] = [stridesOf(chunks.shape), stridesOf(size)];
  const chunkCounts = size.map((length, axis) => Math.ceil(length / chunks.shape[axis]));
  await inLanes(product(chunkCounts), chunks.parallel, async (index) => {
    await work.pause();
    const origin = indicesAt(index, chunkCounts).map(
      (count, axis) => (count + Math.floor(start[axis] / chunks.shape[axis])) * chunks.shape[axis],
    );
    const chunk = await chunks.read(origin, work);
    const first = origin.map((corner, axis) => Math.max(corner, start[axis]));
    const extent = first.map(
      (corner, axis) => Math.min(origin[axis] + chunks.shape[axis], start[axis] + size[axis]) - corner,
    );
    const rowLength = extent[extent.length - 1] ?? 1;
    for (let row = 0, total = product(extent); row < total; row += rowLength) {
      const indices = indicesAt(row, extent).map((step, axis) => first[axis] + step);
      const from = indices.reduce((sum, at, axis) => sum + (at - origin[axis]) * chunkStrides[axis], 0);
      chunk.copy(
        from,
        rowLength,
        values,
        indices.reduce((sum, at, axis) => sum + (at - start[axis]) * strides[axis], 0),
      );
    }
  });
  return values;
}
