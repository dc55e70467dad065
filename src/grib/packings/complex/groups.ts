import { DamagedError } from '../../../errors';
import { checkLimit } from '../../../limits';
import { checkWidth, type Bits } from '../bits';
import type { Packed } from '../packing';

/** With less data than this, every bit position is a 32-bit integer. */
const MOST_BYTES = 2 ** 28 - 64;

/** A list at a bit position. An entry of `width` bits stands for `base + step * entry`. */
interface List {
  at: number;
  width: number;
  base: number;
  step: number;
}

/** A field of up to 25 bits, which one load always holds. The shift comes in two steps because JavaScript cannot shift by 32. */
export function narrowBits(view: DataView, position: number, width: number): number {
  return ((view.getInt32(position >>> 3) << (position & 7)) >>> 1) >>> (31 - width);
}

/**
 * Walks the groups of a complex packing. Each has its own reference value and its own width of packed offsets, kept
 * in three lists. HRRR has over a hundred thousand a field, so the lists are read in place and never unpacked.
 */
export class Groups {
  /** The current group: its number, the index of its first value, and the bit position of its offsets. */
  index = -1;
  start = 0;
  position: number;
  reference = 0;
  width = 0;
  length = 0;

  readonly count: number;
  readonly references: List;
  readonly widths: List;
  readonly lengths: List;
  /** The last group's length is not in the list. */
  private readonly lastLength: number;

  /** `bits` is positioned at the first list. */
  constructor(
    readonly bits: Bits,
    private readonly packed: Packed,
  ) {
    const { header } = packed;
    this.count = header.unsigned(32, 4);
    checkLimit(this.count, packed.count + 1, 'groups');
    checkLimit(packed.byteLength, MOST_BYTES, 'bytes of complex packing');
    const list = (width: number, base = 0, step = 1): List => {
      checkWidth(width, 32);
      const at = bits.position | 0;
      bits.need(this.count * width);
      bits.position += this.count * width;
      bits.align();
      return { at, width, base, step };
    };
    this.references = list(packed.bitsPerValue);
    this.widths = list(header.unsigned(37), header.unsigned(36));
    this.lengths = list(header.unsigned(47), header.unsigned(38, 4), header.unsigned(42));
    this.lastLength = header.unsigned(43, 4);
    this.position = bits.position | 0;
  }

  get end(): number {
    return this.start + this.length;
  }

  next(): void {
    const { bits, references, widths } = this;
    this.position += this.width * this.length;
    this.start += this.length;
    const index = ++this.index;
    if (index >= this.count) throw this.miscounted();
    this.reference = bits.at(references.at + index * references.width, references.width);
    this.width = widths.base + bits.at(widths.at + index * widths.width, widths.width);
    this.length = this.lengthOf(index);
    checkWidth(this.width, 32);
    if (this.position + this.width * this.length > bits.length) bits.need(Infinity);
  }

  /** Checks that the groups after the current one make up the field, which a damaged length would not. */
  finish(): void {
    let total = this.end;
    for (let index = this.index + 1; index < this.count; index++) total += this.lengthOf(index);
    if (total !== this.packed.count) throw this.miscounted();
  }

  private lengthOf(index: number): number {
    const { at, width, base, step } = this.lengths;
    return index === this.count - 1 ? this.lastLength : base + step * this.bits.at(at + index * width, width);
  }

  private miscounted(): DamagedError {
    return new DamagedError(`its groups do not hold its ${this.packed.count} values`);
  }
}
