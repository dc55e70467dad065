import { NetCDFReader } from 'netcdfjs';

import type { ByteSource } from '../../io/source';
import { BYTES_OF } from '../../cf/raw/file';
import { readWideHeader, type Attribute, type Header } from './wideHeader';

/** Holds the header of nearly every file. */
const FIRST_BYTES = 65_536;

/** netcdfjs reads text as Latin-1. */
function utf8(text: string): string {
  return Buffer.from(text, 'latin1').toString('utf8');
}

function toAttributes(list: { name: string; type: string; value: unknown }[]): Attribute[] {
  return list.map(({ name, type, value }) => {
    if (typeof value === 'string') return { name: utf8(name), type, value: utf8(value) };
    // It also reads bytes as unsigned.
    return {
      name: utf8(name),
      type,
      value: [value as number | number[]].flat().map((number) => (type === 'byte' ? (number << 24) >> 24 : number)),
    };
  });
}

function readWithNetcdfjs(bytes: Buffer): Header | undefined {
  try {
    const { header } = new NetCDFReader(bytes);
    const variables = (header.variables ?? []).map(({ name, dimensions, attributes, type, offset }) => {
      return {
        name: utf8(name),
        dimensions,
        attributes: toAttributes(attributes),
        type: type as keyof typeof BYTES_OF,
        offset,
      };
    });
    if (variables.some(({ type }) => !(type in BYTES_OF))) return undefined;
    const dimensions = (header.dimensions ?? []).map(({ name, size }) => ({ name: utf8(name), size }));
    return {
      records: header.recordDimension.length,
      dimensions,
      attributes: toAttributes(header.globalAttributes),
      variables,
    };
  } catch {
    return undefined;
  }
}

/** What netcdfjs refuses goes to our own reader: CDF-5, offsets past 4 GB, a long header, and damage, which it names. */
export function readHeader(source: ByteSource, blockBytes = FIRST_BYTES): Header {
  return readWithNetcdfjs(source.read(0, Math.min(source.size, blockBytes))) ?? readWideHeader(source, blockBytes);
}
