/** LZ4 and zstd, decoded in place and at once. numcodecs' builds copy each stream in and out, which takes longer than decoding it. */
import lz4Code from 'wasm:lz4/block';
import zstdCode from 'wasm:zstd/frames';
import { DamagedError } from '../errors';
import { wasmModule } from './wasm';

export type Compressor = 'lz4' | 'zstd';

/** Some bytes of a file, or of a reply. */
export interface Stored {
  readonly size: number;
  /** Differs wherever the bytes can. Empty where nothing tells. */
  readonly stamp: string;
  /** Uses `into` if it is long enough. The bytes must not be changed. */
  read(offset: number, length: number, into?: Buffer): Buffer;
}

export function inMemory(bytes: Uint8Array, stamp = ''): Stored {
  const all = Buffer.isBuffer(bytes) ? bytes : Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  return { size: all.length, stamp, read: (offset, length) => all.subarray(offset, offset + length) };
}

export function partOf(whole: Stored, start: number, size: number): Stored {
  return { size, stamp: `${whole.stamp}@${start}`, read: (at, length, into) => whole.read(start + at, length, into) };
}

interface Exports {
  decode(input: number, length: number, output: number, mostBytes: number): number;
}

const MODULES = { lz4: wasmModule<Exports>(lz4Code), zstd: wasmModule<Exports>(zstdCode) };
/** The decoders copy whole vectors. */
const SPARE_BYTES = 64;

/** Packed bytes in a decoder's memory, and room for what they hold. Both last until the next one is made. */
export class Unpacking {
  readonly input: Buffer;
  readonly output: Uint8Array;
  private readonly exports: Exports;

  constructor(
    private readonly compressor: Compressor,
    stored: Stored,
    offset: number,
    length: number,
    mostBytes: number,
  ) {
    const { exports, memory, heap } = MODULES[compressor](length + mostBytes + 3 * SPARE_BYTES);
    this.exports = exports;
    this.input = Buffer.from(memory.buffer, heap, length);
    this.output = new Uint8Array(memory.buffer, (((heap + length) >>> 4) << 4) + 2 * SPARE_BYTES, mostBytes);
    const bytes = stored.read(offset, length, this.input);
    if (bytes.buffer !== memory.buffer) this.input.set(bytes);
  }

  /** Decodes a part of the input to a place in the output, and gives the number of bytes that it holds. */
  decode(from: number, length: number, to: number, mostBytes: number): number {
    try {
      return this.exports.decode(this.input.byteOffset + from, length, this.output.byteOffset + to, mostBytes);
    } catch {
      throw new DamagedError(`a chunk is not valid ${this.compressor} data, or is too long`);
    }
  }
}

/** What numcodecs writes: zstd's frames, or an LZ4 block after its size. The bytes last until the next call. */
export function unpack(compressor: Compressor, stored: Stored, mostBytes: number): Uint8Array {
  const unpacking = new Unpacking(compressor, stored, 0, stored.size, mostBytes);
  const start = Math.min(stored.size, compressor === 'lz4' ? 4 : 0);
  const length = unpacking.decode(start, stored.size - start, 0, mostBytes);
  if (start > 0 && unpacking.input.readUInt32LE() !== length) throw new DamagedError('an LZ4 chunk is cut short');
  return unpacking.output.subarray(0, length);
}
