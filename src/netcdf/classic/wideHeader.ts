import { GETTERS } from '../../cf/raw/chunk';
import { BYTES_OF } from '../../cf/raw/file';
import type { Attributes } from '../../dataset/dataset';
import { DamagedError } from '../../errors';
import type { ByteSource } from '../../io/source';
import { ByteWindow } from '../../io/window';
import { checkLimit, LIMITS } from '../../limits';

export interface Attribute {
  name: string;
  type: string;
  value: Attributes[string];
}

export interface Header {
  records: number;
  /** The record dimension has size 0. */
  dimensions: { name: string; size: number }[];
  attributes: Attribute[];
  variables: {
    name: string;
    dimensions: number[];
    attributes: Attribute[];
    type: keyof typeof BYTES_OF;
    offset: number;
  }[];
}

const TYPES = [
  undefined,
  'byte',
  'char',
  'short',
  'int',
  'float',
  'double',
  'ubyte',
  'ushort',
  'uint',
  'int64',
  'uint64',
] as const;
const TAG = { dimensions: 10, variables: 11, attributes: 12 };

/** The header of any classic version. CDF-2 widens the offsets to 64 bits, and CDF-5 the counts too. */
export function readWideHeader(source: ByteSource, blockBytes: number): Header {
  const window = new ByteWindow(source);
  window.readAhead = blockBytes;
  const version = window.copy(3, 1)[0];
  let offset = 4;
  const take = (length: number): Buffer => {
    checkLimit(offset + length, LIMITS.headerBytes, 'bytes of header');
    const bytes = window.copy(offset, length);
    offset += Math.ceil(length / 4) * 4;
    return bytes;
  };
  const integer = (isWide = false): number => (isWide ? Number(take(8).readBigUInt64BE()) : take(4).readUInt32BE());
  const count = (): number => integer(version === 5);
  const name = (): string => take(count()).toString('utf8');
  const type = (): keyof typeof BYTES_OF => {
    const known = TYPES[integer()];
    if (!known) throw new DamagedError(`its header has an unknown type at byte ${offset - 4}`);
    return known;
  };
  const repeat = <Item>(item: () => Item): Item[] => {
    const length = count();
    checkLimit(length, Math.min(source.size, LIMITS.headerBytes) / 4, `entries at byte ${offset}`);
    const items: Item[] = [];
    while (items.length < length) items.push(item());
    return items;
  };
  const list = <Item>(tag: number, item: () => Item): Item[] => {
    if (![0, tag].includes(integer())) throw new DamagedError(`its header has an unknown tag at byte ${offset - 4}`);
    return repeat(item);
  };
  const attribute = (): Attribute => {
    const [key, kind, length] = [name(), type(), count()];
    const bytes = take(length * BYTES_OF[kind]);
    if (kind === 'char') return { name: key, type: kind, value: bytes.toString('utf8') };
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    return {
      name: key,
      type: kind,
      value: Array.from({ length }, (_, i) => GETTERS[kind](view, i * BYTES_OF[kind], false)),
    };
  };
  const attributes = (): Attribute[] => list(TAG.attributes, attribute);

  return {
    records: count(),
    dimensions: list(TAG.dimensions, () => ({ name: name(), size: count() })),
    attributes: attributes(),
    variables: list(TAG.variables, () => {
      const variable = { name: name(), dimensions: repeat(count), attributes: attributes(), type: type() };
      // The stated size overflows for large variables, so it is computed from the shape.
      count();
      return { ...variable, offset: integer(version > 1) };
    }),
  };
}
