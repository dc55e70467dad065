import { stridesOf } from '../../../cf/raw/shape';
import { DamagedError } from '../../../errors';
import { UNDEFINED } from '../format/cursor';
import type { Store } from '../format/store';
import { INDEX, type ChunkedLayout } from '../messages/layout';
import { Btree1Index } from './btree1';
import { Btree2Index } from './btree2';
import type { ChunkIndex, Tiling } from './chunkIndex';
import { arrayIndex, chunkNumbering } from './entries';
import { ExtensibleArray } from './extensibleArray';
import { FixedArray } from './fixedArray';

const NOTHING_WRITTEN: ChunkIndex = { find: () => undefined };

/** VII.A */
function singleChunk({ address, single }: ChunkedLayout, { chunkBytes }: Tiling): ChunkIndex {
  const chunk = { address, length: chunkBytes, skippedFilters: 0, ...single };
  return {
    find(origin) {
      if (origin.some((start) => start > 0)) throw new DamagedError('its one chunk is smaller than its variable');
      return chunk;
    },
  };
}

/** Chunks that lie one after another (VII.B). */
function implicitIndex(address: number, tiling: Tiling): ChunkIndex {
  const numberOf = chunkNumbering(tiling);
  const length = tiling.chunkBytes;
  return { find: (origin) => ({ address: address + numberOf(origin) * length, length, skippedFilters: 0 }) };
}

export function openIndex(store: Store, layout: ChunkedLayout, tiling: Tiling): ChunkIndex {
  const { index, address } = layout;
  if (address === UNDEFINED) return NOTHING_WRITTEN;
  if (index === INDEX.btree1) return new Btree1Index(store, address, tiling);
  if (index === INDEX.btree2) return new Btree2Index(store, address, tiling);
  if (index === INDEX.single) return singleChunk(layout, tiling);
  const isExtensible = index === INDEX.extensibleArray;
  if (tiling.limits.filter((limit) => limit === UNDEFINED).length !== (isExtensible ? 1 : 0))
    throw new DamagedError('its index of chunks does not suit its unlimited dimensions');
  if (index === INDEX.implicit) return implicitIndex(address, tiling);
  return arrayIndex(store, tiling, new (isExtensible ? ExtensibleArray : FixedArray)(store, address));
}

/** The same, opened when it is first searched. */
export function deferredIndex(store: Store, layout: ChunkedLayout, tiling: Tiling): ChunkIndex {
  let index: ChunkIndex | undefined;
  return { find: (origin) => (index ??= openIndex(store, layout, tiling)).find(origin) };
}

/** Values in one piece, as boxes that are each a run of bytes. The last of a row of boxes may be short. */
export function runIndex(address: number, shape: readonly number[], box: number[], valueBytes: number): ChunkIndex {
  if (address === UNDEFINED) return NOTHING_WRITTEN;
  const strides = stridesOf(shape);
  return {
    find: (origin) => ({
      address: origin.reduce((sum, start, axis) => sum + start * strides[axis] * valueBytes, address),
      length: box.reduce((bytes, length, axis) => bytes * Math.min(length, shape[axis] - origin[axis]), valueBytes),
      skippedFilters: 0,
    }),
  };
}
