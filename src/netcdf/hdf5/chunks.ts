import { availableParallelism } from 'node:os';
import type { Dataset } from 'h5wasm/node';
import { product } from '../../collections';
import { UnsupportedError } from '../../errors';
import type { ByteSource } from '../../io/source';
import { checkLimit, LIMITS } from '../../limits';
import { Chunk, indicesAt, runShape, runsOf, stridesOf } from '../../cf/raw/chunk';
import { BYTES_OF, type Chunks, type NumberType } from '../../cf/raw/file';
import { ChunkIndex, contiguousStart } from './chunkIndex';
import { filterOf, SHUFFLE, undoFilters } from './filters';

/** A call into h5wasm costs about as much as copying this. */
const SLICE_BYTES = 2 ** 19;
const BYTES_IN_FLIGHT = 2 ** 26;
/** The size of Node's thread pool. */
const MOST_LANES = 4;

/** Runs h5wasm calls on one dataset. */
export type UseDataset = <Result>(use: (dataset: Dataset) => Result) => Result;

/** Lays a box that the variable's edge cut short out with the strides of a full one. */
function pad(bytes: Uint8Array, extent: number[], box: readonly number[], valueBytes: number): Uint8Array {
  if (extent.every((length, axis) => axis === 0 || length === box[axis])) return bytes;
  const padded = new Uint8Array(product(box) * valueBytes);
  const strides = stridesOf(box);
  const rowLength = extent[extent.length - 1];
  for (let row = 0; row < product(extent); row += rowLength) {
    const offset = indicesAt(row, extent).reduce((sum, index, axis) => sum + index * strides[axis], 0);
    padded.set(bytes.subarray(row * valueBytes, (row + rowLength) * valueBytes), offset * valueBytes);
  }
  return padded;
}

/** Reads chunks from the file itself where their index and filters are ones we know, and through h5wasm otherwise. */
export function chunksOf(source: ByteSource, useDataset: UseDataset, type: NumberType): Chunks {
  const { metadata, filters, header } = useDataset((dataset) => ({
    metadata: dataset.metadata,
    filters: dataset.filters.map(({ id }) => id),
    header: Number(Buffer.from(dataset.create_reference().ref_data).readBigUInt64LE()),
  }));
  const shape = metadata.shape ?? [];
  const valueBytes = BYTES_OF[type];
  const start = metadata.chunks ? undefined : contiguousStart(source, header);
  if (start !== undefined) return runsOf(source, start, shape, type, metadata.littleEndian);
  const box = metadata.chunks ?? runShape(shape, valueBytes, 0, SLICE_BYTES);
  const size = product(box) * valueBytes;
  checkLimit(size, LIMITS.chunkBytes, 'bytes in a chunk');
  const index =
    metadata.chunks && filters.every((id) => filterOf(id).undo)
      ? ChunkIndex.open(source, header, shape.length)
      : undefined;
  const lacking = index ? undefined : filters.find((id) => !filterOf(id).isInH5wasm);
  if (lacking !== undefined) {
    const { name, undo } = filterOf(lacking);
    throw new UnsupportedError(
      `the HDF5 filter ${lacking} (${name})${undo ? ' with a chunk index or a filter that netCDF-C does not write' : ''}`,
    );
  }

  const slice = (origin: number[]): Chunk => {
    const extent = origin.map((start, axis) => Math.min(box[axis], shape[axis] - start));
    // h5wasm hands over numbers in the machine's byte order, and a scalar as itself.
    const values = useDataset((dataset) =>
      shape.length > 0 ? dataset.slice(origin.map((start, axis) => [start, start + extent[axis]])) : dataset.value,
    );
    if (!ArrayBuffer.isView(values))
      return new Chunk(new Uint8Array(Float64Array.of(Number(values)).buffer), 'double', true);
    return new Chunk(
      pad(new Uint8Array(values.buffer, values.byteOffset, values.byteLength), extent, box, valueBytes),
      type,
      true,
    );
  };
  return {
    shape: box,
    parallel: index
      ? Math.max(1, Math.min(MOST_LANES, availableParallelism() + 1, Math.floor(BYTES_IN_FLIGHT / size)))
      : 1,
    async read(origin, work) {
      const stored = index?.find(origin);
      // HDF5 knows the fill value of a chunk that was never written.
      if (!stored) return slice(origin);
      const applied = filters.filter((_, place) => !((stored.skippedFilters >> place) & 1));
      // Shuffling is undone for the wanted values alone.
      const isShuffled = applied[0] === SHUFFLE;
      const key = `${source.stamp}@${stored.offset}`;
      const { decoded } = work.options;
      let bytes = decoded?.get(key) as Uint8Array | undefined;
      if (!bytes) {
        bytes = await undoFilters(
          applied.slice(isShuffled ? 1 : 0),
          source.read(stored.offset, stored.length),
          size,
          valueBytes,
        );
        decoded?.set(key, bytes, bytes.buffer.byteLength);
      }
      return new Chunk(bytes, type, metadata.littleEndian, isShuffled);
    },
  };
}
