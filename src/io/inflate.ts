/** Smaller streams inflate faster than they can be handed to another thread. */
const THREADED_BYTES = 65_536;

let zlib: typeof import('node:zlib') | undefined;

/** A zlib stream of at most `mostBytes`. A small one is inflated at once, and a large one on Node's thread pool. */
export function inflate(bytes: Uint8Array, mostBytes: number): Uint8Array | Promise<Uint8Array> {
  if (!zlib) return import('node:zlib').then((loaded) => ((zlib = loaded), inflate(bytes, mostBytes)));
  const { inflate: inBackground, inflateSync } = zlib;
  // One output block of the right size saves joining many.
  const options = { chunkSize: Math.max(64, mostBytes), maxOutputLength: mostBytes };
  if (mostBytes < THREADED_BYTES) return inflateSync(bytes, options);
  return new Promise((resolve, reject) =>
    inBackground(bytes, options, (error, result) => (error ? reject(error) : resolve(result))),
  );
}
