import type { Dataset } from 'h5wasm/node';
import { type Chunk } from '../../../cf/raw/chunk';
import { splitRows, type Chunks } from '../../../cf/raw/file';
import { runShape } from '../../../cf/raw/runs';
import { forEachRow } from '../../../cf/raw/shape';
import { product } from '../../../collections';
import { UnsupportedError } from '../../../errors';
import type { ByteSource } from '../../../io/source';
import { checkLimit, LIMITS } from '../../../limits';
import { refusalOf } from '../filters';
import type { Datatype } from '../messages/datatype';
import { chunkOf, chunkOfDoubles } from '../numbers';
import { withFile, withHdf5 } from './index';
import { checkSources } from './virtualSources';

/** A dataset whose values only h5wasm can read. */
export interface LibraryDataset {
  path: string;
  type: Datatype;
  shape: readonly number[];
  filters: readonly { id: number }[];
  /** The shape of its chunks, if it has any. */
  box?: readonly number[];
  mayBeVirtual: boolean;
}

/** A call into h5wasm costs about as much as copying this. */
const SLICE_BYTES = 2 ** 19;

/** Far slower than HDF5 is on a busy machine with a network drive. */
const SLOWEST = { bytesASecond: 2 ** 20, sourcesASecond: 10 };

type DatasetUser = <Result>(bytes: number, use: (dataset: Dataset) => Result) => Promise<Result>;

/** Runs a read of so many bytes. The first makes sure of the dataset's sources, and a fault in them stays. */
function userOf(source: ByteSource, { path, mayBeVirtual }: LibraryDataset): DatasetUser {
  let sourceCount = mayBeVirtual ? undefined : 0;
  let fault: Error | undefined;
  return (bytes, use) =>
    withHdf5(() => {
      if (fault) throw fault;
      try {
        sourceCount ??= checkSources(source, path);
      } catch (error) {
        throw (fault = error as Error);
      }
      const seconds = LIMITS.librarySeconds + bytes / SLOWEST.bytesASecond + sourceCount / SLOWEST.sourcesASecond;
      return withFile(source, (file, h5) => use(new h5.Dataset(file.file_id, path)), seconds);
    });
}

function checkFilters({ filters }: LibraryDataset): void {
  const refusal = refusalOf(filters);
  if (refusal) throw refusal;
}

/** Lays a box that the variable's edge cut short out with the strides of a full one. */
function pad(bytes: Uint8Array, extent: number[], box: readonly number[], valueBytes: number): Uint8Array {
  if (extent.every((length, axis) => axis === 0 || length === box[axis])) return bytes;
  const padded = new Uint8Array(product(box) * valueBytes);
  forEachRow(
    extent,
    box,
    box.map(() => 0),
    (to, from, length) => padded.set(bytes.subarray(from * valueBytes, (from + length) * valueBytes), to * valueBytes),
  );
  return padded;
}

export function libraryChunks(source: ByteSource, dataset: LibraryDataset): Chunks {
  checkFilters(dataset);
  const { shape } = dataset;
  const withDataset = userOf(source, dataset);
  // h5wasm puts the bytes of a number in little-endian order, and leaves its bits where they are.
  const type = { ...dataset.type, isLittleEndian: true };
  if (type.bitFields && shape.length === 0) throw new UnsupportedError('a number of unusual bits in another file');
  const box = dataset.box ?? runShape(shape, type.size, 0, SLICE_BYTES);
  checkLimit(product(box) * type.size, LIMITS.chunkBytes, 'bytes in a chunk');
  return {
    shape: box,
    parallel: 1,
    async read(origin): Promise<Chunk> {
      const extent = origin.map((start, axis) => Math.min(box[axis], shape[axis] - start));
      const values = await withDataset(product(box) * type.size, (stored) =>
        shape.length > 0 ? stored.slice(origin.map((start, axis) => [start, start + extent[axis]])) : stored.value,
      );
      if (!ArrayBuffer.isView(values)) return chunkOfDoubles(Float64Array.of(Number(values ?? NaN)));
      const bytes = new Uint8Array(values.buffer, values.byteOffset, values.byteLength);
      return chunkOf(type, pad(bytes, extent, box, type.size));
    },
  };
}

export async function libraryStrings(source: ByteSource, dataset: LibraryDataset): Promise<string[]> {
  checkFilters(dataset);
  const { type, shape } = dataset;
  checkLimit(product(shape), LIMITS.fieldsInVariable, 'strings');
  checkLimit(product(shape) * type.size, LIMITS.headerBytes, 'bytes of text');
  const stored = await userOf(source, dataset)(product(shape) * type.size, ({ value }) => value);
  const items = [stored ?? []].flat().map(String);
  if (type.valueType !== 'char') return items;
  // h5wasm decodes each byte by itself, so those of a wider character are lost.
  const characters = items.map((item) => (item.length === 1 && item < '\x80' ? item : item ? '?' : '\0'));
  return splitRows(Buffer.from(characters.join('')), shape.at(-1) ?? 1);
}
