import { BYTES_OF, type NumberType } from '../cf/raw/file';
import { UnsupportedError } from '../errors';
import { namedOf, textOf, type Json } from './json';

export interface NumberKind {
  kind: 'number' | 'half' | 'bool' | 'datetime' | 'timedelta';
  /** What its bytes are read as. */
  stored: NumberType;
  bytes: number;
  /** For times: NumPy's unit, such as `ns`, and how many of it a step is. */
  tick?: { unit: string; count: number };
}

export interface TextKind {
  kind: 'utf8' | 'utf32' | 'varying';
  /** 0 where it varies. */
  bytes: number;
}

export type DataType = NumberKind | TextKind;

/** NumPy's code, Zarr 3's name and netCDF's. */
const NUMBERS: [code: string, name: string, stored: NumberType, kind?: NumberKind['kind']][] = [
  ['i1', 'int8', 'byte'],
  ['u1', 'uint8', 'ubyte'],
  ['i2', 'int16', 'short'],
  ['u2', 'uint16', 'ushort'],
  ['i4', 'int32', 'int'],
  ['u4', 'uint32', 'uint'],
  ['i8', 'int64', 'int64'],
  ['u8', 'uint64', 'uint64'],
  ['f4', 'float32', 'float'],
  ['f8', 'float64', 'double'],
  ['f2', 'float16', 'ushort', 'half'],
  ['b1', 'bool', 'ubyte', 'bool'],
];

export function isText(type: DataType): type is TextKind {
  return !('stored' in type);
}

export function isFloat({ kind, stored }: NumberKind): boolean {
  return kind === 'half' || stored === 'float' || stored === 'double';
}

export function zarrNameOf(stored: NumberType): string {
  return NUMBERS.find((row) => row[2] === stored)?.[1] ?? stored;
}

function numberKind(codeOrName: string): NumberKind | undefined {
  const [, , stored, kind = 'number'] = NUMBERS.find((row) => row[0] === codeOrName || row[1] === codeOrName) ?? [];
  return stored && { kind, stored, bytes: BYTES_OF[stored] };
}

function timeKind(isDate: boolean, unit: string, count: number): NumberKind | undefined {
  if (!/^([YMWDhms]|[muμn]s)$/.test(unit) || !(count > 0)) return undefined;
  return { kind: isDate ? 'datetime' : 'timedelta', stored: 'int64', bytes: 8, tick: { unit, count } };
}

function unsupported(type: Json | undefined): never {
  throw new UnsupportedError(`the data type ${textOf(type).slice(0, 80)}`);
}

/** NumPy's spelling, as in `<f4`. Its first sign gives the order of the bytes. */
export function numpyType(type: Json | undefined): DataType {
  const code = textOf(type).replace(/^[<>|=]/, '');
  const [, letter, length] = /^([SU])([1-9]\d*)$/.exec(code) ?? [];
  if (letter) return letter === 'S' ? { kind: 'utf8', bytes: +length } : { kind: 'utf32', bytes: 4 * +length };
  if (code === 'O') return { kind: 'varying', bytes: 0 };
  const [, time, count, unit] = /^([Mm])8\[(\d*)(.+)\]$/.exec(code) ?? [];
  return (time ? timeKind(time === 'M', unit, Number(count || 1)) : numberKind(code)) ?? unsupported(type);
}

/** Zarr 3's own types, and the extensions that zarr-python writes. */
export function zarr3Type(type: Json | undefined): DataType {
  const { name, configuration } = namedOf(type);
  const bytes = Number.isInteger(configuration.length_bytes) ? Number(configuration.length_bytes) : 0;
  if (/^(string|bytes|variable_length_bytes)$/.test(name)) return { kind: 'varying', bytes: 0 };
  if (name === 'fixed_length_utf32' && bytes > 0 && bytes % 4 === 0) return { kind: 'utf32', bytes };
  if (name === 'null_terminated_bytes' && bytes > 0) return { kind: 'utf8', bytes };
  const { unit, scale_factor: count } = configuration;
  const isTime = /^numpy\.(datetime|timedelta)64$/.test(name);
  return (
    (isTime
      ? timeKind(name.includes('date'), textOf(unit), typeof count === 'number' ? count : 1)
      : numberKind(name)) ?? unsupported(name)
  );
}

export function halfOf(bits: number): number {
  const [exponent, fraction] = [(bits >> 10) & 31, bits & 1023];
  const sign = bits & 0x8000 ? -1 : 1;
  if (exponent === 31) return fraction === 0 ? sign * Infinity : NaN;
  return exponent === 0 ? sign * fraction * 2 ** -24 : sign * (1024 + fraction) * 2 ** (exponent - 25);
}

/** What 16 bits hold of a number: -9999 is stored as -10000. */
function roundToHalf(value: number): number {
  if (!Number.isFinite(value)) return value;
  const step = 2 ** (Math.max(-14, Math.floor(Math.log2(Math.abs(value)))) - 10);
  const steps = value / step;
  const rounded = step * (Math.abs(steps % 1) === 0.5 ? 2 * Math.round(steps / 2) : Math.round(steps));
  return Math.abs(rounded) > 65_504 ? rounded * Infinity : rounded;
}

const WORDS = new Map([
  ['NaN', NaN],
  ['Infinity', Infinity],
  ['+Infinity', Infinity],
  ['-Infinity', -Infinity],
  ['NaT', -(2 ** 63)],
]);

/** A number as metadata spells it: itself, a word, or a float's bits in hexadecimal digits. */
export function scalarOf(value: Json | undefined, type: NumberKind): number | undefined {
  if (typeof value === 'number' || typeof value === 'boolean')
    return type.kind === 'half' ? roundToHalf(Number(value)) : Number(value);
  if (typeof value !== 'string') return undefined;
  if (!isFloat(type) || !new RegExp(`^0x[\\da-f]{${2 * type.bytes}}$`, 'i').test(value)) return WORDS.get(value);
  const bits = Buffer.from(value.slice(2), 'hex');
  return type.kind === 'half'
    ? halfOf(bits.readUInt16BE())
    : type.bytes === 4
      ? bits.readFloatBE()
      : bits.readDoubleBE();
}
