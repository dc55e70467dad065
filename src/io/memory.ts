/** Fresh memory costs more than the read or the inflating that fills it, and the collector frees it too late to be used again. */
import type { ByteSource } from './source';

const LARGEST_BORROWED = 2 ** 19;
let borrowed: Buffer | undefined;

/** Bytes that last only until the next call. */
export function readBorrowed(source: ByteSource, offset: number, length: number): Buffer {
  return source.read(offset, length, (borrowed ??= Buffer.allocUnsafeSlow(LARGEST_BORROWED)));
}

/** The bytes in memory that outlasts the next read. Only large ones are sure to be there already. */
export function lasting(bytes: Uint8Array): Uint8Array {
  return bytes.length > LARGEST_BORROWED ? bytes : new Uint8Array(bytes);
}

let closed: InstanceType<typeof MessageChannel>['port1'] | undefined;

/** Frees the memory of large bytes at once. They must be the only view of it that is still in use. */
export function release(bytes: Uint8Array): void {
  const { buffer } = bytes;
  if (bytes.length <= LARGEST_BORROWED || !(buffer instanceof ArrayBuffer)) return;
  if (!closed) (closed = new MessageChannel().port1).close();
  // What is handed to a closed port is dropped. Node 20 has no other way to detach a buffer.
  closed.postMessage(null, [buffer]);
}
