import { DamagedError, InputError, messageOf } from '../../errors';
import { inflate } from '../../io/inflate';

interface Filter {
  name: string;
  /** Absent where only h5wasm can undo it, or nobody. `size` is that of the chunk when all filters are undone. */
  undo?(bytes: Uint8Array, size: number, valueBytes: number): Uint8Array | Promise<Uint8Array>;
  isInH5wasm?: boolean;
}

export const SHUFFLE = 2;
/** Room for a checksum that was added before compression. */
const SPARE_BYTES = 64;

function unshuffle(bytes: Uint8Array, _size: number, valueBytes: number): Uint8Array {
  const count = Math.floor(bytes.length / valueBytes);
  const result = Uint8Array.from(bytes);
  for (let byte = 0; byte < valueBytes; byte++)
    for (let i = 0; i < count; i++) result[i * valueBytes + byte] = bytes[byte * count + i];
  return result;
}

function checkFletcher32(bytes: Uint8Array): Uint8Array {
  const data = bytes.subarray(0, -4);
  let [sum, sumOfSums] = [0, 0];
  for (let i = 0; i < data.length; i += 2) {
    sum = (sum + ((data[i] << 8) | (data[i + 1] ?? 0))) % 65_535;
    sumOfSums = (sumOfSums + sum) % 65_535;
  }
  const stored = Buffer.from(bytes.subarray(-4));
  if (stored.readUInt16LE(0) % 65_535 !== sum || stored.readUInt16LE(2) % 65_535 !== sumOfSums)
    throw new DamagedError('a chunk fails its checksum');
  return data;
}

async function unzstd(bytes: Uint8Array, size: number): Promise<Uint8Array> {
  const { Decompress } = await import('fzstd');
  const result = new Uint8Array(size + SPARE_BYTES);
  let length = 0;
  // Filling our own buffer bounds the output, whatever size the frame claims.
  new Decompress((part) => (result.set(part, length), (length += part.length))).push(bytes, true);
  return result.subarray(0, length);
}

async function unbzip2(bytes: Uint8Array, size: number): Promise<Uint8Array> {
  const { default: bzip2 } = await import('seek-bzip');
  const result = Buffer.alloc(size + SPARE_BYTES);
  let length = 0;
  bzip2.decode(bytes, { writeByte: (byte) => void (length = result.writeUInt8(byte, length)) }, false);
  return result.subarray(0, length);
}

/** By their numbers in The HDF Group's registry. */
const FILTERS: Record<number, Filter | undefined> = {
  1: { name: 'deflate', undo: (bytes, size) => inflate(bytes, size + SPARE_BYTES), isInH5wasm: true },
  [SHUFFLE]: { name: 'shuffle', undo: unshuffle, isInH5wasm: true },
  3: { name: 'fletcher32', undo: checkFletcher32, isInH5wasm: true },
  4: { name: 'szip', isInH5wasm: true },
  5: { name: 'nbit', isInH5wasm: true },
  6: { name: 'scaleoffset', isInH5wasm: true },
  307: { name: 'bzip2', undo: unbzip2 },
  32000: { name: 'lzf' },
  32001: { name: 'blosc' },
  32004: { name: 'lz4' },
  32008: { name: 'bitshuffle' },
  32013: { name: 'zfp' },
  32015: { name: 'zstd', undo: unzstd },
};

export function filterOf(id: number): Filter {
  return FILTERS[id] ?? { name: 'unknown' };
}

/** Undoes the filters, last first. */
export async function undoFilters(
  ids: number[],
  stored: Uint8Array,
  size: number,
  valueBytes: number,
): Promise<Uint8Array> {
  let bytes = stored;
  for (const { name, undo } of ids.map(filterOf).reverse()) {
    try {
      bytes = (await undo?.(bytes, size, valueBytes)) ?? bytes;
    } catch (error) {
      throw error instanceof InputError
        ? error
        : new DamagedError(`a chunk is not valid ${name} data: ${messageOf(error)}`);
    }
  }
  if (bytes.length !== size) throw new DamagedError(`a chunk has ${bytes.length} bytes, not ${size}`);
  return bytes;
}
