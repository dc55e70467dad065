import code from 'wasm:inflate/stream';
import { lasting } from './memory';
import { wasmModule } from './wasm';

/** Smaller streams inflate faster than they can be handed to another thread. */
const THREADED_BYTES = 65_536;
/** The inflater checks its bounds once for each match, so it may pass them by the longest and a vector. */
const SPARE_BYTES = 288;

const inflater = wasmModule<{ inflate(input: number, length: number, output: number, mostBytes: number): number }>(
  code,
);

let lastOutput: ArrayBufferLike | undefined;

/** Setting zlib up takes several times as long as a tiny stream itself. */
function inflateAtOnce(bytes: Uint8Array, mostBytes: number): Uint8Array {
  // The inflater's last output may be this input, and growing its memory would take that away.
  if (bytes.buffer === lastOutput) bytes = lasting(bytes);
  const { exports, memory, heap } = inflater(bytes.length + mostBytes + 2 * SPARE_BYTES);
  const output = heap + bytes.length + SPARE_BYTES;
  memory.set(bytes, heap);
  const length = exports.inflate(heap, bytes.length, output, mostBytes);
  if (length < 0) throw new Error('it is broken, too long or fails its checksum');
  lastOutput = memory.buffer;
  return new Uint8Array(memory.buffer, output, length);
}

async function inflateInBackground(bytes: Uint8Array, mostBytes: number): Promise<Uint8Array> {
  const own = lasting(bytes);
  const zlib = await import('node:zlib');
  // One output block of the right size saves joining many.
  const options = { chunkSize: Math.max(64, mostBytes), maxOutputLength: mostBytes };
  return new Promise((resolve, reject) =>
    zlib.inflate(own, options, (error, result) => (error ? reject(error) : resolve(result))),
  );
}

/**
 * A zlib stream of at most `mostBytes`. A small one is inflated at once, into memory that the next call uses again, and
 * a large one on Node's thread pool.
 */
export function inflate(bytes: Uint8Array, mostBytes: number): Uint8Array | Promise<Uint8Array> {
  const isSmall = Math.max(bytes.length, mostBytes) < THREADED_BYTES;
  return isSmall ? inflateAtOnce(bytes, mostBytes) : inflateInBackground(bytes, mostBytes);
}
