/** How an array's values are stored, the same for both versions of Zarr. */
import { product } from '../collections';
import { DamagedError, UnsupportedError } from '../errors';
import { checkLimit, LIMITS } from '../limits';
import { isByteCodec } from './codecs/bytes';
import { filterOf, type Filter } from './codecs/filters';
import { isText, numpyType, scalarOf, zarr3Type, type DataType } from './dataType';
import { listOf, namedOf, objectOf, sizesOf, textOf, type Json, type JsonObject, type Named } from './json';

/** What was done to a chunk's values, in that order. */
export interface Encoding {
  /** The axes in the order in which they are stored, slowest first. */
  order: number[];
  filters: Filter[];
  /** That of the values once they are filtered. */
  storedType: DataType;
  isLittleEndian: boolean;
  byteCodecs: Named[];
}

export interface Sharding {
  shape: number[];
  /** How many chunks a shard has along each axis. */
  counts: number[];
  isIndexAtStart: boolean;
  isLittleEndian: boolean;
  hasChecksum: boolean;
}

export interface Layout extends Encoding {
  type: DataType;
  /** The shape of what is decoded at once: a chunk, or in a shard an inner one. */
  box: number[];
  sharding?: Sharding;
  /** Undefined where the metadata gives none. */
  fill?: number;
  /** The key within the array's folder of the chunk or shard at these places. */
  keyOf(places: readonly number[]): string;
}

/** An entry of a shard's index is an offset and a length. */
export const ENTRY_BYTES = 16;

function keysOf(separator: Json, prefix: string[]): Layout['keyOf'] {
  if (separator !== '.' && separator !== '/') throw new DamagedError(`its keys' separator is ${textOf(separator)}`);
  return (places) => [...prefix, ...places].join(separator) || '0';
}

function orderOf(given: Json | undefined, rank: number): number[] {
  const axes = Array.from({ length: rank }, (_, axis) => axis);
  if (given === 'C' || given === 'F') return given === 'C' ? axes : axes.reverse();
  const order = sizesOf(given, 'order of axes', 0, rank);
  if (!axes.every((axis) => order.includes(axis))) throw new DamagedError(`its order of axes is ${textOf(given)}`);
  return order;
}

function encodingOf(codecs: Named[], type: DataType, rank: number, isLittleEndian: boolean): Encoding {
  const encoding: Encoding = {
    order: orderOf('C', rank),
    filters: [],
    storedType: type,
    isLittleEndian,
    byteCodecs: [],
  };
  for (const { name: given, configuration } of codecs) {
    const name = given.replace(/^numcodecs\./, '');
    if (isByteCodec(name)) encoding.byteCodecs.push({ name, configuration });
    else if (encoding.byteCodecs.length > 0) throw new UnsupportedError(`the codec ${name}`);
    else if (name === 'transpose' && encoding.filters.every((filter) => filter.name !== 'delta'))
      encoding.order = orderOf(configuration.order, rank).map((axis) => encoding.order[axis]);
    else if (name === 'bytes' || name === 'endian') encoding.isLittleEndian = configuration.endian !== 'big';
    else if (!(type.kind === 'varying' && /^vlen-(utf8|bytes)$/.test(name)) && name !== 'bitround') {
      const filter = filterOf({ name, configuration }, encoding.storedType);
      encoding.filters.push(filter);
      encoding.storedType = filter.storedType;
      encoding.isLittleEndian = filter.isLittleEndian ?? encoding.isLittleEndian;
    }
  }
  return encoding;
}

function fillOf(value: Json | undefined, type: DataType): number | undefined {
  if (isText(type) || value === null || value === undefined) return undefined;
  const fill = scalarOf(value, type);
  if (fill === undefined) throw new DamagedError(`its fill_value is ${textOf(value).slice(0, 80)}`);
  return type.stored === 'float' ? Math.fround(fill) : fill;
}

function zarr2Layout(metadata: JsonObject, rank: number): Layout {
  const type = numpyType(metadata.dtype);
  const codecs = [...listOf(metadata.filters ?? [], 'filters'), metadata.compressor]
    .filter((codec) => codec !== null && codec !== undefined)
    .map((codec): Named => ({ name: textOf(objectOf(codec).id), configuration: objectOf(codec) }));
  const transposing = { name: 'transpose', configuration: { order: metadata.order ?? 'C' } };
  return {
    ...encodingOf([transposing, ...codecs], type, rank, !textOf(metadata.dtype).startsWith('>')),
    type,
    // netCDF-C gives a scalar a chunk of one.
    box: rank === 0 ? [] : sizesOf(metadata.chunks, 'chunks', 1, rank),
    fill: fillOf(metadata.fill_value, type),
    keyOf: keysOf(metadata.dimension_separator ?? '.', []),
  };
}

function shardingOf(configuration: JsonObject, shape: number[], box: number[]): Sharding {
  const counts = shape.map((length, axis) => length / box[axis]);
  if (!counts.every(Number.isInteger)) throw new DamagedError('its inner chunks do not divide its shards');
  checkLimit(ENTRY_BYTES * product(counts), LIMITS.headerBytes, 'bytes in a shard’s index');
  const codecs = listOf(configuration.index_codecs, 'index_codecs').map(namedOf);
  const names = codecs.map(({ name }) => name).join(', ');
  if (!/^bytes(, crc32c)?$/.test(names)) throw new UnsupportedError(`a shard index with the codecs ${names}`);
  return {
    shape,
    counts,
    isIndexAtStart: configuration.index_location === 'start',
    isLittleEndian: codecs[0].configuration.endian !== 'big',
    hasChecksum: codecs.length > 1,
  };
}

// prettier-ignore
const ZARR3_FIELDS = new Set([
  'zarr_format', 'node_type', 'shape', 'data_type', 'chunk_grid', 'chunk_key_encoding', 'fill_value', 'codecs',
  'attributes', 'dimension_names', 'storage_transformers',
]);

/** An extension may change what the bytes mean, unless it says that it does not. */
function refuseExtensions(metadata: JsonObject): void {
  const [transformer] = listOf(metadata.storage_transformers ?? [], 'storage_transformers');
  if (transformer) throw new UnsupportedError(`the storage transformer ${namedOf(transformer).name}`);
  for (const [field, value] of Object.entries(metadata))
    if (!ZARR3_FIELDS.has(field) && value !== null && objectOf(value).must_understand !== false)
      throw new UnsupportedError(`the extension ${field}`);
}

function zarr3Layout(metadata: JsonObject, rank: number): Layout {
  refuseExtensions(metadata);
  const type = zarr3Type(metadata.data_type);
  const [grid, keys] = [namedOf(metadata.chunk_grid), namedOf(metadata.chunk_key_encoding)];
  if (grid.name !== 'regular') throw new UnsupportedError(`the chunk grid ${grid.name}`);
  if (keys.name !== 'default' && keys.name !== 'v2') throw new UnsupportedError(`the key encoding ${keys.name}`);
  const outer = sizesOf(grid.configuration.chunk_shape, 'chunk_shape', 1, rank);
  const codecs = listOf(metadata.codecs, 'codecs').map(namedOf);
  const shards = codecs.find(({ name }) => name === 'sharding_indexed')?.configuration;
  if (shards && codecs.length > 1) throw new UnsupportedError('codecs around its shards');
  const box = shards ? sizesOf(shards.chunk_shape, 'inner chunk_shape', 1, rank) : outer;
  const isDefault = keys.name === 'default';
  return {
    ...encodingOf(shards ? listOf(shards.codecs, 'inner codecs').map(namedOf) : codecs, type, rank, true),
    type,
    box,
    sharding: shards && shardingOf(shards, outer, box),
    fill: fillOf(metadata.fill_value, type),
    keyOf: keysOf(keys.configuration.separator ?? (isDefault ? '/' : '.'), isDefault ? ['c'] : []),
  };
}

export function layoutOf(metadata: JsonObject, version: 2 | 3, rank: number): Layout {
  const layout = version === 2 ? zarr2Layout(metadata, rank) : zarr3Layout(metadata, rank);
  const valueBytes = Math.max(1, layout.type.bytes, layout.storedType.bytes);
  checkLimit(product(layout.box) * valueBytes, LIMITS.chunkBytes, 'bytes in a chunk');
  return layout;
}

/** A generous bound on a chunk as it is stored, or at any step of decoding. Text of varying length declares no size. */
export function mostBytesOf({ box, storedType }: Layout): number {
  return storedType.bytes === 0 ? 2 ** 25 : Math.ceil(1.05 * product(box) * storedType.bytes) + 65_536;
}

/** Whether its chunks are numbers under at most one of the common compressors, and perhaps a checksum. */
export function isDecodedAtOnce({ type, filters, byteCodecs }: Layout): boolean {
  const names = String(byteCodecs.map(({ name }) => name));
  return !isText(type) && filters.length === 0 && /^(blosc|zstd|lz4)?(,?crc32c)?$/.test(names);
}
