import { createHash } from 'node:crypto';

/** A short key that is equal only for equal content. Loading the hash takes milliseconds, so GRIB imports this on demand. */
export function contentKey(...parts: (string | ArrayBufferView)[]): string {
  const hash = createHash('sha1');
  for (const part of parts) {
    const bytes =
      typeof part === 'string' ? Buffer.from(part) : new Uint8Array(part.buffer, part.byteOffset, part.byteLength);
    hash.update(`${bytes.length}:`).update(bytes);
  }
  return hash.digest('base64');
}
