import { DamagedError } from '../../errors';

/** Readers load four bytes at a time, so packed data is followed by this many spare ones. */
export const PADDING_BYTES = 8;

/** Reads big-endian bit fields from padded bytes. Callers check with `need` before they read. */
export class Bits {
  readonly view: DataView;
  readonly length: number;
  position = 0;

  constructor(padded: Uint8Array) {
    this.view = new DataView(padded.buffer, padded.byteOffset, padded.length);
    this.length = (padded.length - PADDING_BYTES) * 8;
  }

  need(bits: number): void {
    if (!(this.position + bits <= this.length))
      throw new DamagedError('its data section is shorter than its values need');
  }

  /** Up to 53 bits. */
  at(position: number, width: number): number {
    return width > 25 ? this.wideAt(position, width) : this.narrowAt(position, width);
  }

  read(width: number): number {
    this.need(width);
    const value = this.at(this.position, width);
    this.position += width;
    return value;
  }

  /** A sign bit and a magnitude. */
  readSigned(width: number): number {
    return width === 0 ? 0 : (this.read(1) ? -1 : 1) * this.read(width - 1);
  }

  /** A list that is padded to a whole octet. */
  readList(count: number, width: number): Uint32Array {
    checkWidth(width, 32);
    this.need(count * width);
    const list = new Uint32Array(count);
    const { position } = this;
    for (let i = 0; i < count && width > 0; i++) list[i] = this.at(position + i * width, width);
    this.position += count * width;
    this.align();
    return list;
  }

  align(): void {
    this.position = Math.ceil(this.position / 8) * 8;
  }

  private narrowAt(position: number, width: number): number {
    const byte = position < 2 ** 31 ? position >> 3 : Math.floor(position / 8);
    return width === 0 ? 0 : (this.view.getInt32(byte) << (position & 7)) >>> (32 - width);
  }

  private wideAt(position: number, width: number): number {
    return this.at(position, width - 24) * 2 ** 24 + this.narrowAt(position + width - 24, 24);
  }
}

export function checkWidth(width: number, most: number): void {
  if (width > most) throw new DamagedError(`it packs values in ${width} bits`);
}
