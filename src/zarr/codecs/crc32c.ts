import { DamagedError } from '../../errors';

const CASTAGNOLI = 0x82f63b78;

const TABLE = new Int32Array(256).map((_, sum) => {
  for (let bit = 0; bit < 8; bit++) sum = sum & 1 ? (sum >>> 1) ^ CASTAGNOLI : sum >>> 1;
  return sum;
});

/** The bytes without the checksum at their end. zarrita drops it unread. */
export function checkCrc32c(bytes: Buffer, what: string): Buffer {
  const end = bytes.length - 4;
  let sum = -1;
  for (let i = 0; i < end; i++) sum = TABLE[(sum ^ bytes[i]) & 255] ^ (sum >>> 8);
  if (end < 0 || bytes.readInt32LE(end) !== ~sum) throw new DamagedError(`${what} fails its checksum`);
  return bytes.subarray(0, end);
}
