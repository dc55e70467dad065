import { splitRows } from '../../cf/raw/file';
import { allOrigins, forEachRow } from '../../cf/raw/shape';
import { sequence } from '../../collections';
import { checkLimit, LIMITS } from '../../limits';
import { eachDespiteGaps } from '../../remote/sparseSource';
import { Cursor } from './format/cursor';
import { GlobalHeap } from './format/globalHeap';
import { libraryStrings } from './library/values';
import type { Storage } from './storage';
import { readString } from './text';

/** All the stored bytes, last axis fastest. */
function readBytes(storage: Storage): Buffer {
  const { shape, box, count, filters, pipeline } = storage;
  const { size } = storage.type;
  checkLimit(count * size, LIMITS.headerBytes, 'bytes of text');
  const all = storage.filled(count * size);
  const origins = allOrigins(shape, box);
  eachDespiteGaps(sequence(origins.count), (place) => {
    const origin = origins.at(place);
    const stored = storage.find(origin);
    if (!stored) return;
    const raw = storage.bytesOf(stored);
    const bytes = filters.length > 0 ? pipeline.undoAtOnce(raw, stored.skippedFilters) : raw;
    forEachRow(shape, box, origin, (from, to, length) =>
      all.set(bytes.subarray(from * size, (from + length) * size), to * size),
    );
  });
  return all;
}

/** A string for each index, or for each row of characters. The storage must be ours, and its filters loaded. */
export function stringsIn(storage: Storage): string[] {
  const { store, type, shape, count } = storage;
  checkLimit(count, LIMITS.fieldsInVariable, 'strings');
  const bytes = readBytes(storage);
  if (type.valueType === 'char') return splitRows(bytes, shape.at(-1) ?? 1);
  const values = new Cursor(bytes, 0, bytes.length, storage.start ?? 0, store, 'list of strings');
  const heap = new GlobalHeap(store.metered(LIMITS.chunkBytes));
  const strings: string[] = [];
  eachDespiteGaps(sequence(count), () => strings.push(readString(type, values, heap)));
  return strings;
}

/** The text of the dataset at `path`: from the file itself where we can, and through h5wasm otherwise. */
export async function stringsOf(storage: Storage, path: string): Promise<string[]> {
  const { store, type, shape, filters } = storage;
  if (!storage.isOurs)
    return libraryStrings(store.source, { path, type, shape, filters, mayBeVirtual: storage.isElsewhere });
  await storage.pipeline.load();
  return stringsIn(storage);
}
