import { splitRows } from '../../cf/raw/file';
import { allOrigins, forEachRow } from '../../cf/raw/shape';
import { sequence } from '../../collections';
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
