import { DamagedError } from '../../errors';
import { checkLimit, LIMITS } from '../../limits';
import type { GridDefinitions } from '../grids';
import type { GridDefinition } from '../grids/definition';
import { Octets } from '../octets';
import type { GribRecord, Message, Range } from '../record';
import { readProduct } from './product';

/** Code table 6.0. */
const BITMAP = { follows: 0, asBefore: 254, none: 255 };

/** Sections 2 to 7 may repeat, and each section 7 makes a field from the latest of the others. */
export function readEdition2(message: Message, grids: GridDefinitions): GribRecord[] {
  const { source, read } = message;
  const discipline = read(message.offset + 6, 1)[0];
  const end = message.offset + message.length - 4;
  const records: GribRecord[] = [];
  let identification: Octets | undefined;
  let grid: GridDefinition | undefined;
  let product: Octets | undefined;
  let packing: Range | undefined;
  let lastBitmap: Range | undefined;
  let bitmapCode = BITMAP.none;

  for (let offset = message.offset + 16; offset < end;) {
    const start = read(offset, 5);
    const [length, section] = [start.readUInt32BE(0), start[4]];
    if (length < 5 || offset + length > end || section < 1 || section > 7) {
      throw new DamagedError(`a section numbered ${section}, of ${length} octets, starts at byte ${offset}`);
    }
    const whole = (): Octets => {
      checkLimit(length, LIMITS.headerBytes, `octets in section ${section}`);
      return new Octets(read(offset, length), section);
    };
    if (section === 1) identification = whole();
    else if (section === 3) grid = grids.define(2, whole(), identification?.unsigned(6, 2) ?? 0);
    else if (section === 4) product = whole();
    else if (section === 5) packing = { offset, length };
    else if (section === 6) {
      bitmapCode = new Octets(read(offset, Math.min(6, length)), section).unsigned(6);
      if (bitmapCode === BITMAP.follows) lastBitmap = { offset: offset + 6, length: length - 6 };
      if (bitmapCode === BITMAP.asBefore && !lastBitmap)
        throw new DamagedError('it refers to an earlier bitmap, but has none');
    } else if (section === 7) {
      if (!identification || !grid || !product || !packing)
        throw new DamagedError('a section is missing before its data');
      const hasBitmap = bitmapCode === BITMAP.follows || bitmapCode === BITMAP.asBefore;
      records.push({
        number: `${message.number}.${records.length + 1}`,
        offset: message.offset,
        product: readProduct(discipline, identification, product),
        grid,
        storage: {
          source,
          place: `${source.name}, message ${message.number} at byte ${message.offset},`,
          edition: 2,
          cellCount: grid.cellCount,
          packing,
          bitmap: hasBitmap ? lastBitmap : undefined,
          predefinedBitmap: hasBitmap || bitmapCode === BITMAP.none ? undefined : bitmapCode,
          data: { offset: offset + 5, length: length - 5 },
          lines: grid.lines,
        },
      });
      product = packing = undefined;
    }
    offset += length;
  }
  if (records.length === 0 || product) throw new DamagedError('it ends before its data section');
  if (records.length === 1) records[0].number = String(message.number);
  return records;
}
