import { UNDEFINED, type Cursor } from '../format/cursor';
import type { Store } from '../format/store';

/** Version 4's numbers for the indexes of chunks. Earlier versions have only the first. */
export const INDEX = { btree1: 0, single: 1, implicit: 2, fixedArray: 3, extensibleArray: 4, btree2: 5 };

/** Values in one piece. Those of a compact dataset lie inside its header. */
export interface ContiguousLayout {
  kind: 'contiguous';
  address: number;
}

export interface ChunkedLayout {
  kind: 'chunked';
  box: number[];
  index: number;
  address: number;
  /** False where chunks that reach over the dataset's edge are stored as they are. */
  filtersEdges: boolean;
  /** What an index would tell of a single chunk that is filtered. */
  single?: { length: number; skippedFilters: number };
}

export interface VirtualLayout {
  kind: 'virtual';
  /** The global heap ID of the list of its sources. */
  sources: Cursor;
}

export type Layout = ContiguousLayout | ChunkedLayout | VirtualLayout;

/** What the dataset's other messages say, which its layout has to agree with. */
interface Values {
  rank: number;
  count: number;
  valueBytes: number;
}

const LAYOUT_CLASS = { compact: 0, contiguous: 1, chunked: 2, virtual: 3 };
const CHUNK_FLAG = { leavesEdges: 0x01, isSingleFiltered: 0x02 };
/** The bytes of each index's parameters, which its own header repeats. */
const PARAMETER_BYTES = [0, 0, 0, 1, 5, 6];

function contiguous(body: Cursor, address: number, length: number, values: Values): Layout {
  if (address !== UNDEFINED && length !== values.count * values.valueBytes)
    throw body.fault('does not fit the shape of its variable');
  return { kind: 'contiguous', address };
}

function compact(store: Store, body: Cursor, length: number, values: Values): Layout {
  return contiguous(body, body.take(length).position - store.base, length, values);
}

/** A chunk has one more dimension than its dataset: the bytes of a value. */
function readBox(body: Cursor, dimensions: number, width: number, { rank, valueBytes }: Values): number[] {
  const box = Array.from({ length: dimensions }, () => body.uint(width));
  if (box.pop() !== valueBytes || box.length !== rank || box.includes(0))
    throw body.fault('has chunks that do not fit its variable');
  return box;
}

function inBtree1(body: Cursor, dimensions: number, values: Values): Layout {
  const address = body.address();
  const box = readBox(body, dimensions, 4, values);
  return { kind: 'chunked', box, index: INDEX.btree1, address, filtersEdges: true };
}

function inAnyIndex(body: Cursor, values: Values): Layout {
  const flags = body.uint8();
  const box = readBox(body, body.uint8(), body.uint8(), values);
  const index = body.uint8();
  if (index < INDEX.single || index > INDEX.btree2) throw body.fault('names an unknown index of chunks');
  const isSingleFiltered = index === INDEX.single && flags & CHUNK_FLAG.isSingleFiltered;
  const single = isSingleFiltered ? { length: body.length(), skippedFilters: body.uint32() } : undefined;
  body.skip(PARAMETER_BYTES[index]);
  const filtersEdges = !(flags & CHUNK_FLAG.leavesEdges);
  return { kind: 'chunked', box, index, address: body.address(), filtersEdges, single };
}

/** Versions 1 and 2, from before HDF5 1.6.3. */
function readOldLayout(store: Store, body: Cursor, values: Values): Layout {
  const dimensions = body.uint8();
  const layoutClass = body.uint8();
  body.skip(5);
  if (layoutClass === LAYOUT_CLASS.chunked) return inBtree1(body, dimensions, values);
  if (layoutClass === LAYOUT_CLASS.contiguous) return { kind: 'contiguous', address: body.address() };
  if (layoutClass !== LAYOUT_CLASS.compact) throw body.fault('is an unknown layout');
  body.skip(4 * dimensions);
  return compact(store, body, body.uint32(), values);
}

export function isVirtual(body: Cursor): boolean {
  return body.uint8() >= 4 && body.uint8() === LAYOUT_CLASS.virtual;
}

/** IV.A.2.i. Version 5 differs from 4 only in the width of a chunk's size, which each index tells. */
export function readLayout(store: Store, body: Cursor, values: Values): Layout {
  const version = body.version(1, 5);
  if (version < 3) return readOldLayout(store, body, values);
  const layoutClass = body.uint8();
  if (layoutClass === LAYOUT_CLASS.compact) return compact(store, body, body.uint16(), values);
  if (layoutClass === LAYOUT_CLASS.contiguous) return contiguous(body, body.address(), body.length(), values);
  if (layoutClass === LAYOUT_CLASS.chunked)
    return version === 3 ? inBtree1(body, body.uint8(), values) : inAnyIndex(body, values);
  if (layoutClass === LAYOUT_CLASS.virtual && version >= 4) return { kind: 'virtual', sources: body };
  throw body.fault('is an unknown layout');
}
