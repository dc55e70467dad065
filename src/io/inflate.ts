import code from 'wasm:inflate/stream';
import { wasmModule } from './wasm';

/** Smaller streams inflate faster than they can be handed to another thread. */
const THREADED_BYTES = 65_536;
/** The inflater checks its bounds once for each match, so it may pass them by the longest and a vector. */
const SPARE_BYTES = 288;

const inflater = wasmModule<{ inflate(input: number, length: number, output: number, mostBytes: number): number }>(
  code,
);

/** Setting zlib up takes several times as long as a tiny stream itself. */
function inflateAtOnce(bytes: Uint8Array, mostBytes: number): Uint8Array {
  const { exports, memory, heap } = inflater(bytes.length + mostBytes + 2 * SPARE_BYTES);
  const output = heap + bytes.length + SPARE_BYTES;
  memory.set(bytes, heap);
  const length = exports.inflate(heap, bytes.length, output, mostBytes);
  if (length < 0) throw new Error('it is broken, too long or fails its checksum');
  return Buffer.from(memory.subarray(output, output + length));
}

async function inflateInBackground(bytes: Uint8Array, mostBytes: number): Promise<Uint8Array> {
  const zlib = await import('node:zlib');
  // One output block of the right size saves joining many.
  const options = { chunkSize: Math.max(64, mostBytes), maxOutputLength: mostBytes };
  return new Promise((resolve, reject) =>
    zlib.inflate(bytes, options, (error, result) => (error ? reject(error) : resolve(result))),
  );
}

/** A zlib stream of at most `mostBytes`. A small one is inflated at once, and a large one on Node's thread pool. */
export function inflate(bytes: Uint8Array, mostBytes: number): Uint8Array | Promise<Uint8Array> {
  const isSmall = Math.max(bytes.length, mostBytes) < THREADED_BYTES;
  return isSmall ? inflateAtOnce(bytes, mostBytes) : inflateInBackground(bytes, mostBytes);
}
