import { runShape } from '../../cf/raw/runs';
import { product } from '../../collections';
import { DamagedError } from '../../errors';
import { readBorrowed } from '../../io/memory';
import { checkLimit, LIMITS } from '../../limits';
import { isOurs, Pipeline } from './filters';
import { UNDEFINED } from './format/cursor';
import { GlobalHeap } from './format/globalHeap';
import { MESSAGE, ObjectHeader } from './format/objectHeader';
import type { Store } from './format/store';
import { keptWindow, windowOver } from './format/windows';
import { deferredIndex, openIndex, runIndex } from './indexes';
import type { ChunkIndex, StoredChunk } from './indexes/chunkIndex';
import { readDataspace } from './messages/dataspace';
import { readDatatype, type Datatype } from './messages/datatype';
import { readFill, type Fill } from './messages/fillValue';
import { readFilterPipeline, type AppliedFilter } from './messages/filterPipeline';
import { readLayout } from './messages/layout';

/** A chunk of at most this size, and at most this far from the one before, is read together with those that follow. */
const NEIGHBOURLY_BYTES = 8192;
const ALL_FILTERS = -1;

/** Where a dataset's values are, as boxes of bytes. It is read when they are first wanted, since most never are. */
export class Storage {
  readonly type: Datatype;
  readonly shape: number[];
  /** Zero for a null dataspace. */
  readonly count: number;
  readonly fill: Fill;
  readonly filters: readonly AppliedFilter[];
  readonly box: number[];
  readonly boxBytes: number;
  readonly pipeline: Pipeline;
  /** The offset in the file of values that are written in one piece. */
  readonly start?: number;
  /** Absent where the values are in other datasets or files. */
  private readonly index?: ChunkIndex;
  private readonly filtersEdges: boolean = true;
  private readonly isChunked: boolean;
  private lastEnd = -Infinity;

  /** One that `defersIndex` reads nothing of the index until a chunk is sought. */
  constructor(
    readonly store: Store,
    address: number,
    defersIndex = false,
  ) {
    const header = new ObjectHeader(store.metered(LIMITS.headerBytes), address);
    const type = (this.type = readDatatype(header.require(MESSAGE.datatype, 'datatype')));
    const { shape, limits, count } = readDataspace(header.require(MESSAGE.dataspace, 'dataspace'), store.lengthBytes);
    const values = { rank: shape.length, count, valueBytes: type.size };
    const layout = readLayout(store, header.require(MESSAGE.layout, 'layout'), values);
    this.shape = shape;
    this.count = count;
    this.fill = readFill(header, type.size);
    this.isChunked = layout.kind === 'chunked';
    const pipeline = this.isChunked ? header.find(MESSAGE.filterPipeline) : undefined;
    this.filters = pipeline ? readFilterPipeline(pipeline) : [];
    const box = (this.box = layout.kind === 'chunked' ? layout.box : runShape(shape, type.size));
    const chunkBytes = (this.boxBytes = product(box) * type.size);
    checkLimit(chunkBytes, LIMITS.chunkBytes, 'bytes in a chunk');
    this.pipeline = new Pipeline(this.filters, chunkBytes);

    const externalFiles = header.find(MESSAGE.externalFiles);
    if (layout.kind === 'chunked') {
      this.filtersEdges = layout.filtersEdges;
      const tiling = { box, limits, chunkBytes, isFiltered: this.filters.length > 0 };
      this.index = (defersIndex ? deferredIndex : openIndex)(store, layout, tiling);
    } else if (layout.kind === 'virtual') {
      // HDF5 can loop for ever on a damaged heap, so it is given only one that is sound.
      if (layout.sources.part(2).address() !== UNDEFINED) new GlobalHeap(store).object(layout.sources).verified();
    } else if (externalFiles) {
      externalFiles.version(1);
      if (layout.address !== UNDEFINED) throw externalFiles.fault('names other files for values that are in this one');
    } else {
      this.index = runIndex(layout.address, shape, box, type.size);
      if (layout.address !== UNDEFINED && count > 0)
        this.start = store.offsetOf(layout.address, count * type.size, 'variable');
    }
  }

  /** Whether the values are in this file, and can be decoded without h5wasm. */
  get isOurs(): boolean {
    return this.index !== undefined && this.filters.every(isOurs);
  }

  get isElsewhere(): boolean {
    return this.index === undefined;
  }

  /** Undefined for a box that was never written. The next call may reuse the result. */
  find(origin: readonly number[]): StoredChunk | undefined {
    const chunk = this.count > 0 ? this.index?.find(origin) : undefined;
    if (!chunk) return undefined;
    this.store.offsetOf(chunk.address, chunk.length, 'chunk');
    if (this.isChunked && this.filters.length === 0 && chunk.length !== this.boxBytes)
      throw new DamagedError(`a chunk has ${chunk.length} bytes, not ${this.boxBytes}`);
    if (this.filtersEdges || origin.every((start, axis) => start + this.box[axis] <= this.shape[axis])) return chunk;
    return { ...chunk, skippedFilters: ALL_FILTERS };
  }

  /** A chunk as it is stored. Unless it is large, it lasts only until the next read. */
  bytesOf({ address, length }: StoredChunk): Uint8Array {
    const { source, base } = this.store;
    const offset = base + address;
    const isNeighbour = length <= NEIGHBOURLY_BYTES && Math.abs(offset - this.lastEnd) <= NEIGHBOURLY_BYTES;
    this.lastEnd = offset + length;
    const window = isNeighbour ? windowOver(source, offset, length) : keptWindow(source, offset, length);
    return window
      ? new Uint8Array(window.bytes.buffer, window.bytes.byteOffset + offset - window.start, length)
      : readBorrowed(source, offset, length);
  }

  /** The fill value, repeated. */
  filled(length: number): Buffer {
    return typeof this.fill === 'string' ? Buffer.alloc(length) : Buffer.alloc(length, Uint8Array.from(this.fill));
  }
}
