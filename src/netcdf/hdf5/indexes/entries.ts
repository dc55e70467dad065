import { UNDEFINED, type Cursor } from '../format/cursor';
import type { Store } from '../format/store';
import type { ChunkIndex, StoredChunk, Tiling } from './chunkIndex';

const MASK_BYTES = 4;

/** Reads what the indexes of layout version 4 tell of a chunk: its address, and if it is filtered its size and mask. */
export function readEntry(store: Store, tiling: Tiling, fields: Cursor, entryBytes: number, chunk: StoredChunk): void {
  const sizeBytes = entryBytes - store.addressBytes - MASK_BYTES;
  if (tiling.isFiltered ? sizeBytes < 1 || sizeBytes > 8 : entryBytes !== store.addressBytes)
    throw fields.fault('has entries of the wrong size');
  chunk.address = fields.address();
  chunk.length = tiling.isFiltered ? fields.uint(sizeBytes) : tiling.chunkBytes;
  chunk.skippedFilters = tiling.isFiltered ? fields.uint32() : 0;
}

/** Numbers the chunks of the largest dataset that the limits allow, last axis fastest, but an unlimited axis slowest. */
export function chunkNumbering({ box, limits }: Tiling): (origin: readonly number[]) => number {
  const strides = box.map(() => 0);
  let count = 1;
  for (let axis = box.length - 1; axis >= 0; axis--) {
    if (limits[axis] === UNDEFINED) continue;
    strides[axis] = count;
    count *= Math.ceil(limits[axis] / box[axis]);
  }
  if (limits.includes(UNDEFINED)) strides[limits.indexOf(UNDEFINED)] = count;
  return (origin) => {
    let number = 0;
    for (let axis = 0; axis < box.length; axis++) number += (origin[axis] / box[axis]) * strides[axis];
    return number;
  };
}

/** The entries of consecutive chunks. A page that was never written has none. */
export interface Page {
  first: number;
  count: number;
  entries?: Cursor;
}

/** A fixed or an extensible array. */
export interface PagedArray {
  readonly entryBytes: number;
  pageOf(number: number): Page;
}

/** Whether a bitmap of pages says that one was written. */
export function hasPage(bitmap: Cursor, page: number): boolean {
  return (bitmap.part(Math.floor(page / 8)).uint8() & (0x80 >> (page % 8))) !== 0;
}

export function arrayIndex(store: Store, tiling: Tiling, array: PagedArray): ChunkIndex {
  const numberOf = chunkNumbering(tiling);
  const chunk: StoredChunk = { address: 0, length: 0, skippedFilters: 0 };
  let page: Page = { first: 0, count: 0 };
  return {
    find(origin) {
      const number = numberOf(origin);
      if (!(number >= page.first && number < page.first + page.count)) page = array.pageOf(number);
      const { entries } = page;
      if (!entries) return undefined;
      entries.at = entries.start;
      entries.skip((number - page.first) * array.entryBytes);
      readEntry(store, tiling, entries, array.entryBytes, chunk);
      return chunk.address === UNDEFINED ? undefined : chunk;
    },
  };
}
