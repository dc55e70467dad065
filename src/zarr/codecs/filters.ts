/** Codecs that turn numbers into other numbers. */
import type { Chunk } from '../../cf/raw/chunk';
import type { NumberType } from '../../cf/raw/file';
import { DamagedError, UnsupportedError } from '../../errors';
import { isText, numpyType, zarr3Type, zarrNameOf, type DataType, type NumberKind } from '../dataType';
import { textOf, type Json, type JsonObject, type Named } from '../json';
import { undoByLibrary } from './library';

const ARRAYS = {
  byte: Int8Array,
  ubyte: Uint8Array,
  short: Int16Array,
  ushort: Uint16Array,
  int: Int32Array,
  uint: Uint32Array,
  int64: BigInt64Array,
  uint64: BigUint64Array,
  float: Float32Array,
  double: Float64Array,
};

export type Numbers = InstanceType<(typeof ARRAYS)[NumberType]>;

export interface Filter {
  name: string;
  storedType: NumberKind;
  /** Where it names the order of the bytes. */
  isLittleEndian?: boolean;
  undo(values: Numbers): Numbers | Promise<Numbers>;
}

function arrayOf(type: NumberType, count: number, at: (index: number) => number | bigint): Numbers {
  const values = new ARRAYS[type](count);
  const isWide = type.endsWith('64');
  for (let i = 0; i < count; i++) {
    const value = at(i);
    if (!isWide) values[i] = Number(value);
    else if (typeof value === 'bigint') values[i] = value;
    else if (Number.isFinite(value)) values[i] = BigInt(Math.trunc(value));
    else throw new DamagedError(`a chunk has ${value} where an integer belongs`);
  }
  return values;
}

export function numbersIn(chunk: Chunk, count: number, { kind, stored }: NumberKind): Numbers {
  return arrayOf(kind === 'half' ? 'float' : stored, count, (index) => chunk.integerAt(index) ?? chunk.at(index));
}

function cast(values: Numbers, type: NumberType): Numbers {
  return values instanceof ARRAYS[type] ? values : arrayOf(type, values.length, (index) => values[index]);
}

async function undoOn(data: Numbers, type: NumberType, name: string, configuration: JsonObject): Promise<Numbers> {
  const chunk = { data, shape: [data.length], stride: [1] };
  return (await undoByLibrary<object, { data: Numbers }>(name, chunk, configuration, { dataType: zarrNameOf(type) }))
    .data;
}

type Undo = (values: Numbers, type: NumberType, configuration: JsonObject) => Numbers | Promise<Numbers>;

const UNDO = new Map<string, Undo>([
  ['astype', cast],
  ['quantize', cast],
  ['delta', (values, type) => undoOn(cast(values, type), type, 'numcodecs.delta', {})],
  // NumPy divides in doubles, whatever the array's type.
  [
    'fixedscaleoffset',
    async (values, type, own) => cast(await undoOn(cast(values, 'double'), 'double', 'scale_offset', own), type),
  ],
  ['scale_offset', (values, type, own) => undoOn(values, type, 'scale_offset', own)],
  ['cast_value', (values, type, own) => undoOn(values, type, 'cast_value', own)],
]);

/** `type` is that of the values before the filter. */
export function filterOf({ name, configuration }: Named, type: DataType): Filter {
  const undo = UNDO.get(name);
  if (!undo) throw new UnsupportedError(`the codec ${name.slice(0, 80)}`);
  const declared: Json | undefined = configuration.dtype ?? configuration.decode_dtype;
  const encoded: Json | undefined = configuration.astype ?? configuration.encode_dtype ?? declared;
  const storedType = name === 'cast_value' ? zarr3Type(configuration.data_type) : encoded ? numpyType(encoded) : type;
  const taken = declared ? numpyType(declared) : type;
  // numcodecs would take the same bytes for numbers of another type.
  if (isText(type) || isText(storedType) || isText(taken) || type.kind === 'half' || taken.stored !== type.stored)
    throw new UnsupportedError(`the codec ${name} on values of this type`);
  return {
    name,
    storedType,
    isLittleEndian: encoded ? !textOf(encoded).startsWith('>') : undefined,
    undo: (values) => undo(values, type.stored, configuration),
  };
}
