import type { ValueType } from '../../../cf/raw/file';
import { alignedTo8, type Cursor } from '../format/cursor';
import { readNumbers, type BitFields } from '../numbers';

/** HDF5's datatype classes. */
export const CLASS = { integer: 0, float: 1, string: 3, reference: 7, enumeration: 8, variableLength: 9, last: 11 };

export interface Datatype {
  typeClass: number;
  valueType: ValueType;
  /** The bytes of one value in the file. */
  size: number;
  isLittleEndian: boolean;
  /** Text that says it is UTF-8. Text that says it is ASCII often is too. */
  isUtf8: boolean;
  /** Where a number does not fill its bytes, or is not laid out as in IEEE 754. */
  bitFields?: BitFields;
  /** An enumeration's values, by name. */
  members?: Record<string, number>;
  /** For a sequence of references, whether they are plain addresses of object headers. */
  holdsAddresses?: boolean;
}

const INTEGERS: Record<number, 'byte' | 'short' | 'int' | 'int64' | undefined> = {
  1: 'byte',
  2: 'short',
  4: 'int',
  8: 'int64',
};
const UNSIGNED = { byte: 'ubyte', short: 'ushort', int: 'uint', int64: 'uint64' } as const;
const BIT = { bigEndian: 0x01, signed: 0x08, normalisation: 0x30, vaxOrder: 0x40 };
const LEADING_BIT_IS_IMPLIED = 0x20;
const VARIABLE_STRING = 1;
const OBJECT_REFERENCE = 0;
const UTF8 = 1;

export function valueTypeOf(typeClass: number, size: number, isSigned: boolean): ValueType {
  if (typeClass === CLASS.string) return size === 1 ? 'char' : 'string';
  if (typeClass === CLASS.float) return size === 4 ? 'float' : size === 8 ? 'double' : 'other';
  const integer = typeClass === CLASS.integer || typeClass === CLASS.enumeration ? INTEGERS[size] : undefined;
  return integer ? (isSigned ? integer : UNSIGNED[integer]) : 'other';
}

function readInteger(body: Cursor, size: number, bits: number): BitFields | undefined {
  const offset = body.uint16();
  const precision = body.uint16();
  if (precision === 0 || offset + precision > 8 * size) throw body.fault('declares bits outside its numbers');
  return precision === 8 * size ? undefined : { offset, precision, isSigned: (bits & BIT.signed) !== 0 };
}

function readFloat(body: Cursor, size: number, bits: number): BitFields | undefined {
  // The offset and precision, which the other fields imply.
  body.skip(4);
  const signAt = (bits >> 8) & 0xff;
  const exponentAt = body.uint8();
  const exponentBits = body.uint8();
  const mantissaAt = body.uint8();
  const mantissaBits = body.uint8();
  const bias = body.uint32();
  const isImplied = (bits & BIT.normalisation) === LEADING_BIT_IS_IMPLIED;
  const isOrdered = mantissaAt + mantissaBits <= exponentAt && exponentAt + exponentBits <= signAt;
  if (Math.max(signAt + 1, exponentAt + exponentBits, mantissaAt + mantissaBits) > 8 * size || exponentBits === 0)
    throw body.fault('declares bits outside its numbers');
  const isIeee =
    isImplied &&
    isOrdered &&
    exponentBits === (size === 4 ? 8 : 11) &&
    1 + exponentBits + mantissaBits === 8 * size &&
    bias === (1 << (exponentBits - 1)) - 1;
  return isIeee ? undefined : { signAt, exponentAt, exponentBits, mantissaAt, mantissaBits, bias, isImplied };
}

function readEnumeration(body: Cursor, version: number, size: number, count: number): Datatype {
  if ((body.part(body.at - body.start).uint8() & 0x0f) !== CLASS.integer) throw body.fault('enumerates no integers');
  const base = readDatatype(body);
  if (base.size !== size) throw body.fault('has two sizes');
  const names = Array.from({ length: count }, () => {
    const length = body.textLength(body.at, body.left) + 1;
    return body.name(version < 3 ? alignedTo8(length) : length);
  });
  const values = base.valueType === 'other' ? [] : readNumbers(base, body, count);
  base.typeClass = CLASS.enumeration;
  base.members = Object.fromEntries(values.map((value, place) => [names[place], value]));
  return base;
}

/** IV.A.2.d. A type that no convention uses is `other`, and its properties are not read. */
export function readDatatype(body: Cursor): Datatype {
  const first = body.uint8();
  const typeClass = first & 0x0f;
  const version = first >> 4;
  const bits = body.uint(3);
  const size = body.uint32();
  if (version < 1 || version > 5 || typeClass > CLASS.last || size === 0) throw body.fault('is an unknown datatype');
  if (typeClass === CLASS.enumeration) return readEnumeration(body, version, size, bits & 0xffff);
  const type: Datatype = {
    typeClass,
    valueType: valueTypeOf(typeClass, size, (bits & BIT.signed) !== 0),
    size,
    isLittleEndian: !(bits & BIT.bigEndian),
    isUtf8: typeClass === CLASS.string && ((bits >> 4) & 0x0f) === UTF8,
    bitFields: undefined,
    members: undefined,
    holdsAddresses: undefined,
  };
  if (typeClass === CLASS.integer) type.bitFields = readInteger(body, size, bits);
  else if (typeClass === CLASS.float) {
    if (bits & BIT.vaxOrder) type.valueType = 'other';
    if (type.valueType !== 'other') type.bitFields = readFloat(body, size, bits);
  } else if (typeClass === CLASS.variableLength) {
    if ((bits & 0x0f) === VARIABLE_STRING) {
      type.valueType = 'string';
      type.isUtf8 = ((bits >> 8) & 0x0f) === UTF8;
    } else if ((body.uint8() & 0x0f) === CLASS.reference)
      type.holdsAddresses = (body.uint8() & 0x0f) === OBJECT_REFERENCE;
  }
  return type;
}
