import { release } from '../../io/memory';
import { BYTES_OF, type NumberType } from './file';

export type Numbers = Float32Array | Float64Array | Uint8Array;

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

/** Shuffled bytes hold every number's first byte, then every second one, and so on. What is left over is not moved. */
export function unshuffled(bytes: Uint8Array, valueBytes: number): Uint8Array {
  const count = Math.floor(bytes.length / valueBytes);
  if (count <= 1 || valueBytes === 1) return bytes;
  const result = Buffer.allocUnsafe(bytes.length);
  for (let byte = 0; byte < valueBytes; byte++)
    for (let i = 0; i < count; i++) result[i * valueBytes + byte] = bytes[byte * count + i];
  for (let i = count * valueBytes; i < bytes.length; i++) result[i] = bytes[i];
  return result;
}

/** Where the bytes of one shuffled number are put together. */
const GATHERED = new DataView(new ArrayBuffer(8));

/** Stored numbers, converted only as they are asked for. */
export class Chunk {
  private readonly view: DataView;
  private readonly size: number;
  private readonly get: Getter;
  /** In a shuffled chunk, how far apart the bytes of one number are. */
  private readonly plane: number;

  /** Set where nothing else uses its bytes, so that they can be freed as soon as its values are taken. */
  ownsBytes = false;

  constructor(
    private readonly bytes: Uint8Array,
    type: NumberType,
    private readonly isLittleEndian: boolean,
    private readonly isShuffled = false,
  ) {
    this.size = BYTES_OF[type];
    this.get = GETTERS[type];
    this.plane = Math.floor(bytes.length / this.size);
    this.view = isShuffled ? GATHERED : new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  at(index: number): number {
    const { view, size } = this;
    if (!this.isShuffled) return this.get(view, index * size, this.isLittleEndian);
    for (let byte = 0; byte < size; byte++) view.setUint8(byte, this.bytes[byte * this.plane + index]);
    return this.get(view, 0, this.isLittleEndian);
  }

  /** Every digit of a 64-bit integer. Undefined where the chunk holds another type. */
  integerAt(index: number): bigint | undefined {
    if (this.get !== GETTERS.int64 && this.get !== GETTERS.uint64) return undefined;
    // This gathers a shuffled number's bytes at the start of the view.
    this.at(index);
    const bits = this.view.getBigUint64(this.isShuffled ? 0 : index * this.size, this.isLittleEndian);
    return this.get === GETTERS.int64 ? BigInt.asIntN(64, bits) : bits;
  }

  release(): void {
    if (this.ownsBytes) release(this.bytes);
  }

  /** Copies `count` consecutive numbers. */
  copy(start: number, count: number, target: Numbers, targetStart: number): void {
    if (this.get === GETTERS.float || this.get === GETTERS.double) {
      if (this.isLittleEndian && this.size === target.BYTES_PER_ELEMENT)
        return this.copyBytes(start, count, target, targetStart);
    }
    for (let i = 0; i < count; i++) target[targetStart + i] = this.at(start + i);
  }

  private copyBytes(start: number, count: number, target: Numbers, targetStart: number): void {
    const { bytes, size } = this;
    const out = new Uint8Array(target.buffer, target.byteOffset + targetStart * size, count * size);
    if (!this.isShuffled) return out.set(bytes.subarray(start * size, (start + count) * size));
    for (let byte = 0; byte < size; byte++) {
      for (let i = 0, from = byte * this.plane + start; i < count; i++) out[i * size + byte] = bytes[from + i];
    }
  }
}
