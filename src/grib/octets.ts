import { DamagedError } from '../errors';

/** One section of a message. Octets are numbered from 1, as in the WMO Manual on Codes, and none is read past the end. */
export class Octets {
  constructor(
    readonly bytes: Buffer,
    private readonly section: number,
  ) {}

  get length(): number {
    return this.bytes.length;
  }

  unsigned(octet: number, count = 1): number {
    let value = 0;
    for (const byte of this.slice(octet, count)) value = value * 256 + byte;
    return value;
  }

  /** GRIB keeps a sign bit and a magnitude, not two's complement. */
  signed(octet: number, count = 1): number {
    const value = this.unsigned(octet, count);
    const sign = 2 ** (8 * count - 1);
    return value >= sign ? sign - value : value;
  }

  /** All bits set. */
  isMissing(octet: number, count = 1): boolean {
    return this.unsigned(octet, count) === 2 ** (8 * count) - 1;
  }

  /** A one-octet decimal scale factor followed by a four-octet value. */
  scaled(octet: number): number | undefined {
    if (this.isMissing(octet + 1, 4)) return undefined;
    return Number(`${this.signed(octet + 1, 4)}e${this.isMissing(octet) ? 0 : -this.signed(octet)}`);
  }

  float(octet: number): number {
    return this.slice(octet, 4).readFloatBE();
  }

  /** Edition 1 uses IBM's base-16 floats. */
  ibmFloat(octet: number): number {
    const first = this.unsigned(octet);
    return (first & 0x80 ? -1 : 1) * this.unsigned(octet + 1, 3) * 16 ** ((first & 0x7f) - 70);
  }

  slice(octet: number, count: number): Buffer {
    if (octet < 1 || octet - 1 + count > this.bytes.length) {
      throw new DamagedError(`section ${this.section} has ${this.bytes.length} octets, but needs ${octet - 1 + count}`);
    }
    return this.bytes.subarray(octet - 1, octet - 1 + count);
  }
}
