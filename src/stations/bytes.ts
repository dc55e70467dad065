import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { codeOf, InputError, systemError } from '../errors';
import { sleep } from '../io/writeAll';
import { startsAsJson } from './geojson';
import { STATION_LIMITS, tooLarge, tooLongLine } from './limits';
import { lastLineEnd, lineAt } from './lines';
import { isWorkbook } from './workbook';

const BLOCK_BYTES = 2 ** 20;
const START_BYTES = 4096;

/** Zero at the end. Another program may have left a shared terminal or pipe in the mode that does not wait. */
async function readSome(descriptor: number, into: Buffer): Promise<number> {
  for (;;) {
    try {
      return readSync(descriptor, into, 0, into.length, null);
    } catch (error) {
      const code = codeOf(error);
      // Windows tells the end of a pipe as an error.
      if (code === 'EOF') return 0;
      if (code !== 'EAGAIN') throw error;
      await sleep(5);
    }
  }
}

/** Stops reading as soon as it is past a limit: a pipe may never end. `size` is zero where it is not known. */
async function readWithinLimits(descriptor: number, size: number, name: string): Promise<Buffer> {
  if (size > STATION_LIMITS.bytes) throw tooLarge(name, STATION_LIMITS.bytes);
  let bytes = Buffer.allocUnsafeSlow(size > 0 ? size + 1 : BLOCK_BYTES);
  let [filled, lineStart] = [0, 0];
  for (let count; (count = await readSome(descriptor, bytes.subarray(filled, filled + BLOCK_BYTES))) > 0;) {
    const lineEnd = lastLineEnd(bytes.subarray(filled, filled + count));
    if (lineEnd >= 0) lineStart = filled + lineEnd + 1;
    filled += count;
    if (filled > STATION_LIMITS.lineBytes) {
      // The zeros are those of UTF-16.
      const isJson = startsAsJson(bytes.toString('latin1', 0, START_BYTES).replace(/[\0\x80-\xff]/g, ''));
      const mostBytes = isJson ? STATION_LIMITS.jsonBytes : STATION_LIMITS.bytes;
      if (Math.max(size, filled) > mostBytes) throw tooLarge(name, mostBytes);
      if (filled - lineStart > STATION_LIMITS.lineBytes && !isJson && !isWorkbook(bytes))
        throw tooLongLine(name, lineAt(bytes, lineStart));
    }
    if (filled < bytes.length) continue;
    // Room that is never written costs little, so the steps are large.
    const longer = Buffer.allocUnsafeSlow(Math.min(8 * filled, STATION_LIMITS.bytes + 1));
    bytes.copy(longer);
    bytes = longer;
  }
  return bytes.subarray(0, filled);
}

/** The bytes of the file at a path, or of one that is open, such as standard input. */
export async function readStationBytes(file: string | number, name: string): Promise<Buffer> {
  let descriptor: number | undefined;
  try {
    descriptor = typeof file === 'number' ? file : openSync(file, 'r');
    return await readWithinLimits(descriptor, descriptor === file ? 0 : fstatSync(descriptor).size, name);
  } catch (error) {
    throw error instanceof InputError ? error : systemError('read', name, error);
  } finally {
    if (descriptor !== undefined && descriptor !== file) closeSync(descriptor);
  }
}
