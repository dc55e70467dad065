import { availableParallelism } from 'node:os';
import { type Chunk } from '../../cf/raw/chunk';
import { isNumeric, type Chunks } from '../../cf/raw/file';
import { runsOf, type StoredValues } from '../../cf/raw/runs';
import { UnsupportedError } from '../../errors';
import { ByteCache } from '../../io/byteCache';
import { lasting, release } from '../../io/memory';
import type { Work } from '../../io/work';
import { checkSzipSize, SHUFFLE, SZIP } from './filters';
import type { StoredChunk } from './indexes/chunkIndex';
import { libraryChunks } from './library/values';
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
export function unwrittenChunk(storage: Storage): Chunk {
  const { type, fill, count, boxBytes } = storage;
  const isUndefined = fill === 'undefined' || count === 0;
  const key = JSON.stringify([boxBytes, isUndefined || fill, type.valueType, type.isLittleEndian, type.bitFields]);
  const values = boxBytes / type.size;
  const make = (): Chunk =>
    isUndefined ? chunkOfDoubles(new Float64Array(values).fill(NaN)) : chunkOf(type, storage.filled(boxBytes));
  return unwritten.get(key) ?? unwritten.set(key, make(), 8 * values + 512);
}

export class StoredChunks implements Chunks {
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
    const stored = storage.find(origin);
    if (!stored) return unwrittenChunk(storage);
    return this.known(stored, work) ?? this.decode(stored, storage.bytesOf(stored), work, false);
  }

  /** The chunk, if it was decoded before and is still kept. */
  known(stored: StoredChunk, work: Work): Chunk | undefined {
    const { type, boxBytes } = this.storage;
    const bytes = this.cacheOf(work)?.get(this.keyOf(stored)) as Uint8Array | undefined;
    return bytes?.length === boxBytes ? chunkOf(type, bytes, this.isShuffled(stored)) : undefined;
  }

  /** Large input is freed. Unless the chunk `mustLast`, a small one may be in memory that the next one uses again. */
  decode(stored: StoredChunk, input: Uint8Array, work: Work, mustLast: boolean): Chunk | Promise<Chunk> {
    const { type, filters, pipeline } = this.storage;
    if (filters.length === 0) return chunkOf(type, input);
    const isShuffled = this.isShuffled(stored);
    const cache = this.cacheOf(work);
    const key = cache ? this.keyOf(stored) : '';
    const finish = (bytes: Uint8Array): Chunk => {
      if (bytes.buffer !== input.buffer) release(input);
      const own = cache || mustLast ? lasting(bytes) : bytes;
      cache?.set(key, own, own.buffer.byteLength);
      const chunk = chunkOf(type, own, isShuffled);
      chunk.ownsBytes = !cache;
      return chunk;
    };
    const bytes = pipeline.undo(input, stored.skippedFilters | Number(isShuffled));
    return bytes instanceof Promise ? bytes.then(finish) : finish(bytes);
  }

  private isShuffled({ skippedFilters }: StoredChunk): boolean {
    return this.leavesShuffle && !(skippedFilters & 1);
  }

  private cacheOf({ options }: Work): Work['options']['decoded'] {
    const { filters, boxBytes } = this.storage;
    return filters.length > 0 && boxBytes >= LARGE_BYTES ? options.decoded : undefined;
  }

  private keyOf({ address }: StoredChunk): string {
    return `${this.storage.store.source.stamp}@${address}`;
  }
}

/** Where the numbers are, if they are plain ones in one piece. */
export function runsIn({ start, shape, type }: Storage): StoredValues | undefined {
  const { valueType, isLittleEndian, bitFields } = type;
  if (!isNumeric(valueType)) throw new UnsupportedError('values that are not numbers where numbers belong');
  return start === undefined || bitFields ? undefined : { start, shape, type: valueType, isLittleEndian };
}

/** The numbers of the dataset at `path`: from the file itself where we can, and through h5wasm otherwise. */
export function chunksOf(storage: Storage, path: string): Chunks {
  const { store, shape, type } = storage;
  const runs = runsIn(storage);
  if (runs) return runsOf(store.source, runs);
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
