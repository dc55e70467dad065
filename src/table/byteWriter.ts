const [MINUS, POINT, ZERO, COLON, TIME_MARK, ZONE_MARK] = [...'-.0:TZ'].map((character) => character.charCodeAt(0));
const CLOCK_BYTES = 10;
/** The three digits of each number under 1000, in the order that a little-endian store lays them down. */
const TRIPLES = Uint32Array.from(
  { length: 1000 },
  (_, n) => ZERO * 0x010101 + Math.floor(n / 100) + ((Math.floor(n / 10) % 10) << 8) + ((n % 10) << 16),
);
/** More than the longest number. */
const NUMBER_BYTES = 32;

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** Builds UTF-8 text as bytes. A million rows of numbers spend most of their time here, so they never become strings. */
export class ByteWriter {
  length = 0;
  private bytes: Buffer;
  /** Of the bytes written, and of the room after them. */
  view: DataView;
  private spare?: Buffer;
  private readonly point: number;

  constructor(
    room: number | Uint8Array,
    private readonly decimalMark = '.',
  ) {
    this.bytes =
      typeof room === 'number' ? Buffer.allocUnsafeSlow(room) : Buffer.from(room.buffer, room.byteOffset, room.length);
    this.view = viewOf(this.bytes);
    this.point = decimalMark.charCodeAt(0);
  }

  get written(): Uint8Array {
    return this.bytes.subarray(0, this.length);
  }

  /** What was written so far. Two buffers take turns, so it stays as it is until the next but one. */
  take(): Uint8Array {
    const taken = this.written;
    [this.bytes, this.spare] = [this.spare ?? Buffer.allocUnsafeSlow(this.bytes.length), this.bytes];
    this.view = viewOf(this.bytes);
    this.length = 0;
    return taken;
  }

  /** A loop of words beats a call into the runtime for pieces as short as a row. */
  copy(source: DataView, start: number, end: number): void {
    this.reserve(end - start);
    const { view } = this;
    let at = this.length;
    for (; start + 4 <= end; start += 4, at += 4) view.setInt32(at, source.getInt32(start, true), true);
    while (start < end) view.setUint8(at++, source.getUint8(start++));
    this.length = at;
  }

  byte(code: number): void {
    this.reserve(1);
    this.bytes[this.length++] = code;
  }

  /** `T06:30:00Z`, from the whole seconds since midnight. */
  clock(seconds: number): void {
    this.reserve(CLOCK_BYTES);
    const { view, length } = this;
    const minutes = (seconds / 60) | 0;
    const hours = (minutes / 60) | 0;
    // A triple of digits starts with a zero here, which the mark before the other two replaces.
    view.setUint32(length, TRIPLES[hours] - ZERO + TIME_MARK, true);
    view.setUint32(length + 3, TRIPLES[minutes - 60 * hours] - ZERO + COLON, true);
    view.setUint32(length + 6, TRIPLES[(seconds | 0) - 60 * minutes] - ZERO + COLON + (ZONE_MARK << 24), true);
    this.length += CLOCK_BYTES;
  }

  text(text: string, start = 0, end = text.length): void {
    this.reserve(3 * (end - start));
    const { bytes } = this;
    for (let i = start; i < end; i++) {
      const code = text.charCodeAt(i);
      if (code > 0x7f) return void (this.length += bytes.write(text.slice(i, end), this.length));
      bytes[this.length++] = code;
    }
  }

  /** A plain decimal that was typed with a point, with its digits as they are. */
  decimal(text: string, start: number, end: number): void {
    this.reserve(end - start);
    for (let i = start; i < end; i++) {
      const code = text.charCodeAt(i);
      this.bytes[this.length++] = code === POINT ? this.point : code;
    }
  }

  /** The same characters as `String(value)`, and none for NaN. A double passed by itself would be boxed at each call. */
  numberAt(values: Float64Array, index: number): void {
    const value = values[index];
    if (Number.isNaN(value)) return;
    const size = Math.abs(value);
    this.reserve(NUMBER_BYTES);
    // Under 15 digits, a decimal that reads back as the same double is also its shortest form.
    if (size < 1e6 && (size >= 1e-6 || size === 0)) {
      const whole = size | 0;
      const scaled = Math.floor(size * 1e9 + 0.5);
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
    const thousands = (value / 1000) | 0;
    const leading = thousands || value;
    const zeros = leading < 10 ? 2 : leading < 100 ? 1 : 0;
    this.view.setUint32(this.length, TRIPLES[leading] >>> (8 * zeros), true);
    this.length += 3 - zeros;
    if (thousands === 0) return;
    this.view.setUint32(this.length, TRIPLES[value - 1000 * thousands], true);
    this.length += 3;
  }

  /** Nine digits, without their trailing zeros. */
  private fraction(billionths: number): void {
    if (billionths === 0) return;
    const { view, bytes, length } = this;
    const millionths = (billionths / 1000) | 0;
    const thousandths = (millionths / 1000) | 0;
    bytes[length] = this.point;
    view.setUint32(length + 1, TRIPLES[thousandths], true);
    view.setUint32(length + 4, TRIPLES[millionths - 1000 * thousandths], true);
    view.setUint32(length + 7, TRIPLES[billionths - 1000 * millionths], true);
    let end = length + (billionths === 1000 * millionths ? 7 : 10);
    while (bytes[end - 1] === ZERO) end--;
    this.length = end;
  }

  private reserve(count: number): void {
    if (this.length + count <= this.bytes.length) return;
    const larger = Buffer.allocUnsafeSlow(2 * (this.length + count));
    this.bytes.copy(larger, 0, 0, this.length);
    this.bytes = larger;
    this.view = viewOf(larger);
  }
}
