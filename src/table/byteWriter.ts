import { POWERS_OF_TEN } from '../dataset/precision';

const [MINUS, ZERO] = [45, 48];
/** More than the longest number. */
const NUMBER_BYTES = 32;

/** Builds UTF-8 text as bytes. A million rows of numbers spend most of their time here, so they never become strings. */
export class ByteWriter {
  bytes: Buffer;
  length = 0;
  private readonly point: number;

  constructor(
    capacity: number,
    private readonly decimalMark = '.',
  ) {
    this.bytes = Buffer.allocUnsafe(capacity);
    this.point = decimalMark.charCodeAt(0);
  }

  /** What was written so far. It is valid until the next write. */
  take(): Uint8Array {
    const taken = this.bytes.subarray(0, this.length);
    this.length = 0;
    return taken;
  }

  byte(code: number): void {
    this.reserve(1);
    this.bytes[this.length++] = code;
  }

  copy(source: Uint8Array, start: number, end: number): void {
    this.reserve(end - start);
    const { bytes } = this;
    let at = this.length;
    // A loop beats a call into the runtime for pieces as short as a row.
    for (let i = start; i < end; i++) bytes[at++] = source[i];
    this.length = at;
  }

  text(text: string): void {
    this.reserve(3 * text.length);
    const { bytes } = this;
    for (let i = 0; i < text.length; i++) {
      const code = text.charCodeAt(i);
      if (code > 0x7f) return void (this.length += bytes.write(text.slice(i), this.length));
      bytes[this.length++] = code;
    }
  }

  /** The same characters as `String(value)`. */
  number(value: number): void {
    const size = Math.abs(value);
    this.reserve(NUMBER_BYTES);
    // Under 15 digits, a decimal that reads back as the same double is also its shortest form.
    if (size < 1e6 && (size >= 1e-6 || size === 0)) {
      const whole = Math.floor(size);
      const scaled = Math.round(size * 1e9);
      if (scaled / 1e9 === size) {
        if (value < 0) this.bytes[this.length++] = MINUS;
        this.whole(whole);
        this.fraction((scaled - whole * 1e9) | 0);
        return;
      }
    }
    this.text(this.decimalMark === '.' ? String(value) : String(value).replace('.', this.decimalMark));
  }

  private whole(value: number): void {
    let count = 1;
    while (value >= POWERS_OF_TEN[count]) count++;
    this.digits(value | 0, count);
  }

  /** Nine digits, without their trailing zeros. */
  private fraction(billionths: number): void {
    if (billionths === 0) return;
    let count = 9;
    for (; billionths % 1000 === 0; count -= 3) billionths = (billionths / 1000) | 0;
    for (; billionths % 10 === 0; count--) billionths = (billionths / 10) | 0;
    this.bytes[this.length++] = this.point;
    this.digits(billionths, count);
  }

  private digits(value: number, count: number): void {
    const { bytes, length } = this;
    for (let at = length + count - 1; at >= length; at--) {
      const rest = (value / 10) | 0;
      bytes[at] = ZERO + value - rest * 10;
      value = rest;
    }
    this.length = length + count;
  }

  private reserve(count: number): void {
    if (this.length + count <= this.bytes.length) return;
    const larger = Buffer.allocUnsafe(2 * (this.length + count));
    this.bytes.copy(larger, 0, 0, this.length);
    this.bytes = larger;
  }
}
