import { splitRows } from '../../cf/raw/file';
import { indicesAt, stridesOf } from '../../cf/raw/shape';
import { product, sequence } from '../../collections';
import { checkLimit, LIMITS } from '../../limits';
import { eachDespiteGaps } from '../../remote/sparseSource';
import { refusalOf } from './filters';
import { Cursor } from './format/cursor';
import { GlobalHeap } from './format/globalHeap';
import { loadHdf5 } from './library';
import { libraryStrings } from './library/values';
import type { Storage } from './storage';
import { readString } from './text';

/** All the stored bytes, last axis fastest. */
function readBytes(storage: Storage): Buffer {
  const { shape, box, count, filters, pipeline } = storage;
  const { size } = storage.type;
  checkLimit(count * size, LIMITS.headerBytes, 'bytes of text');
  const all = storage.filled(count * size);
  const [strides, boxStrides] = [stridesOf(shape), stridesOf(box)];
  const boxCounts = shape.map((length, axis) => Math.ceil(length / box[axis]));
  eachDespiteGaps(sequence(product(boxCounts)), (place) => {
    const origin = indicesAt(place, boxCounts).map((steps, axis) => steps * box[axis]);
    const stored = storage.find(origin);
    if (!stored) return;
    const raw = storage.bytesOf(stored);
    const bytes = filters.length > 0 ? pipeline.undoAtOnce(raw, stored.skippedFilters) : raw;
    const extent = origin.map((start, axis) => Math.min(box[axis], shape[axis] - start));
    const rowLength = extent.at(-1) ?? 1;
    for (let row = 0, total = product(extent); row < total; row += rowLength) {
      const steps = indicesAt(row, extent);
      const from = steps.reduce((sum, step, axis) => sum + step * boxStrides[axis], 0);
      const to = steps.reduce((sum, step, axis) => sum + (origin[axis] + step) * strides[axis], 0);
      all.set(bytes.subarray(from * size, (from + rowLength) * size), to * size);
    }
  });
  return all;
}

/** `stringsOf` cannot wait, so whatever it will need is loaded when the file is opened. */
export async function loadForStrings(storage: Storage): Promise<void> {
  if (storage.isOurs) await storage.pipeline.load();
  else if (!refusalOf(storage.filters)) await loadHdf5();
}

/** The text of the dataset at `path`: a string for each index, or for each row of characters. */
export function stringsOf(storage: Storage, path: string): string[] {
  const { store, type, shape, count, filters } = storage;
  checkLimit(count, LIMITS.fieldsInVariable, 'strings');
  if (!storage.isOurs)
    return libraryStrings(store.source, { path, type, shape, filters, mayBeVirtual: storage.isElsewhere });
  const bytes = readBytes(storage);
  if (type.valueType === 'char') return splitRows(bytes, shape.at(-1) ?? 1);
  const values = new Cursor(bytes, 0, bytes.length, storage.start ?? 0, store, 'list of strings');
  const heap = new GlobalHeap(store.metered(LIMITS.chunkBytes));
  const strings: string[] = [];
  eachDespiteGaps(sequence(count), () => strings.push(readString(type, values, heap)));
  return strings;
}
