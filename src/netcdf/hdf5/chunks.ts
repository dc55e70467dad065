import { availableParallelism } from 'node:os';
import { type Chunk } from '../../cf/raw/chunk';
import { runsOf } from '../../cf/raw/runs';
import { isNumeric, type Chunks } from '../../cf/raw/file';
import { UnsupportedError } from '../../errors';
import { ByteCache } from '../../io/byteCache';
import { lasting, release } from '../../io/memory';
import type { Work } from '../../io/work';
import { checkSzipSize, SHUFFLE, SZIP } from './filters';
import { libraryChunks } from './libraryValues';
import { chunkOf, chunkOfDoubles } from './numbers';
import type { Storage } from './storage';

const BYTES_IN_FLIGHT = 2 ** 26;
/** The size of Node's thread pool. */
const MOST_LANES = 4;
/** A smaller chunk is decoded whole, and again when it is wanted again: anything cleverer costs more than it saves. */
const LARGE_BYTES = 2048;

let lanes: number | undefined;
const unwritten = new ByteCache<Chunk>(2 ** 22);

/** Where HDF5 defines no value it leaves its caller's memory as it was. Here there is no value either. */
function unwrittenChunk(storage: Storage): Chunk {
  const { type, fill, count, boxBytes } = storage;
  const isUndefined = fill === 'undefined' || count === 0;
  const key = JSON.stringify([boxBytes, isUndefined || fill, type.valueType, type.isLittleEndian, type.bitFields]);
  const values = boxBytes / type.size;
  const make = (): Chunk =>
    isUndefined ? chunkOfDoubles(new Float64Array(values).fill(NaN)) : chunkOf(type, storage.filled(boxBytes));
  return unwritten.get(key) ?? unwritten.set(key, make(), 8 * values + 512);
}

class StoredChunks implements Chunks {
  readonly shape: readonly number[];
  readonly parallel: number;
  /** Shuffling is then undone for the wanted values alone. */
  private readonly leavesShuffle: boolean;

  constructor(private readonly storage: Storage) {
    const { box, boxBytes, type, filters } = storage;
    lanes ??= Math.min(MOST_LANES, availableParallelism() + 1);
    this.shape = box;
    this.parallel = filters.length > 0 ? Math.max(1, Math.min(lanes, Math.floor(BYTES_IN_FLIGHT / boxBytes))) : 1;
    this.leavesShuffle =
      filters[0]?.id === SHUFFLE &&
      filters[0].parameters[0] === type.size &&
      boxBytes >= LARGE_BYTES &&
      !type.bitFields;
  }

  read(origin: number[], work: Work): Chunk | Promise<Chunk> {
    const { storage } = this;
    const { type } = storage;
    const stored = storage.find(origin);
    if (!stored) return unwrittenChunk(storage);
    if (storage.filters.length === 0) return chunkOf(type, storage.bytesOf(stored));

    const isShuffled = this.leavesShuffle && !(stored.skippedFilters & 1);
    const cache = storage.boxBytes >= LARGE_BYTES ? work.options.decoded : undefined;
    const key = cache ? `${storage.store.source.stamp}@${stored.address}` : '';
    const known = cache?.get(key) as Uint8Array | undefined;
    if (known?.length === storage.boxBytes) return chunkOf(type, known, isShuffled);
    const input = storage.bytesOf(stored);
    const finish = (bytes: Uint8Array): Chunk => {
      if (bytes.buffer !== input.buffer) release(input);
      const own = cache ? lasting(bytes) : bytes;
      cache?.set(key, own, own.buffer.byteLength);
      const chunk = chunkOf(type, own, isShuffled);
      chunk.ownsBytes = !cache;
      return chunk;
    };
    const bytes = storage.pipeline.undo(input, stored.skippedFilters | Number(isShuffled));
    return bytes instanceof Promise ? bytes.then(finish) : finish(bytes);
  }
}

/** The numbers of the dataset at `path`: from the file itself where we can, and through h5wasm otherwise. */
export function chunksOf(storage: Storage, path: string): Chunks {
  const { store, start, shape, type } = storage;
  if (!isNumeric(type.valueType)) throw new UnsupportedError('values that are not numbers where numbers belong');
  if (start !== undefined && !type.bitFields)
    return runsOf(store.source, start, shape, type.valueType, type.isLittleEndian);
  if (storage.isOurs) return new StoredChunks(storage);
  const { filters, isElsewhere, box } = storage;
  const chunks = libraryChunks(store.source, {
    path,
    type,
    shape,
    filters,
    box: isElsewhere ? undefined : box,
    mayBeVirtual: isElsewhere,
  });
  if (isElsewhere) return chunks;
  return {
    ...chunks,
    read(origin, work) {
      // Our search comes first, so that HDF5 never follows a damaged index.
      const stored = storage.find(origin);
      if (!stored) return unwrittenChunk(storage);
      const last = filters.length - 1;
      if (filters[last].id === SZIP && !((stored.skippedFilters >> last) & 1))
        checkSzipSize(store.read(stored.address, 4, 'chunk').uint32(), storage.boxBytes);
      return chunks.read(origin, work);
    },
  };
}
