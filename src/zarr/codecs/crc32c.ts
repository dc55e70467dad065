import crc32c from 'crc-32/crc32c.js';
import { DamagedError } from '../../errors';

/** The bytes without the checksum at their end. zarrita drops it unread. */
export function checkCrc32c(bytes: Buffer, what: string): Buffer {
  const end = bytes.length - 4;
  if (end < 0 || bytes.readInt32LE(end) !== crc32c.buf(bytes.subarray(0, end)))
    throw new DamagedError(`${what} fails its checksum`);
  return bytes.subarray(0, end);
}
