import { product } from '../../collections';
import { readBorrowed, release } from '../../io/memory';
import type { ByteSource } from '../../io/source';
import { BYTES_OF, type Chunks, type NumberType } from './file';

type Getter = (view: DataView, offset: number, isLittleEndian: boolean) => number;

export const GETTERS: Record<NumberType, Getter> = {
  byte: (view, offset) => view.getInt8(offset),
  ubyte: (view, offset) => view.getUint8(offset),
  short: (view, offset, little) => view.getInt16(offset, little),
  ushort: (view, offset, little) => view.getUint16(offset, little),
  int: (view, offset, little) => view.getInt32(offset, little),
  uint: (view, offset, little) => view.getUint32(offset, little),
  int64: (view, offset, little) => Number(view.getBigInt64(offset, little)),
  uint64: (view, offset, little) => Number(view.getBigUint64(offset, little)),
  float: (view, offset, little) => view.getFloat32(offset, little),
  double: (view, offset, little) => view.getFloat64(offset, little),
};

/** Stored numbers, converted only as they are asked for. */
export class Chunk {
  private readonly view: DataView;
  private readonly size: number;
  private readonly get: Getter;
  /** In a shuffled chunk, how far apart the bytes of one number are. */
  private readonly plane: number;

  /** Set where nothing else uses its bytes, so that they can be freed as soon as its values are taken. */
  ownsBytes = false;

  /** Shuffled bytes hold every number's first byte, then every second one, and so on. */
  constructor(
    private readonly bytes: Uint8Array,
    type: NumberType,
    private readonly isLittleEndian: boolean,
    private readonly isShuffled = false,
  ) {
    this.size = BYTES_OF[type];
    this.get = GETTERS[type];
    this.plane = Math.floor(bytes.length / this.size);
    this.view = isShuffled
      ? new DataView(new ArrayBuffer(8))
      : new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  at(index: number): number {
    const { view, size } = this;
    if (!this.isShuffled) return this.get(view, index * size, this.isLittleEndian);
    for (let byte = 0; byte < size; byte++) view.setUint8(byte, this.bytes[byte * this.plane + index]);
    return this.get(view, 0, this.isLittleEndian);
  }

  release(): void {
    if (this.ownsBytes) release(this.bytes);
  }

  /** Copies `count` consecutive numbers. */
  copy(start: number, count: number, target: Float32Array | Float64Array, targetStart: number): void {
    if (this.get === GETTERS.float || this.get === GETTERS.double) {
      if (this.isLittleEndian && this.size === target.BYTES_PER_ELEMENT)
        return this.copyBytes(start, count, target, targetStart);
    }
    for (let i = 0; i < count; i++) target[targetStart + i] = this.at(start + i);
  }

  private copyBytes(start: number, count: number, target: Float32Array | Float64Array, targetStart: number): void {
    const { bytes, size } = this;
    const out = new Uint8Array(target.buffer, target.byteOffset + targetStart * size, count * size);
    if (!this.isShuffled) return out.set(bytes.subarray(start * size, (start + count) * size));
    for (let byte = 0; byte < size; byte++) {
      for (let i = 0, from = byte * this.plane + start; i < count; i++) out[i * size + byte] = bytes[from + i];
    }
  }
}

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

/** How far apart consecutive indices of each axis are, last axis fastest. */
export function stridesOf(shape: readonly number[]): number[] {
  const strides = shape.map(() => 1);
  for (let axis = shape.length - 2; axis >= 0; axis--) strides[axis] = strides[axis + 1] * shape[axis + 1];
  return strides;
}

/** The indices of the element at a flat position. */
export function indicesAt(position: number, shape: readonly number[]): number[] {
  const indices = shape.map(() => 0);
  for (let axis = shape.length - 1; axis >= 0; axis--) {
    indices[axis] = position % shape[axis];
    position = Math.floor(position / shape[axis]);
  }
  return indices;
}
