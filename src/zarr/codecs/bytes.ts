/** Codecs that turn bytes into other bytes, each undone for a whole chunk. */
import { promisify } from 'node:util';
import { DamagedError, InputError, messageOf } from '../../errors';
import type { JsonObject, Named } from '../json';
import { Blosc } from './blosc';
import { checkCrc32c } from './crc32c';
import { undoByLibrary } from './library';
import { inMemory, unpack, type Stored } from './streams';

type Undo = (stored: Stored, mostBytes: number, configuration: JsonObject) => Uint8Array | Promise<Uint8Array>;

function allOf(stored: Stored): Buffer {
  return stored.read(0, stored.size);
}

/** On Node's thread pool. It tells gzip from zlib by itself. */
async function inflate(stored: Stored, mostBytes: number): Promise<Uint8Array> {
  const { unzip } = await import('node:zlib');
  const options = { chunkSize: Math.min(mostBytes, 2 ** 24), maxOutputLength: mostBytes };
  return promisify(unzip)(allOf(stored), options);
}

async function bunzip(stored: Stored, mostBytes: number): Promise<Uint8Array> {
  const { default: bzip2 } = await import('seek-bzip');
  const result = Buffer.alloc(mostBytes);
  let length = 0;
  bzip2.decode(allOf(stored), { writeByte: (byte) => void (length = result.writeUInt8(byte, length)) }, false);
  return result.subarray(0, length);
}

const UNDO = new Map<string, Undo>([
  ['blosc', (stored, mostBytes) => new Blosc(stored, mostBytes).whole()],
  ['zstd', (stored, mostBytes) => unpack('zstd', stored, mostBytes).slice()],
  ['lz4', (stored, mostBytes) => unpack('lz4', stored, mostBytes).slice()],
  ['zlib', inflate],
  ['gzip', inflate],
  ['bz2', bunzip],
  ['crc32c', (stored) => checkCrc32c(allOf(stored), 'a chunk')],
  [
    'shuffle',
    (stored, _, { elementsize = 4 }) => {
      const size = Math.max(1, Number(elementsize));
      if (!Number.isInteger(size) || stored.size % size !== 0) throw new Error('its size does not fit');
      return undoByLibrary<Uint8Array, Uint8Array>('numcodecs.shuffle', allOf(stored), { elementsize: size });
    },
  ],
]);

export function isByteCodec(name: string): boolean {
  return UNDO.has(name);
}

/** Last first. The bytes are the caller's to keep, but not to change. */
export async function undoAll(codecs: readonly Named[], stored: Stored, mostBytes: number): Promise<Buffer> {
  for (const { name, configuration } of codecs.toReversed()) {
    try {
      stored = inMemory(await (UNDO.get(name) as Undo)(stored, mostBytes, configuration));
    } catch (error) {
      if (error instanceof InputError) throw error;
      throw new DamagedError(`a chunk is not valid ${name} data: ${messageOf(error)}`);
    }
  }
  return allOf(stored);
}
