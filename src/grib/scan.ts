import { DamagedError, locate } from '../errors';
import { windowed, type ByteSource } from '../io/source';
import type { Work } from '../io/work';
import { edition1Length, readEdition1 } from './edition1/message';
import { readEdition2 } from './edition2/message';
import type { GridDefinitions } from './grids';
import type { GribRecord, Message } from './record';

/** Covers the headers of nearly any message in one read. */
const WINDOW_BYTES = 1024;
const SEARCH_BYTES = 65_536;
const INDICATOR_BYTES = 16;

export interface Scan {
  records: GribRecord[];
  problems: string[];
  cautions: string[];
}

type Read = Message['read'];

/** The next indicator section, past bulletin headers and padding. */
function findMessage(read: Read, size: number, from: number): { offset?: number; passedAnEnd: boolean } {
  let passedAnEnd = false;
  for (let offset = from, span = INDICATOR_BYTES; offset < size; span = Math.min(SEARCH_BYTES, span * 16)) {
    const bytes = read(offset, Math.min(span, size - offset));
    const hit = bytes.indexOf('GRIB');
    passedAnEnd ||= bytes.subarray(0, hit < 0 ? undefined : hit).includes('7777');
    if (hit >= 0) {
      const start = offset + hit;
      if (start + 8 > size || [1, 2].includes(read(start + 7, 1)[0])) return { offset: start, passedAnEnd };
      offset = start + 4;
    } else if (offset + bytes.length === size) {
      // A lone G is no loss: tools that fetch by inclusive byte ranges take one byte of the next message.
      const stub = /GRI?$/.exec(bytes.toString('latin1'));
      return { offset: stub ? offset + stub.index : undefined, passedAnEnd };
    } else offset += bytes.length - 3;
  }
  return { passedAnEnd };
}

/** Infinity where the file ends before the length can be told. */
function messageLength(read: Read, size: number, offset: number): number {
  if (offset + INDICATOR_BYTES > size) return Infinity;
  const indicator = read(offset, INDICATOR_BYTES);
  if (indicator[7] === 2) return Number(indicator.readBigUInt64BE(8));
  try {
    return edition1Length(read, offset);
  } catch (error) {
    if (error instanceof DamagedError) return Infinity;
    throw error;
  }
}

/** Lists a file's fields from their headers. A broken message is reported, and the scan goes on after it. */
export async function scanGrib(source: ByteSource, grids: GridDefinitions, work: Work): Promise<Scan> {
  const { name, path, size, stamp } = source;
  const identity = { name, path, size, stamp };
  const read = windowed(source, WINDOW_BYTES);
  const scan: Scan = { records: [], problems: [], cautions: [] };
  let isInsideBrokenMessage = false;
  for (let position = 0, number = 1; position < size; number++) {
    await work.pause({ message: `Reading the headers of ${name}`, fraction: position / size });
    const { offset, passedAnEnd } = findMessage(read, size, position);
    // A bulletin's header can hold "7777" by chance, but is far shorter than any message.
    if (passedAnEnd && !isInsideBrokenMessage && (offset ?? size) - position > 100) {
      // Overwriting a longer file leaves the same trace, so this is not known to be a loss.
      scan.cautions.push(
        `${name} has the end of a message without its start, from byte ${position}; if a field is missing, download the file again.`,
      );
    }
    if (offset === undefined) break;

    const length = messageLength(read, size, offset);
    const place = `${name}, message ${number} at byte ${offset},`;
    isInsideBrokenMessage =
      offset + length > size || length < 20 || source.read(offset + length - 4, 4).toString('latin1') !== '7777';
    if (isInsideBrokenMessage) {
      scan.problems.push(
        offset + length > size
          ? `${name} is cut off at byte ${size}: message ${number}, from byte ${offset}, is incomplete; download the file again.`
          : locate(place, new DamagedError('it does not end where its length says')).message,
      );
      position = offset + 4;
      continue;
    }
    const message = { source: identity, number, offset, length, read };
    try {
      for (const record of (read(offset + 7, 1)[0] === 1 ? readEdition1 : readEdition2)(message, grids))
        scan.records.push(record);
    } catch (error) {
      scan.problems.push(locate(place, error).message);
    }
    position = offset + length;
  }
  return scan;
}
