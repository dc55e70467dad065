/** Table C.2, a state a place: the probability of the less likely symbol, and the next state after each outcome. */
const PROBABILITY = Uint16Array.of(0x5601, 0x3401, 0x1801, 0x0ac1, 0x0521, 0x0221, 0x5601, 0x5401, 0x4801, 0x3801, 0x3001, 0x2401, 0x1c01, 0x1601, 0x5601, 0x5401, 0x5101, 0x4801, 0x3801, 0x3401, 0x3001, 0x2801, 0x2401, 0x2201, 0x1c01, 0x1801, 0x1601, 0x1401, 0x1201, 0x1101, 0x0ac1, 0x09c1, 0x08a1, 0x0521, 0x0441, 0x02a1, 0x0221, 0x0141, 0x0111, 0x0085, 0x0049, 0x0025, 0x0015, 0x0009, 0x0005, 0x0001, 0x5601); // prettier-ignore
const AFTER_LIKELY = Uint8Array.from([
  1, 2, 3, 4, 5, 38, 7, 8, 9, 10, 11, 12, 13, 29, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30, 31,
  32, 33, 34, 35, 36, 37, 38, 39, 40, 41, 42, 43, 44, 45, 45, 46,
]);
const AFTER_UNLIKELY = Uint8Array.from([
  1, 6, 9, 12, 29, 33, 6, 14, 14, 14, 17, 18, 20, 21, 14, 14, 15, 16, 17, 18, 19, 19, 20, 21, 22, 23, 24, 25, 26, 27,
  28, 29, 30, 31, 32, 33, 34, 35, 36, 37, 38, 39, 40, 41, 42, 43, 46,
]);

/** The MQ decoder of annex C. A context is its state, doubled, plus its more likely symbol. */
export class ArithmeticDecoder {
  private offset = 0;
  private interval = 0x8000;
  private code: number;
  private left = 0;

  constructor(
    private readonly bytes: Uint8Array,
    private readonly contexts: Uint8Array,
  ) {
    this.code = this.byteAt(0) << 16;
    this.fill();
    this.code <<= 7;
    this.left -= 7;
  }

  decode(context: number): number {
    const state = this.contexts[context] >> 1;
    const likely = this.contexts[context] & 1;
    const probability = PROBABILITY[state];
    let isLikely: boolean;
    this.interval -= probability;
    if (this.code >>> 16 < probability) {
      isLikely = this.interval < probability;
      this.interval = probability;
    } else {
      this.code = (this.code - (probability << 16)) | 0;
      if (this.interval & 0x8000) return likely;
      isLikely = this.interval >= probability;
    }
    const flips = !isLikely && (state === 0 || state === 6 || state === 14);
    this.contexts[context] = ((isLikely ? AFTER_LIKELY : AFTER_UNLIKELY)[state] << 1) | (flips ? 1 - likely : likely);
    do {
      if (this.left === 0) this.fill();
      this.interval <<= 1;
      this.code <<= 1;
      this.left--;
    } while (!(this.interval & 0x8000));
    return isLikely ? likely : 1 - likely;
  }

  private byteAt(offset: number): number {
    return offset < this.bytes.length ? this.bytes[offset] : 0xff;
  }

  private fill(): void {
    const isStuffed = this.byteAt(this.offset) === 0xff;
    const next = this.byteAt(this.offset + 1);
    const isAtEnd = isStuffed && next > 0x8f;
    if (!isAtEnd) this.offset++;
    this.code = (this.code + (isAtEnd ? 0xff00 : next << (isStuffed ? 9 : 8))) | 0;
    this.left = isStuffed && !isAtEnd ? 7 : 8;
  }
}
