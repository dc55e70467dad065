import { DamagedError, UnsupportedError } from '../../errors';
import { checkLimit } from '../../limits';
import { Bits, checkWidth } from './bits';
import { fromStart, integersOf, type Packed, type Packing } from './packing';

/** The options mask of template 5.42, as libaec defines it. */
const OPTION = { signed: 1, preprocess: 8, restricted: 16, padInterval: 32 };
/** A run of zero blocks may be coded as "to the end of the segment", which has this many blocks. */
const SEGMENT_BLOCKS = 64;
const TO_SEGMENT_END = 5;

/** The adaptive entropy decoder of CCSDS 121.0-B, a reference sample interval at a time. */
class RiceDecoder {
  /** The interval's mapped prediction errors, after its reference sample if it has one. */
  readonly residuals: Uint32Array;
  private readonly idWidth: number;

  constructor(
    private readonly bits: Bits,
    private readonly width: number,
    private readonly blockSize: number,
    private readonly intervalBlocks: number,
    private readonly options: number,
  ) {
    const isRestricted = options & OPTION.restricted && width <= 4;
    this.idWidth = width > 16 ? 5 : width > 8 ? 4 : !isRestricted ? 3 : width > 2 ? 2 : 1;
    this.residuals = new Uint32Array(blockSize * intervalBlocks);
  }

  readInterval(count: number): void {
    const { bits, blockSize, residuals } = this;
    for (let block = 0; block * blockSize < count; block++) {
      let start = block * blockSize;
      const end = start + blockSize;
      const id = bits.read(this.idWidth);
      const isSecondExtension = id === 0 && bits.read(1) === 1;
      if (id === (1 << this.idWidth) - 1) {
        for (; start < end; start++) residuals[start] = bits.read(this.width);
        continue;
      }
      if (block === 0 && this.options & OPTION.preprocess) residuals[start++] = bits.read(this.width);
      if (id > 0) this.readSplit(start, end, id - 1);
      else if (isSecondExtension) this.readPairs(start, end);
      else {
        const blocks = this.readZeroRun(block);
        residuals.fill(0, start, (block + blocks) * blockSize);
        block += blocks - 1;
      }
    }
    if (this.options & OPTION.padInterval) bits.align();
  }

  /** The number of zeros before the next one. */
  private readUnary(): number {
    const { bits } = this;
    for (let zeros = 0; ; zeros += 24) {
      bits.need(1);
      const run = Math.min(24, Math.clz32(bits.at(bits.position, 24)) - 8);
      bits.position += run < 24 ? run + 1 : 24;
      if (run < 24) return zeros + run;
    }
  }

  /** Each sample's high part in unary, then each one's k low bits. Nearly every block is of this kind. */
  private readSplit(start: number, end: number, k: number): void {
    const { bits, residuals } = this;
    const { view } = bits;
    let { position } = bits;
    // Every set bit of a word ends one code, so a word is loaded once for all the codes in it.
    for (let i = start, zeros = 0; i < end;) {
      if (position >= bits.length) bits.need(Infinity);
      let word = (view.getInt32(position >>> 3) << (position & 7)) & ~0xff;
      let left = 24;
      for (; word !== 0 && i < end; zeros = 0) {
        const run = Math.clz32(word);
        residuals[i++] = (zeros + run) << k;
        word <<= run + 1;
        left -= run + 1;
      }
      zeros += left;
      position += i < end ? 24 : 24 - left;
    }
    bits.position = position;
    bits.need((end - start) * k);
    if (k > 25) for (let i = start; i < end; i++, position += k) residuals[i] |= bits.at(position, k);
    else if (k > 0) {
      for (let i = start; i < end; i++, position += k)
        residuals[i] |= (view.getInt32(position >>> 3) << (position & 7)) >>> (32 - k);
    }
    bits.position = position;
  }

  /** Section 3.4: two small samples share a code. A reference sample takes the place of the first. */
  private readPairs(start: number, end: number): void {
    for (let i = start; i < end;) {
      const code = this.readUnary();
      const sum = Math.floor((Math.sqrt(8 * code + 1) - 1) / 2);
      const second = code - (sum * (sum + 1)) / 2;
      if (i % 2 === 0) this.residuals[i++] = sum - second;
      this.residuals[i++] = second;
    }
  }

  private readZeroRun(block: number): number {
    const code = this.readUnary() + 1;
    const left = this.intervalBlocks - block;
    if (code === TO_SEGMENT_END) return Math.min(left, SEGMENT_BLOCKS - (block % SEGMENT_BLOCKS));
    const blocks = code > TO_SEGMENT_END ? code - 1 : code;
    if (blocks > left) throw new DamagedError('a run of zeros in its CCSDS data passes the end of its interval');
    return blocks;
  }
}

/** Section 4.4: errors within the distance to the nearer limit alternate in sign; larger ones can only go the other way. */
function undoPrediction(residuals: Uint32Array, count: number, highest: number): void {
  let value = residuals[0];
  for (let i = 1; i < count; i++) {
    const mapped = residuals[i];
    const half = (mapped >>> 1) + (mapped & 1);
    if (half > value) value = mapped;
    else if (half > highest - value) value = highest - mapped;
    else value += (mapped >>> 1) ^ -(mapped & 1);
    residuals[i] = value;
  }
}

function decode(packed: Packed, needed: number): Uint8Array | Uint16Array | Uint32Array {
  const { header, bitsPerValue: width } = packed;
  const [options, blockSize, intervalBlocks] = [header.unsigned(22), header.unsigned(23), header.unsigned(24, 2)];
  checkWidth(width, 32);
  checkLimit(packed.byteLength, 2 ** 28 - 1, 'bytes of CCSDS data');
  if (options & OPTION.signed) throw new UnsupportedError('CCSDS packing of signed values');
  if (blockSize === 0 || blockSize % 2 === 1 || intervalBlocks === 0)
    throw new DamagedError(`its CCSDS blocks are ${intervalBlocks} of ${blockSize} samples`);

  const decoder = new RiceDecoder(new Bits(packed.bytes()), width, blockSize, intervalBlocks, options);
  const values = integersOf(width, needed);
  for (let start = 0; start < needed; start += decoder.residuals.length) {
    const count = Math.min(decoder.residuals.length, needed - start);
    decoder.readInterval(count);
    if (options & OPTION.preprocess) undoPrediction(decoder.residuals, count, 2 ** width - 1);
    values.set(decoder.residuals.subarray(0, count), start);
  }
  return values;
}

/** Template 5.42. */
export const ccsds: Packing = { cost: 8, unpack: fromStart(decode) };
