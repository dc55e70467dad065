import { memo } from '../../collections';
import { DamagedError } from '../../errors';
import type { ByteWindow } from '../../io/window';
import { defineGrid, predefinedGrid } from '../grids';
import { Octets, withSign } from '../octets';
import type { Message, Records } from '../scan/records';
import { SectionCache } from '../scan/sectionCache';
import { Times } from '../times';
import { readProduct, readTimes } from './product';

const HAS_GRID = 0x80;
const HAS_BITMAP = 0x40;
const LARGE = 0x800000;
const LARGE_UNIT = 120;
/** Enough of section 4 for the header of any packing. */
const PACKING_OCTETS = 64;
const INDICATOR_OCTETS = 8;

/** Every section starts with its length. */
function after(window: ByteWindow, section: number): number {
  return section + window.unsigned(section, 3);
}

/** Three octets hold 16 MB at most. ECMWF writes larger messages in units of 120 octets, with the excess in section 4's length. */
export function edition1Length(window: ByteWindow, offset: number): number {
  const stated = window.unsigned(offset + 4, 3);
  if (stated < LARGE) return stated;
  const flags = window.unsigned(offset + INDICATOR_OCTETS + 7, 1);
  let section = after(window, offset + INDICATOR_OCTETS);
  for (const flag of [HAS_GRID, HAS_BITMAP]) if (flags & flag) section = after(window, section);
  const excess = window.unsigned(section, 3);
  return excess < LARGE_UNIT ? (stated - LARGE) * LARGE_UNIT - excess + 4 : stated;
}

/** Adds the field of each message to the records. */
export class Edition1Reader {
  private readonly products = new SectionCache(
    (section) => this.records.products.push(readProduct(new Octets(section, 1))) - 1,
    (product) => this.records.products[product].timeOctets,
  );
  private readonly grids = new SectionCache(
    (section, centre) => this.records.grids.push(defineGrid(1, new Octets(section, 2), centre)) - 1,
  );
  private readonly predefinedGrids = new Map<number, number>();
  private readonly times = new Times();

  constructor(private readonly records: Records) {}

  read(message: Message): void {
    const { window } = message;
    const start = message.offset + INDICATOR_OCTETS;
    const flags = window.unsigned(start + 7, 1);
    const grid = after(window, start);
    const bitmap = flags & HAS_GRID ? after(window, grid) : grid;
    const data = flags & HAS_BITMAP ? after(window, bitmap) : bitmap;
    const room = message.offset + message.length - 4 - data;
    const stated = window.unsigned(data, 3);
    const dataLength = message.length >= LARGE && stated < LARGE_UNIT ? room : stated;
    if (dataLength < 11 || dataLength > room) throw new DamagedError('its sections do not add up to its length');
    if (flags & HAS_BITMAP && data - bitmap < 6)
      throw new DamagedError(`section 3 has ${data - bitmap} octets, but needs 6`);

    const { records, times } = this;
    const product = this.products.indexOf(window, start, grid - start);
    const at = window.hold(start, grid - start) - 1;
    readTimes(records.products[product], window.bytes, at, times);
    const decimalScale = withSign(window.view.getUint16(at + 27), 2);
    const definition =
      flags & HAS_GRID
        ? this.grids.indexOf(window, grid, bitmap - grid, window.bytes[at + 5])
        : this.gridNumbered(window.bytes[at + 7]);

    const record = records.add(message, 1, product, definition, times);
    const { columns } = records;
    columns.packing[record] = columns.data[record] = data;
    columns.packingLength[record] = Math.min(PACKING_OCTETS, dataLength);
    columns.dataLength[record] = dataLength;
    if (decimalScale !== 0) columns.decimalScale[record] = decimalScale;
    if (!(flags & HAS_BITMAP)) return;
    columns.bitmap[record] = bitmap + 6;
    columns.bitmapLength[record] = data - bitmap - 6;
    columns.predefinedBitmap[record] = window.unsigned(bitmap + 4, 2);
  }

  private gridNumbered(number: number): number {
    return memo(this.predefinedGrids, number, () => this.records.grids.push(predefinedGrid(number)) - 1);
  }
}
