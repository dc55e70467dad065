import { DamagedError } from '../errors';

/** GRIB keeps a sign bit and a magnitude, not two's complement. */
export function withSign(value: number, octets: number): number {
  const sign = octets === 2 ? 0x8000 : 2 ** (8 * octets - 1);
  return value >= sign ? sign - value : value;
}

/**
 * For steps, levels and their scale factors, which some writers give in two's complement. A magnitude in the upper half
 * of its range is never meant, and is how a small negative number then reads.
 */
export function withAnySign(value: number, octets: number): number {
  const span = octets === 4 ? 0x100000000 : 2 ** (8 * octets);
  return value >= 0.75 * span ? value - span : withSign(value, octets);
}

const POWERS_OF_16 = Float64Array.from({ length: 128 }, (_, exponent) => 16 ** (exponent - 70));

/** Edition 1 uses IBM's base-16 floats. */
export function ibmFloat(word: number): number {
  return (word >>> 31 ? -1 : 1) * (word & 0xffffff) * POWERS_OF_16[(word >>> 24) & 0x7f];
}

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
    this.need(octet, count);
    let value = 0;
    for (let at = octet - 1; at < octet - 1 + count; at++) value = value * 256 + this.bytes[at];
    return value;
  }

  signed(octet: number, count = 1): number {
    return withSign(this.unsigned(octet, count), count);
  }

  /** All bits set. */
  isMissing(octet: number, count = 1): boolean {
    return this.unsigned(octet, count) === 2 ** (8 * count) - 1;
  }

  /** A one-octet decimal scale factor followed by a four-octet value. */
  scaled(octet: number): number | undefined {
    if (this.isMissing(octet + 1, 4)) return undefined;
    const factor = this.isMissing(octet) ? 0 : withAnySign(this.unsigned(octet), 1);
    return Number(`${withAnySign(this.unsigned(octet + 1, 4), 4)}e${-factor}`);
  }

  float(octet: number): number {
    return this.slice(octet, 4).readFloatBE();
  }

  ibmFloat(octet: number): number {
    return ibmFloat(this.unsigned(octet, 4));
  }

  slice(octet: number, count: number): Buffer {
    this.need(octet, count);
    return this.bytes.subarray(octet - 1, octet - 1 + count);
  }

  /** With zeros up to a length. */
  padded(length: number): Octets {
    return new Octets(Buffer.concat([this.bytes], Math.max(length, this.length)), this.section);
  }

  need(octet: number, count: number): void {
    if (octet < 1 || octet - 1 + count > this.bytes.length) {
      throw new DamagedError(`section ${this.section} has ${this.bytes.length} octets, but needs ${octet - 1 + count}`);
    }
  }
}
