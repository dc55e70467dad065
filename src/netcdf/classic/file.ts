import { product } from '../../collections';
import { DamagedError } from '../../errors';
import type { ByteSource } from '../../io/source';
import { checkLimit, LIMITS } from '../../limits';
import { runsOf, type StoredValues } from '../../cf/raw/runs';
import { BYTES_OF, splitRows, type Chunks, type RawFile, type RawVariable } from '../../cf/raw/file';
import { readHeader } from './header';
import type { Attribute } from './wideHeader';

const FORMATS: Record<number, string> = {
  1: 'NetCDF classic (CDF-1)',
  2: 'NetCDF 64-bit offset (CDF-2)',
  5: 'NetCDF 64-bit data (CDF-5)',
};

/** The count of records in a file that was written as a stream. */
function isStreaming(records: number): boolean {
  return records === 2 ** 32 - 1 || records === 2 ** 64;
}

function byName(attributes: Attribute[]): RawFile['attributes'] {
  return Object.fromEntries(
    attributes.map(({ name, value }) => [name, typeof value === 'string' ? value.split('\0')[0] : value]),
  );
}

/** The header is read `blockBytes` at a time. */
export function openClassic(
  source: ByteSource,
  chunksOf = (values: StoredValues): Chunks => runsOf(source, values),
  blockBytes?: number,
): RawFile {
  const header = readHeader(source, blockBytes);
  const layouts = header.variables.map((variable) => {
    const sizes = variable.dimensions.map((id) => header.dimensions[id]?.size ?? NaN);
    if (sizes.some((size, axis) => !(size > 0 || (size === 0 && axis === 0))))
      throw new DamagedError(`the variable ${variable.name} has an impossible dimension`);
    const isRecord = sizes[0] === 0;
    return { ...variable, isRecord, bytes: product(sizes.slice(isRecord ? 1 : 0)) * BYTES_OF[variable.type] };
  });
  const inRecords = layouts.filter(({ isRecord }) => isRecord);
  // Each variable's part of a record is padded to four bytes, unless it is the only one.
  const recordBytes =
    inRecords.length === 1
      ? inRecords[0].bytes
      : inRecords.reduce((sum, { bytes }) => sum + Math.ceil(bytes / 4) * 4, 0);
  const room = Math.max(0, source.size - (inRecords[0]?.offset ?? source.size)) / (recordBytes || 1);
  const declared = isStreaming(header.records) ? Math.floor(room) : header.records;
  const end = layouts.reduce((most, { offset, bytes, isRecord }) => {
    return isRecord && declared === 0
      ? most
      : Math.max(most, offset + bytes + (isRecord ? (declared - 1) * recordBytes : 0));
  }, 0);
  // A cut-off file keeps its whole records, so that their times can be read.
  const records = end > source.size ? Math.min(declared, Math.floor(room)) : declared;
  const dimensions = header.dimensions.map(({ name, size }) => ({ name, size: size || records }));

  const variables = layouts.map(({ name, type, attributes, offset, isRecord, bytes, dimensions: ids }): RawVariable => {
    const shape = ids.map((id) => dimensions[id].size);
    return {
      name,
      type,
      attributes: byName(attributes),
      floatAttributes: attributes
        .filter((attribute) => attribute.type === 'float' || attribute.type === 'double')
        .map((attribute) => attribute.name),
      shape,
      dimensions: ids.map((id) => dimensions[id].name),
      chunks: () =>
        chunksOf({
          start: offset,
          shape,
          type: type === 'char' ? 'ubyte' : type,
          isLittleEndian: false,
          recordBytes: isRecord ? recordBytes : undefined,
        }),
      // A read past the end throws before it touches the file.
      checkIsWhole: () => void (isRecord || offset + bytes <= source.size || source.read(offset + bytes - 1, 1)),
      strings() {
        checkLimit(product(shape), LIMITS.headerBytes, `characters in ${name}`);
        const parts = Array.from({ length: isRecord ? records : 1 }, (_, record) =>
          source.read(offset + record * recordBytes, bytes),
        );
        return splitRows(Buffer.concat(parts), shape[shape.length - 1] ?? 1);
      },
    };
  });
  return {
    name: source.name,
    format: FORMATS[source.read(3, 1)[0]],
    dimensions,
    variables,
    attributes: byName(header.attributes),
    problems:
      end > source.size ? [`${source.name} is cut off at byte ${source.size} of ${end}; download the file again.`] : [],
  };
}
