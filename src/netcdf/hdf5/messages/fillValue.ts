import type { Cursor } from '../format/cursor';
import { MESSAGE, type ObjectHeader } from '../format/objectHeader';

/** What storage that was never written holds: one stored value, HDF5's default of zeros, or nothing that is defined. */
export type Fill = number[] | 'zeros' | 'undefined';

const NEVER_FILLED = 1;
const FLAG = { isUndefined: 0x10, hasValue: 0x20 };

function readValue(body: Cursor, valueBytes: number): Fill {
  const length = body.uint32();
  if (length === 0) return 'zeros';
  if (length !== valueBytes) throw body.fault('holds a fill value of the wrong size');
  const start = body.skip(length);
  return Array.from(body.bytes.subarray(start, start + length));
}

/** IV.A.2.e and IV.A.2.f */
export function readFill(header: ObjectHeader, valueBytes: number): Fill {
  const body = header.find(MESSAGE.fillValue);
  if (!body) {
    const old = header.find(MESSAGE.oldFillValue);
    return old ? readValue(old, valueBytes) : 'zeros';
  }
  if (body.version(1, 3) < 3) {
    // When space is allocated.
    body.skip(1);
    const fillTime = body.uint8();
    return fillTime === NEVER_FILLED || body.uint8() === 0 ? 'undefined' : readValue(body, valueBytes);
  }
  const flags = body.uint8();
  if (((flags >> 2) & 0x03) === NEVER_FILLED || flags & FLAG.isUndefined) return 'undefined';
  return flags & FLAG.hasValue ? readValue(body, valueBytes) : 'zeros';
}
