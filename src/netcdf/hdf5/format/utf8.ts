const LONGEST_SHARED = 128;
const SLOTS = 4096;
/** The files of a series repeat their names and attributes. Sharing those strings saves making and keeping each again. */
const recent = new Array<string>(SLOTS).fill('');

/** The text in a field, which ends at a NUL or fills it. */
export function utf8At(bytes: Buffer, start: number, fieldBytes: number): string {
  let length = 0;
  let hash = 0;
  let allBits = 0;
  for (let byte; length < fieldBytes && (byte = bytes[start + length]) !== 0; length++) {
    hash = (Math.imul(hash, 31) + byte) | 0;
    allBits |= byte;
  }
  if (length > LONGEST_SHARED || allBits >= 0x80) return bytes.toString('utf8', start, start + length);
  const slot = hash & (SLOTS - 1);
  const known = recent[slot];
  let isSame = known.length === length;
  for (let i = 0; isSame && i < length; i++) isSame = known.charCodeAt(i) === bytes[start + i];
  return isSame ? known : (recent[slot] = bytes.toString('latin1', start, start + length));
}
