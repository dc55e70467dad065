/** Blosc's container. Its blocks decode alone, so a few cells need only a few of them. */
import { randomBytes } from 'node:crypto';
import { DamagedError, UnsupportedError } from '../../errors';
import { undoByLibrary } from './library';
import { Unpacking, type Compressor, type Stored } from '../../io/unpack';

/** The bytes of an unpacked chunk follow it. */
export const HEADER_BYTES = 16;
const [BYTE_SHUFFLE, UNPACKED, BIT_SHUFFLE, NOT_SPLIT] = [1, 2, 4, 16];
const COMPRESSORS: Record<number, Compressor | undefined> = { 1: 'lz4', 4: 'zstd' };
const [MOST_STREAMS, SHORTEST_STREAM] = [16, 128];
/** Mostly enough for the blocks' offsets too. */
const head = Buffer.allocUnsafeSlow(1024);

/** Each bit of half a byte in a byte of its own. */
const SPREAD = Uint32Array.from({ length: 16 }, (_, bits) => Math.imul(bits, 0x204081) & 0x1010101);

/** From a row for each bit of the numbers to a row for each byte. */
function bitsToBytes(bits: Uint8Array, valueBytes: number): Uint8Array {
  const rowBytes = Math.floor(bits.length / valueBytes) / 8;
  const bytes = new Uint8Array(bits);
  const words = new Uint32Array(bytes.buffer, 0, 2 * rowBytes * valueBytes);
  for (let byte = 0, to = 0; byte < valueBytes; byte++) {
    for (let column = 0; column < rowBytes; column++) {
      let [low, high] = [0, 0];
      for (let bit = 0, from = 8 * byte * rowBytes + column; bit < 8; bit++, from += rowBytes) {
        low |= SPREAD[bits[from] & 15] << bit;
        high |= SPREAD[bits[from] >> 4] << bit;
      }
      words[to++] = low;
      words[to++] = high;
    }
  }
  return bytes;
}

function damaged(fault: string): DamagedError {
  return new DamagedError(`a Blosc chunk ${fault}`);
}

export interface Block {
  bytes: Uint8Array;
  /** It holds every number's first byte, then every second one, and so on. */
  isShuffled: boolean;
}

export class Blosc {
  readonly valueBytes: number;
  readonly plainBytes: number;
  readonly blockBytes: number;
  /** Undefined where only the library can decode it. */
  readonly compressor?: Compressor;
  readonly isUnpacked: boolean;
  private readonly flags: number;
  private readonly starts: Uint32Array;
  /** Threads write their blocks in any order. */
  private readonly bounds: Uint32Array;

  constructor(
    private readonly stored: Stored,
    mostBytes: number,
  ) {
    if (stored.size < HEADER_BYTES) throw damaged('is cut short');
    let bytes = stored.read(0, Math.min(stored.size, head.length), head);
    [this.flags, this.valueBytes] = [bytes[2], bytes[3]];
    [this.plainBytes, this.blockBytes] = [bytes.readUInt32LE(4), bytes.readUInt32LE(8)];
    const packedBytes = bytes.readUInt32LE(12);
    if (packedBytes !== stored.size) throw damaged(`has ${stored.size} bytes, not ${packedBytes}`);
    if (bytes[0] > 2) throw new UnsupportedError(`version ${bytes[0]} of Blosc’s format`);
    this.compressor = COMPRESSORS[this.flags >> 5];
    this.isUnpacked = (this.flags & UNPACKED) !== 0;
    const count = this.isUnpacked ? 0 : Math.ceil(this.plainBytes / this.blockBytes);
    const first = HEADER_BYTES + 4 * count;
    const fits = this.isUnpacked ? first + this.plainBytes === packedBytes : first + 4 * count <= packedBytes;
    if (!fits || this.plainBytes > mostBytes || this.valueBytes === 0) throw damaged('has sizes that do not fit');
    if (first > bytes.length) bytes = stored.read(0, first);
    this.starts = new Uint32Array(count).map((_, block) => bytes.readUInt32LE(HEADER_BYTES + 4 * block));
    this.bounds = new Uint32Array(count + 1).fill(packedBytes);
    this.bounds.set(this.starts);
    this.bounds.sort();
    const isAmiss = (bound: number, place: number): boolean =>
      place === 0 ? bound !== first : bound === this.bounds[place - 1] || bound > packedBytes;
    if (count > 0 && this.bounds.some(isAmiss)) throw damaged('has blocks out of place');
  }

  get isShuffled(): boolean {
    return (this.flags & (BYTE_SHUFFLE | BIT_SHUFFLE)) !== 0;
  }

  /** It lasts until the next stream is decoded. */
  block(index: number, compressor: Compressor): Block {
    const { start, length, size, streams } = this.placeOf(index);
    const unpacking = new Unpacking(compressor, this.stored, start, length, size);
    const { input, output } = unpacking;
    const share = size / streams;
    let at = 0;
    for (let to = 0; to < size; to += share) {
      const packed = at + 4 <= length ? input.readUInt32LE(at) : Infinity;
      if ((at += 4) + packed > length) throw damaged('has a stream that runs past its block');
      if (packed === share) output.set(input.subarray(at, at + packed), to);
      else if (unpacking.decode(at, packed, to, share) !== share) throw damaged('has a stream that is too short');
      at += packed;
    }
    if (at !== length) throw damaged('has a block that is longer than its streams');
    return this.withoutBitShuffle(output);
  }

  async whole(): Promise<Uint8Array> {
    const { plainBytes, blockBytes, valueBytes, compressor } = this;
    if (this.isUnpacked) return this.stored.read(HEADER_BYTES, plainBytes);
    const all = new Uint8Array(plainBytes);
    for (let index = 0, start = 0; start < plainBytes; index++, start += blockBytes) {
      const { bytes, isShuffled } = compressor ? this.block(index, compressor) : await this.blockByLibrary(index);
      all.set(bytes, start);
      const count = Math.floor(bytes.length / valueBytes);
      for (let byte = 0; isShuffled && byte < valueBytes; byte++)
        for (let i = 0; i < count; i++) all[start + i * valueBytes + byte] = bytes[byte * count + i];
    }
    return all;
  }

  private placeOf(index: number): { start: number; length: number; size: number; streams: number } {
    const { blockBytes, valueBytes, bounds } = this;
    const start = this.starts[index];
    const size = Math.min(blockBytes, this.plainBytes - index * blockBytes);
    const isSplit =
      !(this.flags & NOT_SPLIT) &&
      size === blockBytes &&
      valueBytes <= MOST_STREAMS &&
      size >= SHORTEST_STREAM * valueBytes;
    if (isSplit && size % valueBytes !== 0) throw damaged('has blocks that its values do not fill');
    const end = bounds[(bounds[index] === start ? index : bounds.indexOf(start)) + 1];
    return { start, length: end - start, size, streams: isSplit ? valueBytes : 1 };
  }

  /** Blosc leaves the bits of a block alone unless its values are a multiple of eight. */
  private withoutBitShuffle(bytes: Uint8Array): Block {
    const { flags, valueBytes } = this;
    if (flags & BYTE_SHUFFLE && valueBytes > 1) return { bytes, isShuffled: true };
    const isShuffled = (flags & BIT_SHUFFLE) !== 0 && Math.floor(bytes.length / valueBytes) % 8 === 0;
    return { bytes: isShuffled ? bitsToBytes(bytes, valueBytes) : bytes, isShuffled };
  }

  /**
   * The library gives stale memory, and no error, for a block that it cannot decode. But it stops there, so the block
   * goes in a chunk of its own before a second one, a mark that it has never seen and that must come back.
   */
  private async blockByLibrary(index: number): Promise<Block> {
    const { start, length, size, streams } = this.placeOf(index);
    const packed = this.stored.read(start, length);
    if (streams === 1 && length === 4 + size) return this.withoutBitShuffle(packed.subarray(4));
    // The last block must be the shorter, and one of a single byte is never packed.
    if (size < 2) throw damaged('has a short block that is packed');
    const mark = randomBytes(Math.min(16, size - 1));
    const first = HEADER_BYTES + 8;
    const chunk = Buffer.concat([Buffer.alloc(first), packed, Buffer.alloc(4), mark]);
    chunk.set([2, 1, (this.flags & 0xe0) | (streams > 1 ? 0 : NOT_SPLIT), this.valueBytes]);
    [size + mark.length, size, chunk.length, first, first + length].forEach((field, place) =>
      chunk.writeUInt32LE(field, 4 + 4 * place),
    );
    chunk.writeUInt32LE(mark.length, first + length);
    const bytes = await undoByLibrary<Uint8Array, Uint8Array>('blosc', chunk);
    if (!mark.equals(bytes.subarray(size))) throw damaged('has a block that cannot be decoded');
    return this.withoutBitShuffle(bytes.subarray(0, size));
  }
}
