/** Codecs that turn bytes into other bytes, each undone for a whole chunk. */
import { promisify } from 'node:util';
import { unshuffled } from '../../cf/raw/chunk';
import { DamagedError, InputError, messageOf } from '../../errors';
import { loadBzip2 } from '../../io/bzip2';
import type { JsonObject, Named } from '../json';
import { Blosc } from './blosc';
import { checkCrc32c } from './crc32c';
import { inMemory, unpack, type Stored } from '../../io/unpack';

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

function unshuffle(stored: Stored, _mostBytes: number, { elementsize = 4 }: JsonObject): Uint8Array {
  const size = Math.max(1, Number(elementsize));
  if (!Number.isInteger(size) || stored.size % size !== 0) throw new Error('its size does not fit');
  return unshuffled(allOf(stored), size);
}

const UNDO = new Map<string, Undo>([
  ['blosc', (stored, mostBytes) => new Blosc(stored, mostBytes).whole()],
  ['zstd', (stored, mostBytes) => unpack('zstd', stored, mostBytes).slice()],
  ['lz4', (stored, mostBytes) => unpack('lz4', stored, mostBytes).slice()],
  ['zlib', inflate],
  ['gzip', inflate],
  ['bz2', async (stored, mostBytes) => (await loadBzip2())(allOf(stored), mostBytes)],
  ['crc32c', (stored) => checkCrc32c(allOf(stored), 'a chunk')],
  ['shuffle', unshuffle],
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
