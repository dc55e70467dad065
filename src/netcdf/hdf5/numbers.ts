import { Chunk, GETTERS } from '../../cf/raw/chunk';
import type { NumberType } from '../../cf/raw/file';
import type { Cursor } from './format/cursor';
import type { Datatype } from './messages/datatype';

interface IntegerFields {
  offset: number;
  precision: number;
  isSigned: boolean;
}

interface FloatFields {
  signAt: number;
  exponentAt: number;
  exponentBits: number;
  mantissaAt: number;
  mantissaBits: number;
  bias: number;
  /** The mantissa's leading one is not stored. */
  isImplied: boolean;
}

/** Which bits of its bytes a number has. The n-bit filter is made for such numbers. */
export type BitFields = IntegerFields | FloatFields;

function bitsOf(word: bigint, offset: number, count: number): number {
  return Number(BigInt.asUintN(count, word >> BigInt(offset)));
}

function floatOf(word: bigint, fields: FloatFields): number {
  const sign = bitsOf(word, fields.signAt, 1) ? -1 : 1;
  const exponent = bitsOf(word, fields.exponentAt, fields.exponentBits);
  const fraction = bitsOf(word, fields.mantissaAt, fields.mantissaBits) / 2 ** fields.mantissaBits;
  if (exponent === 2 ** fields.exponentBits - 1) return fraction === 0 ? sign * Infinity : NaN;
  const significand = fields.isImplied && exponent > 0 ? 1 + fraction : 2 * fraction;
  return sign * significand * 2 ** (exponent - fields.bias);
}

function unpack({ size, isLittleEndian }: Datatype, fields: BitFields, bytes: Uint8Array, start: number): number {
  let word = 0n;
  for (let i = 0; i < size; i++) word = (word << 8n) | BigInt(bytes[start + (isLittleEndian ? size - 1 - i : i)]);
  if ('bias' in fields) return floatOf(word, fields);
  const { offset, precision, isSigned } = fields;
  return isSigned ? Number(BigInt.asIntN(precision, word >> BigInt(offset))) : bitsOf(word, offset, precision);
}

const scratch = new Uint8Array(8);
const scratchView = new DataView(scratch.buffer);

/** The few numbers of an attribute, an enumeration or a fill value. */
export function readNumbers(type: Datatype, data: Cursor, count: number): number[] {
  const { size, bitFields, isLittleEndian } = type;
  const { bytes } = data;
  const get = GETTERS[type.valueType as NumberType];
  let at = data.skip(count * size);
  const numbers = new Array<number>(count);
  for (let place = 0; place < count; place++, at += size) {
    for (let i = 0; i < size; i++) scratch[i] = bytes[at + i];
    numbers[place] = bitFields ? unpack(type, bitFields, scratch, 0) : get(scratchView, 0, isLittleEndian);
  }
  return numbers;
}

export function chunkOfDoubles(values: Float64Array): Chunk {
  return new Chunk(new Uint8Array(values.buffer), 'double', true);
}

/** Only numbers without bit fields may still be shuffled. */
export function chunkOf(type: Datatype, bytes: Uint8Array, isShuffled = false): Chunk {
  const { bitFields, size } = type;
  if (!bitFields) return new Chunk(bytes, type.valueType as NumberType, type.isLittleEndian, isShuffled);
  return chunkOfDoubles(new Float64Array(bytes.length / size).map((_, i) => unpack(type, bitFields, bytes, i * size)));
}
