import { DamagedError } from '../../../errors';
import { hasChecksum } from './checksum';
import { utf8At } from './utf8';

/** An address or a limit with all bits set: nothing is stored there, or the axis is unlimited. */
export const UNDEFINED = Infinity;
export const CHECKSUM_BYTES = 4;
const TOO_SHORT = 'is too short for its content';

/** The superblock's "size of offsets" and "size of lengths". */
export interface Widths {
  readonly addressBytes: number;
  readonly lengthBytes: number;
}

export function alignedTo8(length: number): number {
  return Math.ceil(length / 8) * 8;
}

export function floorLog2(count: number): number {
  return count < 2 ** 32 ? 31 - Math.clz32(count) : 32 + floorLog2(Math.floor(count / 2 ** 32));
}

/** The width of a field that is just wide enough for this count. */
export function bytesToHold(count: number): number {
  return (floorLog2(Math.max(1, count)) >> 3) + 1;
}

/** Reads the little-endian fields of one structure in turn, and never past its end. */
export class Cursor {
  // Only declared: a file makes hundreds of cursors, and a defined field is set twice.
  declare readonly bytes: Buffer;
  declare readonly start: number;
  declare readonly end: number;
  declare at: number;
  declare private readonly fileOffset: number;
  declare private readonly widths: Widths;
  declare private readonly what: string;

  /** `bytes` begin at `fileOffset`, and hold the structure from `start` to `end`. Messages call it `what`. */
  constructor(bytes: Buffer, start: number, end: number, fileOffset: number, widths: Widths, what: string) {
    this.bytes = bytes;
    this.start = start | 0;
    this.end = end | 0;
    this.at = start | 0;
    this.fileOffset = fileOffset;
    this.widths = widths;
    this.what = what;
  }

  get left(): number {
    return this.end - this.at;
  }

  /** Where the next field is in the file. */
  get position(): number {
    return this.fileOffset + this.at;
  }

  fault(fault: string): DamagedError {
    return new DamagedError(`the ${this.what} at byte ${this.fileOffset + this.start} ${fault}`);
  }

  /** Passes over a field, and gives its place in `bytes`. */
  skip(length: number): number {
    const { at } = this;
    if (!(length >= 0 && length <= this.end - at)) throw this.fault(TOO_SHORT);
    this.at = (at + length) | 0;
    return at;
  }

  uint8(): number {
    if (this.at >= this.end) throw this.fault(TOO_SHORT);
    return this.bytes[this.at++];
  }

  uint16(): number {
    const at = this.skip(2);
    return this.bytes[at] | (this.bytes[at + 1] << 8);
  }

  uint32(): number {
    return this.uint(4);
  }

  /** Exact up to 2^53, which is past the end of any file. */
  uint(width: number): number {
    const { bytes } = this;
    const first = this.skip(width);
    let value = 0;
    for (let at = first + width - 1; at >= first; at--) value = value * 256 + bytes[at];
    return value;
  }

  uintOrUndefined(width: number): number {
    const first = this.at;
    const value = this.uint(width);
    for (let at = first; at < this.at; at++) if (this.bytes[at] !== 0xff) return value;
    return UNDEFINED;
  }

  address(): number {
    return this.uintOrUndefined(this.widths.addressBytes);
  }

  length(): number {
    return this.uint(this.widths.lengthBytes);
  }

  /** The length of the text at `start`, which ends at a NUL or fills its field. */
  textLength(start: number, fieldBytes: number): number {
    let length = 0;
    while (length < fieldBytes && this.bytes[start + length] !== 0) length++;
    return length;
  }

  name(fieldBytes: number): string {
    return utf8At(this.bytes, this.skip(fieldBytes), fieldBytes);
  }

  /** A name whose length is told only by the NUL after it. */
  terminatedName(): string {
    return this.name(this.textLength(this.at, this.left) + 1);
  }

  signature(expected: string): this {
    const start = this.skip(expected.length);
    for (let i = 0; i < expected.length; i++)
      if (this.bytes[start + i] !== expected.charCodeAt(i)) throw this.fault('lacks its signature');
    return this;
  }

  version(oldest: number, newest = oldest): number {
    const version = this.uint8();
    if (version < oldest || version > newest) throw this.fault(`has the unknown version ${version}`);
    return version;
  }

  /** Checks the checksum that ends the structure, and gives what comes before it. */
  verified(): Cursor {
    const end = this.end - CHECKSUM_BYTES;
    if (end <= this.start || !hasChecksum(this.bytes, this.start, end, end)) throw this.fault('fails its checksum');
    const content = new Cursor(this.bytes, this.start, end, this.fileOffset, this.widths, this.what);
    content.at = Math.min(this.at, end);
    return content;
  }

  /** Passes over a structure within this one, and gives a cursor on it. */
  take(length: number, what = this.what): Cursor {
    const start = this.skip(length);
    return new Cursor(this.bytes, start, start + length, this.fileOffset, this.widths, what);
  }

  /** A cursor on a part, counted from this structure's start. This one stays where it is. */
  part(offset: number, length = this.end - this.start - offset, what = this.what): Cursor {
    const start = this.start + offset;
    if (!(offset >= 0 && length >= 0 && start + length <= this.end)) throw this.fault(TOO_SHORT);
    return new Cursor(this.bytes, start, start + length, this.fileOffset, this.widths, what);
  }

  /** What is left, in bytes of its own, so that keeping it does not keep a whole window. */
  detached(): Cursor {
    const copy = Buffer.allocUnsafeSlow(this.left);
    this.bytes.copy(copy, 0, this.at, this.end);
    return new Cursor(copy, 0, copy.length, this.position, this.widths, this.what);
  }
}
