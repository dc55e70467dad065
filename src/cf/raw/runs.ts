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
const RECORDS_BYTES = 2 ** 18;

/** A variable's parts of many short records, joined. */
function acrossRecords(
  source: ByteSource,
  start: number,
  shape: readonly number[],
  type: NumberType,
  recordBytes: number,
): Chunks {
  const partBytes = product(shape.slice(1)) * BYTES_OF[type];
  const records = Math.floor(RECORDS_BYTES / recordBytes);
  return {
    shape: [records, ...shape.slice(1)],
    parallel: 1,
    read([first]) {
      const count = Math.min(records, shape[0] - first);
      const bytes = readBorrowed(source, start + first * recordBytes, (count - 1) * recordBytes + partBytes);
      for (let record = 1; record < count; record++)
        bytes.copyWithin(record * partBytes, record * recordBytes, record * recordBytes + partBytes);
      return new Chunk(bytes, type, false);
    },
  };
}

/** Values that lie in one piece from `start`, or with `recordBytes` in one piece for each index of the first axis. */
export function runsOf(
  source: ByteSource,
  start: number,
  shape: readonly number[],
  type: NumberType,
  isLittleEndian: boolean,
  recordBytes?: number,
): Chunks {
  if (recordBytes && recordBytes < SHORT_RECORD_BYTES) return acrossRecords(source, start, shape, type, recordBytes);
  const size = BYTES_OF[type];
  const box = runShape(shape, size, recordBytes === undefined ? 0 : 1);
  const byteStrides = stridesOf(shape).map((stride, axis) => (axis === 0 && recordBytes) || stride * size);

  return {
    shape: box,
    parallel: 1,
    read(origin) {
      const count = product(box.map((length, axis) => Math.min(length, shape[axis] - origin[axis])));

      return new Chunk(
        readBorrowed(
          source,
          origin.reduce((sum, index, axis) => sum + index * byteStrides[axis], start),
          count * size,
        ),
        type,
        isLittleEndian,
      );
    },
  };
}
