/** Values that are stored without chunks, read as if they had them. */
import { product } from '../../collections';
import { readBorrowed } from '../../io/memory';
import type { ByteSource } from '../../io/source';
import { Chunk } from './chunk';
import { BYTES_OF, type Chunks, type NumberType } from './file';
import { stridesOf } from './shape';

/** Small enough that one station does not read a whole field, large enough that many do not make a read each. */
const RUN_BYTES = 32_768;

/** Boxes for values that are stored in one piece. Each is a single run of bytes, and spans none of the first `keptApart` axes. */
export function runShape(shape: readonly number[], valueBytes: number, keptApart = 0, runBytes = RUN_BYTES): number[] {
  const box = shape.map(() => 1);
  for (let axis = shape.length - 1, bytes = valueBytes; axis >= keptApart; bytes *= shape[axis--]) {
    box[axis] = Math.max(1, Math.min(shape[axis], Math.floor(runBytes / bytes)));
    if (box[axis] < shape[axis]) break;
  }
  return box;
}

/** Where a record is shorter than this, reading past the other variables is quicker than a read for each record. */
const SHORT_RECORD_BYTES = 8192;
const ON_DISK = { runBytes: RUN_BYTES, recordsBytes: 2 ** 18 };

/** Values that lie in one piece from `start`, or with `recordBytes` in one piece for each index of the first axis. */
export interface StoredValues {
  start: number;
  shape: readonly number[];
  type: NumberType;
  isLittleEndian: boolean;
  recordBytes?: number;
}

/** Boxes that are each one range of the file. */
export interface Runs {
  shape: number[];
  offsetOf(origin: number[]): number;
  lengthOf(origin: number[]): number;
  /** It may change the bytes. */
  chunkOf(bytes: Uint8Array): Chunk;
}

/** A variable's parts of many short records, joined. */
function acrossRecords({ start, shape, type }: StoredValues, recordBytes: number, records: number): Runs {
  const partBytes = product(shape.slice(1)) * BYTES_OF[type];
  return {
    shape: [records, ...shape.slice(1)],
    offsetOf: ([first]) => start + first * recordBytes,
    lengthOf: ([first]) => (Math.min(records, shape[0] - first) - 1) * recordBytes + partBytes,
    chunkOf(bytes) {
      for (let record = 1; record * recordBytes < bytes.length; record++)
        bytes.copyWithin(record * partBytes, record * recordBytes, record * recordBytes + partBytes);
      return new Chunk(bytes, type, false);
    },
  };
}

export function layOutRuns(values: StoredValues, { runBytes, recordsBytes } = ON_DISK): Runs {
  const { start, shape, type, isLittleEndian, recordBytes } = values;
  if (recordBytes && recordBytes < SHORT_RECORD_BYTES)
    return acrossRecords(values, recordBytes, Math.floor(recordsBytes / recordBytes));
  const size = BYTES_OF[type];
  const box = runShape(shape, size, recordBytes === undefined ? 0 : 1, runBytes);
  const byteStrides = stridesOf(shape).map((stride, axis) => (axis === 0 && recordBytes) || stride * size);
  return {
    shape: box,
    offsetOf: (origin) => origin.reduce((sum, index, axis) => sum + index * byteStrides[axis], start),
    lengthOf: (origin) =>
      box.reduce((bytes, length, axis) => bytes * Math.min(length, shape[axis] - origin[axis]), size),
    chunkOf: (bytes) => new Chunk(bytes, type, isLittleEndian),
  };
}

export function runsOf(source: ByteSource, values: StoredValues): Chunks {
  const runs = layOutRuns(values);
  return {
    shape: runs.shape,
    parallel: 1,
    read: (origin) => runs.chunkOf(readBorrowed(source, runs.offsetOf(origin), runs.lengthOf(origin))),
  };
}
