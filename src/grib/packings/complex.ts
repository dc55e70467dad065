import { DamagedError, UnsupportedError } from '../../errors';
import { checkLimit, LIMITS } from '../../limits';
import { Bits, checkWidth } from './bits';
import type { Packed, Packing } from './packing';

/** The field is split into groups, each with its own reference value and its own width of packed offsets. */
interface Groups {
  /** Positioned at the first group's values. */
  bits: Bits;
  references: Uint32Array;
  widths: Uint32Array;
  lengths: Uint32Array;
  referenceWidth: number;
  /** Code table 5.5: how many of a width's highest values mean "missing". */
  missingCodes: number;
  /** The order of spatial differencing, its first values, and the minimum that was taken from every difference. */
  order: number;
  firstValues: number[];
  minimum: number;
}

function readGroups(packed: Packed, isDifferenced: boolean): Groups {
  const { header, bitsPerValue } = packed;
  const bits = new Bits(packed.bytes());
  const missingCodes = header.unsigned(23);
  const order = isDifferenced ? header.unsigned(48) : 0;
  if (missingCodes > 2) throw new UnsupportedError(`missing value management ${missingCodes} (code table 5.5)`);
  if (order > 2) throw new UnsupportedError(`spatial differencing of order ${order}`);
  const descriptorWidth = order > 0 ? 8 * header.unsigned(49) : 0;
  checkWidth(descriptorWidth, 48);
  const firstValues = Array.from({ length: order }, () => bits.read(descriptorWidth));
  const minimum = bits.readSigned(descriptorWidth);

  const count = header.unsigned(32, 4);
  checkLimit(count, Math.min(packed.count + 1, bits.length + 1, LIMITS.cellsDecodedAtOnce), 'groups');
  const references = bits.readList(count, bitsPerValue);
  const widths = bits.readList(count, header.unsigned(37));
  const lengths = bits.readList(count, header.unsigned(47));
  const [widthReference, lengthReference, lengthIncrement] = [
    header.unsigned(36),
    header.unsigned(38, 4),
    header.unsigned(42),
  ];
  const lastLength = header.unsigned(43, 4);
  let values = 0;
  let valueBits = 0;
  for (let group = 0; group < count; group++) {
    const width = widths[group] + widthReference;
    const length = group === count - 1 ? lastLength : lengthReference + lengths[group] * lengthIncrement;
    checkWidth(width, 32);
    widths[group] = width;
    lengths[group] = length;
    values += length;
    valueBits += length * width;
  }
  if (values !== packed.count) throw new DamagedError(`its groups hold ${values} values, not ${packed.count}`);
  bits.need(valueBits);
  return { bits, references, widths, lengths, referenceWidth: bitsPerValue, missingCodes, order, firstValues, minimum };
}

/** Template 5.2: a value depends on its own group alone, so the others are stepped over. */
function unpackPlain(
  { bits, references, widths, lengths, referenceWidth, missingCodes }: Groups,
  wanted: Int32Array,
): Float64Array {
  const values = new Float64Array(wanted.length);
  let { position } = bits;
  for (let group = 0, start = 0, next = 0; next < wanted.length; group++) {
    const width = widths[group];
    const end = start + lengths[group];
    for (; next < wanted.length && wanted[next] < end; next++) {
      const offset = bits.at(position + (wanted[next] - start) * width, width);
      const isMissing =
        width > 0 ? offset >= 2 ** width - missingCodes : references[group] >= 2 ** referenceWidth - missingCodes;
      values[next] = isMissing ? NaN : references[group] + offset;
    }
    position += width * lengths[group];
    start = end;
  }
  return values;
}

/** Undoes spatial differencing. Sums wrap at 32 bits, which is exact as long as the true values fit in them. */
class Integrator {
  value = 0;
  /** The step to this value, or for first-order differences always 0. */
  slope = 0;
  private seen = 0;
  private readonly keepsSlope: number;

  constructor(private readonly firstValues: number[]) {
    this.keepsSlope = firstValues.length === 2 ? -1 : 0;
  }

  get hasStarted(): boolean {
    return this.seen >= this.firstValues.length;
  }

  /** True values are not negative, but some encoders round a few to just below zero. */
  get result(): number {
    return this.value < -(2 ** 30) ? this.value + 2 ** 32 : this.value;
  }

  add(difference: number): void {
    const step = this.hasStarted ? (this.slope + difference) | 0 : (this.firstValues[this.seen++] - this.value) | 0;
    this.value = (this.value + step) | 0;
    this.slope = step & this.keepsSlope;
  }

  /** Adds a run of packed differences that holds no wanted cell. Nearly all of a pick's time is spent here. */
  skip(view: DataView, position: number, width: number, count: number, base: number): void {
    const byte = Math.floor(position / 8);
    const shift = 32 - width;
    let sum = 0;
    let sumOfSums = 0;
    for (let bit = position & 7, end = bit + width * count; bit < end; bit += width) {
      sum = (sum + ((view.getInt32(byte + (bit >>> 3)) << (bit & 7)) >>> shift)) | 0;
      sumOfSums = (sumOfSums + sum) | 0;
    }
    sum = (sum + Math.imul(base, count)) | 0;
    if (this.keepsSlope) {
      this.value =
        (this.value + Math.imul(this.slope, count) + sumOfSums + Math.imul(base, (count * (count + 1)) >>> 1)) | 0;
      this.slope = (this.slope + sum) | 0;
    } else this.value = (this.value + sum) | 0;
  }
}

/** Longer or wider groups would overflow the 32-bit arithmetic of `skip`. */
const SKIPPABLE = { length: 32_768, width: 25 };

/** Template 5.3: every value up to the last wanted one has to be summed. Missing values take no part in the sums. */
function unpackDifferenced(groups: Groups, wanted: Int32Array): Float64Array {
  const { bits, references, widths, lengths, referenceWidth, missingCodes, minimum } = groups;
  const values = new Float64Array(wanted.length);
  const sums = new Integrator(groups.firstValues);
  let { position } = bits;
  for (let group = 0, start = 0, next = 0; next < wanted.length; group++) {
    const width = widths[group];
    const length = lengths[group];
    const base = (references[group] + minimum) | 0;
    const end = start + length;
    if (
      wanted[next] >= end &&
      missingCodes === 0 &&
      sums.hasStarted &&
      width <= SKIPPABLE.width &&
      length <= SKIPPABLE.length
    ) {
      sums.skip(bits.view, position, width, length, base);
    } else if (width === 0 && missingCodes > 0 && references[group] >= 2 ** referenceWidth - missingCodes) {
      while (next < wanted.length && wanted[next] < end) values[next++] = NaN;
    } else {
      const firstMissing = width > 0 && missingCodes > 0 ? 2 ** width - missingCodes : Infinity;
      for (let i = 0; i < length && next < wanted.length; i++) {
        const offset = bits.at(position + i * width, width);
        if (offset < firstMissing) sums.add(base + offset);
        if (wanted[next] === start + i) values[next++] = offset < firstMissing ? sums.result : NaN;
      }
    }
    position += width * length;
    start = end;
  }
  return values;
}

/** Templates 5.2 and 5.3. */
export function complex(isDifferenced: boolean): Packing {
  return {
    cost: isDifferenced ? 2 : 0.5,
    // The bits a value are those of the group references here, and may be none in a field that varies.
    isConstant: ({ header, byteLength, bitsPerValue }) =>
      header.unsigned(32, 4) === 0 || (byteLength === 0 && bitsPerValue === 0 && header.unsigned(23) === 0),
    unpack(packed, wanted) {
      const groups = readGroups(packed, isDifferenced);
      return groups.order > 0 ? unpackDifferenced(groups, wanted) : unpackPlain(groups, wanted);
    },
  };
}
