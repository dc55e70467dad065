import { DamagedError, messageOf, UnsupportedError } from '../../errors';
import { PADDING_BYTES } from './bits';
import { fromStart, integersOf, type Integers, type Packed, type Packing } from './packing';

/** Samples a pixel, by PNG colour type. GRIB reads a whole pixel as one big-endian integer. */
const CHANNELS: Record<number, number | undefined> = { 0: 1, 2: 3, 4: 2, 6: 4 };
const FILTER = { none: 0, sub: 1, up: 2, average: 3, paeth: 4 };

function readChunks(bytes: Buffer) {
  if (bytes.length < 33 || bytes.toString('latin1', 1, 4) !== 'PNG')
    throw new DamagedError('its data is not a PNG image');
  const parts: Buffer[] = [];
  for (let offset = 8; offset + 12 <= bytes.length; offset += bytes.readUInt32BE(offset) + 12) {
    if (bytes.toString('latin1', offset + 4, offset + 8) === 'IDAT')
      parts.push(bytes.subarray(offset + 8, offset + 8 + bytes.readUInt32BE(offset)));
  }
  const depth = bytes[24] * (CHANNELS[bytes[25]] ?? 0);
  if (![1, 2, 4, 8, 16, 24, 32].includes(depth) || bytes[28] !== 0) {
    throw new UnsupportedError(`a PNG image that is interlaced, or of colour type ${bytes[25]} at ${bytes[24]} bits`);
  }
  return { width: bytes.readUInt32BE(16), height: bytes.readUInt32BE(20), depth, compressed: Buffer.concat(parts) };
}

function paeth(left: number, above: number, corner: number): number {
  const toLeft = Math.abs(above - corner);
  const toAbove = Math.abs(left - corner);
  const toCorner = Math.abs(left + above - 2 * corner);
  return toLeft <= toAbove && toLeft <= toCorner ? left : toAbove <= toCorner ? above : corner;
}

/** PNG section 9. `row` is restored in place. */
function unfilter(filter: number, row: Uint8Array, above: Uint8Array, pixelBytes: number): void {
  const { length } = row;
  if (filter === FILTER.sub) for (let i = pixelBytes; i < length; i++) row[i] += row[i - pixelBytes];
  else if (filter === FILTER.up) for (let i = 0; i < length; i++) row[i] += above[i];
  else if (filter === FILTER.average) {
    for (let i = 0; i < length; i++) row[i] += ((i < pixelBytes ? 0 : row[i - pixelBytes]) + above[i]) >> 1;
  } else if (filter === FILTER.paeth) {
    for (let i = 0; i < pixelBytes; i++) row[i] += above[i];
    for (let i = pixelBytes; i < length; i++) row[i] += paeth(row[i - pixelBytes], above[i], above[i - pixelBytes]);
  } else if (filter !== FILTER.none) throw new DamagedError(`its PNG image has a row filter ${filter}`);
}

function pixelAt(row: Uint8Array, column: number, depth: number): number {
  if (depth < 8) return (row[(column * depth) >> 3] >> (8 - depth - ((column * depth) & 7))) & ((1 << depth) - 1);
  let value = 0;
  for (let byte = column * (depth >> 3), end = byte + (depth >> 3); byte < end; byte++) value = value * 256 + row[byte];
  return value;
}

/** Hands over the image a row at a time, so that only two rows of it are ever in memory. */
async function eachRow(
  packed: Packed,
  visit: (row: Uint8Array, first: number, width: number, depth: number) => void,
): Promise<void> {
  const { width, height, depth, compressed } = readChunks(packed.bytes().subarray(0, -PADDING_BYTES));
  if (width * height !== packed.count)
    throw new DamagedError(`its PNG image has ${width} × ${height} pixels for ${packed.count} values`);
  const rowBytes = 1 + Math.ceil((width * depth) / 8);
  // Deflate cannot shrink data further than this.
  if (rowBytes * height > 1100 * compressed.length)
    throw new DamagedError('its PNG image is shorter than its size needs');
  const inflate = (await import('node:zlib')).createInflate({ chunkSize: 2 ** 19 });
  let [row, above] = [new Uint8Array(rowBytes), new Uint8Array(rowBytes)];
  let [filled, done] = [0, 0];
  try {
    for await (const part of inflate.end(compressed) as AsyncIterable<Buffer>) {
      for (let offset = 0; offset < part.length;) {
        if (done === height) throw new DamagedError('its PNG image has too many rows');
        const copied = part.copy(row, filled, offset);
        offset += copied;
        if ((filled += copied) < rowBytes) break;
        unfilter(row[0], row.subarray(1), above.subarray(1), Math.ceil(depth / 8));
        visit(row.subarray(1), done++ * width, width, depth);
        [row, above, filled] = [above, row, 0];
      }
    }
  } catch (error) {
    throw error instanceof DamagedError
      ? error
      : new DamagedError(`its PNG image does not inflate: ${messageOf(error)}`);
  }
  if (done < height) throw new DamagedError('its PNG image has too few rows');
}

const unpackAndKeep = fromStart(async (packed) => {
  let values: Integers | undefined;
  await eachRow(packed, (row, first, width, depth) => {
    values ??= integersOf(depth, packed.count);
    if (depth === 8) values.set(row, first);
    else for (let column = 0; column < width; column++) values[first + column] = pixelAt(row, column, depth);
  });
  return values ?? new Uint8Array(0);
});

/** Template 5.41. */
export const png: Packing = {
  cost: 5,
  async unpack(packed, wanted) {
    if (packed.cache) return unpackAndKeep(packed, wanted);
    const values = new Float64Array(wanted.length);
    let next = 0;
    await eachRow(packed, (row, first, width, depth) => {
      for (; next < wanted.length && wanted[next] < first + width; next++)
        values[next] = pixelAt(row, wanted[next] - first, depth);
    });
    return values;
  },
};
