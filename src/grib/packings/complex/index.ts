import code from 'wasm:complex/unpack';
import { DamagedError, UnsupportedError } from '../../../errors';
import { wasmModule } from '../../../io/wasm';
import { checkLimit, LIMITS } from '../../../limits';
import { Bits, checkWidth } from '../bits';
import type { Packed, Packing } from '../packing';

/** Positions are in bits. */
interface Unpacker {
  setDifferences(order: number, first: number, second: number, minimum: number, isWide: boolean): void;
  setReferences(at: number, bits: number, groupCount: number): void;
  setWidths(at: number, bits: number, least: number): void;
  setLengths(at: number, bits: number, least: number, step: number, last: number): void;
  setWanted(wanted: number, count: number, results: number): void;
  /** 0, or the number of a fault. */
  unpack(start: number, end: number, valueCount: number, missingCodes: number): number;
}

const unpacker = wasmModule<Unpacker>(code);
/** With less data than this, every bit position is a 32-bit integer. */
const MOST_BYTES = 2 ** 28 - 64;
/** The lanes are loaded from up to this far past a group's end. */
const SPARE_BYTES = 32;

/** The numbers of `Fault` in src/wasm/complex/unpack.ts. */
function describeFault(fault: number, count: number): string {
  if (fault === 1) return `its groups do not hold its ${count} values`;
  return fault === 2 ? 'it packs values in over 32 bits' : 'its data section is shorter than its values need';
}

/** Data template 7.3 starts with the first values and the least difference. */
function readDifferences(
  unpacker: Unpacker,
  bits: Bits,
  { header }: Packed,
  isDifferenced: boolean,
  isWide: boolean,
): void {
  const order = isDifferenced ? header.unsigned(48) : 0;
  if (order > 2) throw new UnsupportedError(`spatial differencing of order ${order}`);
  const width = order > 0 ? 8 * header.unsigned(49) : 0;
  checkWidth(width, 48);
  const [first = 0, second = 0] = Array.from({ length: order }, () => bits.read(width));
  unpacker.setDifferences(order, first, second, bits.readSigned(width), isWide);
}

/** Finds the groups' three lists, each of which is padded to a whole octet. */
function readLists(unpacker: Unpacker, bits: Bits, { header, count, bitsPerValue }: Packed): void {
  const groupCount = header.unsigned(32, 4);
  checkLimit(groupCount, count + 1, 'groups');
  const list = (width: number): [at: number, bits: number] => {
    checkWidth(width, 32);
    const at = bits.position;
    bits.need(groupCount * width);
    bits.position += groupCount * width;
    bits.align();
    return [at, width];
  };
  unpacker.setReferences(...list(bitsPerValue), groupCount);
  unpacker.setWidths(...list(header.unsigned(37)), header.unsigned(36));
  unpacker.setLengths(
    ...list(header.unsigned(47)),
    header.unsigned(38, 4),
    header.unsigned(42),
    header.unsigned(43, 4),
  );
}

function hasNegative(values: Float64Array): boolean {
  for (let i = 0; i < values.length; i++) if (values[i] < 0) return true;
  return false;
}

function unpack(packed: Packed, isDifferenced: boolean, wanted: Int32Array, isWide = false): Float64Array {
  const missingCodes = packed.header.unsigned(23);
  if (missingCodes > 2) throw new UnsupportedError(`missing value management ${missingCodes} (code table 5.5)`);
  checkLimit(packed.byteLength, MOST_BYTES, 'bytes of complex packing');
  checkLimit(wanted.length, LIMITS.complexValuesAtOnce, 'values to unpack at once');
  const bytes = packed.bytes();
  const dataBytes = 8 * Math.ceil((bytes.length + SPARE_BYTES) / 8);
  const { exports, memory, heap } = unpacker(dataBytes + 12 * wanted.length);
  const bits = new Bits(bytes);
  readDifferences(exports, bits, packed, isDifferenced, isWide);
  readLists(exports, bits, packed);

  const results = new Float64Array(memory.buffer, heap + dataBytes, wanted.length);
  const indices = new Int32Array(memory.buffer, results.byteOffset + results.byteLength, wanted.length);
  memory.set(bytes, heap);
  indices.set(wanted);
  exports.setWanted(indices.byteOffset, wanted.length, results.byteOffset);
  const fault = exports.unpack(bits.position, bits.length, packed.count, missingCodes);
  if (fault) throw new DamagedError(describeFault(fault, packed.count));
  // A negative sum is a value of 32 bits, or one that its encoder rounded to just below zero. Wider sums tell which.
  return isDifferenced && !isWide && hasNegative(results) ? unpack(packed, true, wanted, true) : results.slice();
}

/** Templates 5.2 and 5.3. */
export function complex(isDifferenced: boolean): Packing {
  return {
    cost: isDifferenced ? 0.8 : 0.5,
    // The bits a value are those of the group references here, and may be none in a field that varies.
    isConstant: ({ header, byteLength, bitsPerValue }) =>
      header.unsigned(32, 4) === 0 || (byteLength === 0 && bitsPerValue === 0 && header.unsigned(23) === 0),
    unpack: (packed, wanted) => unpack(packed, isDifferenced, wanted),
  };
}
