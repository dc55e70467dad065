import { memo } from '../../../collections';
import { CHECKSUM_BYTES, type Cursor } from './cursor';
import { FractalHeap } from './fractalHeap';
import type { Store } from './store';

/** The version, kind, types of message, smallest size, two cutoffs and count of an index. */
const INDEX_PREFIX_BYTES = 14;
const HEAP_ID_BYTES = 8;
const [OLD_FILL_VALUE, FILL_VALUE] = [0x04, 0x05];

/** A heap holds bytes that last only until another file is read, so it is kept for one task alone. */
const heapsOfTasks = new WeakMap<Store, Map<number, FractalHeap>>();

/** The address of the heap for each type of message, from the shared object header message table (III.I). */
export function readSharedHeaps(store: Store, message: Cursor): Map<number, number> {
  message.version(0);
  const address = message.address();
  const indexBytes = INDEX_PREFIX_BYTES + 2 * store.addressBytes;
  const table = store
    .read(address, 4 + message.uint8() * indexBytes + CHECKSUM_BYTES, 'table of shared messages')
    .signature('SMTB')
    .verified();
  const heaps = new Map<number, number>();
  while (table.left > 0) {
    const index = table.take(indexBytes);
    const types = index.part(2).uint16();
    const heap = index.part(INDEX_PREFIX_BYTES + store.addressBytes).address();
    for (let type = 0; type < 16; type++) if ((types >> type) & 1) heaps.set(type, heap);
  }
  return heaps;
}

export function readFromSharedHeap(store: Store, type: number, id: Cursor): Cursor {
  const heap = store.sharedHeaps?.get(type === OLD_FILL_VALUE ? FILL_VALUE : type);
  if (heap === undefined) throw id.fault('is shared, in a file that shares no such messages');
  const opened = store.isMetered
    ? memo(heapsOfTasks, store, () => new Map<number, FractalHeap>())
    : new Map<number, FractalHeap>();
  return memo(opened, heap, () => new FractalHeap(store, heap)).object(id.take(HEAP_ID_BYTES));
}
