import type { Dataset } from 'h5wasm/node';
import { type Chunk } from '../../cf/raw/chunk';
import { runShape } from '../../cf/raw/runs';
import { indicesAt, stridesOf } from '../../cf/raw/shape';
import { splitRows, type Chunks } from '../../cf/raw/file';
import { product } from '../../collections';
import { UnsupportedError } from '../../errors';
import type { ByteSource } from '../../io/source';
import { checkLimit, LIMITS } from '../../limits';
import { refusalOf } from './filters';
import { loadHdf5, withFile } from './library';
import type { Datatype } from './messages/datatype';
import { chunkOf, chunkOfDoubles } from './numbers';

/** A dataset whose values only h5wasm can read. */
export interface LibraryDataset {
  path: string;
  type: Datatype;
  shape: readonly number[];
  filters: readonly { id: number }[];
  /** The shape of its chunks, if it has any. */
  box?: readonly number[];
}

/** A call into h5wasm costs about as much as copying this. */
const SLICE_BYTES = 2 ** 19;

function withDataset<Result>(source: ByteSource, path: string, use: (dataset: Dataset) => Result): Result {
  return withFile(source, (file, h5) => use(new h5.Dataset(file.file_id, path)));
}

function checkFilters({ filters }: LibraryDataset): void {
  const refusal = refusalOf(filters);
  if (refusal) throw refusal;
}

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

export function libraryChunks(source: ByteSource, dataset: LibraryDataset): Chunks {
  checkFilters(dataset);
  const { path, shape } = dataset;
  // h5wasm puts the bytes of a number in little-endian order, and leaves its bits where they are.
  const type = { ...dataset.type, isLittleEndian: true };
  if (type.bitFields && shape.length === 0) throw new UnsupportedError('a number of unusual bits in another file');
  const box = dataset.box ?? runShape(shape, type.size, 0, SLICE_BYTES);
  checkLimit(product(box) * type.size, LIMITS.chunkBytes, 'bytes in a chunk');
  return {
    shape: box,
    parallel: 1,
    async read(origin): Promise<Chunk> {
      await loadHdf5();
      const extent = origin.map((start, axis) => Math.min(box[axis], shape[axis] - start));
      const values = withDataset(source, path, (stored) =>
        shape.length > 0 ? stored.slice(origin.map((start, axis) => [start, start + extent[axis]])) : stored.value,
      );
      if (!ArrayBuffer.isView(values)) return chunkOfDoubles(Float64Array.of(Number(values ?? NaN)));
      const bytes = new Uint8Array(values.buffer, values.byteOffset, values.byteLength);
      return chunkOf(type, pad(bytes, extent, box, type.size));
    },
  };
}

/** h5wasm must be loaded. */
export function libraryStrings(source: ByteSource, dataset: LibraryDataset): string[] {
  checkFilters(dataset);
  const { path, type, shape } = dataset;
  checkLimit(product(shape), LIMITS.fieldsInVariable, 'strings');
  const items = [withDataset(source, path, ({ value }) => value) ?? []].flat().map(String);
  if (type.valueType !== 'char') return items;
  // h5wasm decodes each byte by itself, so those of a wider character are lost.
  const characters = items.map((item) => (item.length === 1 && item < '\x80' ? item : item ? '?' : '\0'));
  return splitRows(Buffer.from(characters.join('')), shape.at(-1) ?? 1);
}
