import { DamagedError } from '../../errors';
import type { GridDefinitions } from '../grids';
import { Octets } from '../octets';
import type { GribRecord, Message, Range } from '../record';
import { readProduct } from './product';

const HAS_GRID = 0x80;
const HAS_BITMAP = 0x40;
const LARGE = 0x800000;
const LARGE_UNIT = 120;
/** Enough of section 4 for the header of any packing. */
const PACKING_OCTETS = 64;

function findSections(read: Message['read'], start: number) {
  let offset = start + 8;
  const next = (): Range => {
    const range = { offset, length: read(offset, 3).readUIntBE(0, 3) };
    offset += range.length;
    return range;
  };
  const product = next();
  const flags = read(product.offset + 7, 1)[0];
  const grid = flags & HAS_GRID ? next() : undefined;
  const bitmap = flags & HAS_BITMAP ? next() : undefined;
  return { product, grid, bitmap, data: next() };
}

/** Three octets hold 16 MB at most. ECMWF writes larger messages in units of 120 octets, with the excess in section 4's length. */
export function edition1Length(read: Message['read'], offset: number): number {
  const stated = read(offset + 4, 3).readUIntBE(0, 3);
  if (stated < LARGE) return stated;
  const excess = findSections(read, offset).data.length;
  return excess < LARGE_UNIT ? (stated - LARGE) * LARGE_UNIT - excess + 4 : stated;
}

export function readEdition1(message: Message, grids: GridDefinitions): GribRecord[] {
  const { source, read } = message;
  const sections = findSections(read, message.offset);
  const room = message.offset + message.length - 4 - sections.data.offset;
  const isLarge = message.length >= LARGE && sections.data.length < LARGE_UNIT;
  const data = { offset: sections.data.offset, length: isLarge ? room : sections.data.length };
  if (data.length < 11 || data.length > room) throw new DamagedError('its sections do not add up to its length');

  const whole = ({ offset, length }: Range, section: number): Octets => new Octets(read(offset, length), section);
  const product = whole(sections.product, 1);
  const grid = sections.grid
    ? grids.define(1, whole(sections.grid, 2), product.unsigned(5))
    : grids.predefined(product.unsigned(7));
  const { bitmap } = sections;
  const predefinedBitmap =
    bitmap && whole({ offset: bitmap.offset, length: Math.min(6, bitmap.length) }, 3).unsigned(5, 2);
  return [
    {
      number: String(message.number),
      offset: message.offset,
      product: readProduct(product),
      grid,
      storage: {
        source,
        place: `${source.name}, message ${message.number} at byte ${message.offset},`,
        edition: 1,
        cellCount: grid.cellCount,
        packing: { offset: data.offset, length: Math.min(PACKING_OCTETS, data.length) },
        bitmap: bitmap && { offset: bitmap.offset + 6, length: bitmap.length - 6 },
        predefinedBitmap: predefinedBitmap || undefined,
        data,
        decimalScale: product.signed(27, 2),
        lines: grid.lines,
      },
    },
  ];
}
