import { DamagedError } from '../../errors';
import { checkLimit, LIMITS } from '../../limits';
import { CENTRE } from '../centres';
import { defineGrid } from '../grids';
import { Octets } from '../octets';
import type { Message, Records } from '../scan/records';
import { SectionCache } from '../scan/sectionCache';
import { referenceTime, Times } from '../times';
import { LOCAL_OCTETS, readEcmwfSection, type Archiving } from './localSection';
import { readProduct } from './product';
import { dateAt, readTimes } from './times';

/** Code table 6.0. */
const BITMAP = { follows: 0, asBefore: 254, none: 255 };
/** The octets that are read of each section before anything else checks its length. */
const SHORTEST = [0, 19, 5, 5, 9, 5, 6, 5];

/** Code table 1.2. */
const VERIFYING_TIME = 2;

/** What a product depends on outside its own section, as one number. `local` is the index of its section 2. */
function contextOf(discipline: number, centre: number, isVerifying: boolean, local: number): number {
  return discipline + 2 ** 8 * centre + 2 ** 24 * Number(isVerifying) + 2 ** 25 * local;
}

function partsOf(context: number): { discipline: number; centre: number; isVerifying: boolean; local: number } {
  return {
    discipline: context & 0xff,
    centre: (context >>> 8) & 0xffff,
    isVerifying: (context & (2 ** 24)) !== 0,
    local: Math.floor(context / 2 ** 25),
  };
}

/** Adds the fields of each message to the records. */
export class Edition2Reader {
  private readonly products = new SectionCache(
    (section, context) => this.addProduct(section, context),
    (product) => this.records.products[product].timeOctets,
  );
  private readonly grids = new SectionCache(
    (section, centre) => this.records.grids.push(defineGrid(2, new Octets(section, 3), centre)) - 1,
  );
  private readonly locals = new SectionCache(
    (section, centre) => this.archivings.push(readEcmwfSection(new Octets(section, 2), centre)) - 1,
  );
  /** What each distinct section 2 says. The first stands for none. */
  private readonly archivings: Archiving[] = [{ labels: {} }];
  private readonly times = new Times();

  constructor(private readonly records: Records) {}

  /** Sections 2 to 7 may repeat, and each section 7 makes a field from the latest of the others. */
  read(message: Message): void {
    const { records, times } = this;
    const { window } = message;
    const discipline = window.unsigned(message.offset + 6, 1);
    const [first, end] = [records.count, message.offset + message.length - 4];
    let [centre, grid, product, local, isEcmwf] = [-1, -1, -1, 0, false];
    let reference = NaN;
    let isVerifying = false;
    let [packing, packingLength, bitmap, bitmapLength, bitmapCode] = [0, 0, 0, 0, BITMAP.none];

    for (let offset = message.offset + 16, length; offset < end; offset += length) {
      length = window.unsigned(offset, 4);
      const section = window.unsigned(offset + 4, 1);
      if (length < 5 || offset + length > end || section < 1 || section > 7)
        throw new DamagedError(`a section numbered ${section}, of ${length} octets, starts at byte ${offset}`);
      if (length < SHORTEST[section])
        throw new DamagedError(`section ${section} has ${length} octets, but needs ${SHORTEST[section]}`);
      if (section === 3 || section === 4) checkLimit(length, LIMITS.headerBytes, 'octets in a section');

      if (section === 1) {
        const before = window.hold(offset, SHORTEST[section]) - 1;
        centre = window.view.getUint16(before + 6);
        isEcmwf = centre === CENTRE.ecmwf || window.view.getUint16(before + 8) === CENTRE.ecmwf;
        isVerifying = window.view.getUint8(before + 12) === VERIFYING_TIME;
        reference = dateAt(window.view, before + 13, referenceTime);
      } else if (section === 2 && isEcmwf)
        local = this.locals.indexOf(window, offset, Math.min(length, LOCAL_OCTETS), centre);
      else if (section === 3) grid = this.grids.indexOf(window, offset, length, Math.max(0, centre));
      else if (section === 4 && centre >= 0) {
        const template = window.unsigned(offset + 7, 2);
        const context = contextOf(discipline, centre, isVerifying, local);
        product = this.products.indexOf(window, offset, length, context, template);
        const before = window.hold(offset, length) - 1;
        readTimes(records.products[product], reference, window.view, before, times);
      } else if (section === 5) [packing, packingLength] = [offset, length];
      else if (section === 6) {
        bitmapCode = window.unsigned(offset + 5, 1);
        if (bitmapCode === BITMAP.follows) [bitmap, bitmapLength] = [offset + 6, length - 6];
        if (bitmapCode === BITMAP.asBefore && !bitmap)
          throw new DamagedError('it refers to an earlier bitmap, but has none');
      } else if (section === 7) {
        if (grid < 0 || product < 0 || !packing) throw new DamagedError('a section is missing before its data');
        const record = records.add(message, 2, product, grid, times);
        const { columns } = records;
        columns.packing[record] = packing;
        columns.packingLength[record] = packingLength;
        columns.data[record] = offset + 5;
        columns.dataLength[record] = length - 5;
        if (bitmapCode === BITMAP.follows || bitmapCode === BITMAP.asBefore) {
          columns.bitmap[record] = bitmap;
          columns.bitmapLength[record] = bitmapLength;
        } else if (bitmapCode !== BITMAP.none) columns.predefinedBitmap[record] = bitmapCode;
        product = -1;
        packing = 0;
      }
    }
    if (records.count === first || product >= 0) throw new DamagedError('it ends before its data section');
    if (records.count - first > 1)
      for (let record = first; record < records.count; record++) records.columns.part[record] = record - first + 1;
  }

  private addProduct(section: Buffer, context: number): number {
    const { discipline, centre, isVerifying, local } = partsOf(context);
    const product = readProduct(discipline, centre, new Octets(section, 4));
    if (isVerifying && product.unknownTemplate === undefined) product.isDatedByValidTime = true;
    return this.records.products.push({ ...product, ...this.archivings[local] }) - 1;
  }
}
