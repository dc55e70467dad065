import type { Samples } from '../../dataset/samples';
import { InputError } from '../../errors';
import { ByteWindow } from '../../io/window';
import { ibmFloat, withSign } from '../octets';
import { isSimple } from '../packings';
import type { Records } from '../scan/records';
import { Bitmap } from './bitmap';
import { Scaling } from './scaling';

/** A field that takes less of its file than this is read whole. */
const SMALL_BYTES = 32_768;
/** Reading past a gap as long as this is quicker than another read. */
const GAP_BYTES = 8192;
const STRETCH_BYTES = 2 ** 18;
/** The widest value that one load of 32 bits always holds. */
const WIDEST = 25;
/** The octets of the header of simple packing, in each edition. */
const HEADER_OCTETS = [0, 11, 20];

/**
 * Decodes small fields of simple packing where they lie in a stretch of their file. A series at a few cells is hundreds
 * of thousands of these, so nothing is made for each. Whatever is unusual or wrong is left to `decodeField`.
 */
export class SmallFields {
  private readonly window: ByteWindow;
  private readonly scaling = new Scaling();
  private indices?: Int32Array;

  /** `wanted` are the records that will be asked for, ascending. */
  constructor(
    private readonly records: Records,
    private readonly wanted: Int32Array,
    private readonly cells: Int32Array,
  ) {
    this.window = new ByteWindow(records.sources[0]);
  }

  /** Puts the values of `wanted[index]` at a place in the samples, if it can. */
  decode(index: number, samples: Samples, place: number): boolean {
    const record = this.wanted[index];
    const { columns } = this.records;
    const start = this.startOf(record);
    const length = this.endOf(record) - start;
    const edition = columns.edition[record] === 1 ? 1 : 2;
    if (
      length > SMALL_BYTES ||
      columns.predefinedBitmap[record] !== 0 ||
      columns.packingLength[record] < HEADER_OCTETS[edition]
    )
      return false;
    try {
      this.window.moveTo(this.records.sourceOf(record));
      if (!this.window.holds(start, length)) this.load(index);
      return this.unpack(record, edition, samples, place);
    } catch (error) {
      if (error instanceof InputError) return false;
      throw error;
    }
  }

  private startOf(record: number): number {
    const { packing, bitmap } = this.records.columns;
    return bitmap[record] > 0 ? Math.min(packing[record], bitmap[record]) : packing[record];
  }

  private endOf(record: number): number {
    const { data, dataLength } = this.records.columns;
    return data[record] + dataLength[record];
  }

  /** Reads the field, and the wanted ones that follow it closely. */
  private load(index: number): void {
    const { wanted } = this;
    const { source } = this.records.columns;
    const start = this.startOf(wanted[index]);
    let end = this.endOf(wanted[index]);
    for (let next = index + 1; next < wanted.length && source[wanted[next]] === source[wanted[index]]; next++) {
      if (this.startOf(wanted[next]) - end > GAP_BYTES || this.endOf(wanted[next]) - start > STRETCH_BYTES) break;
      end = this.endOf(wanted[next]);
    }
    this.window.hold(start, end - start);
  }

  private unpack(record: number, edition: 1 | 2, { values, isSingle }: Samples, place: number): boolean {
    const { columns } = this.records;
    const { view, start } = this.window;
    const { cellCount } = this.records.gridOf(record);
    // One before the header, so that its octets have the numbers of the Manual on Codes.
    const header = columns.packing[record] - start - 1;
    if (!isSimple(edition, edition === 1 ? view.getUint8(header + 4) : view.getUint16(header + 10))) return false;
    const width = view.getUint8(header + HEADER_OCTETS[edition]);
    const bitmap =
      columns.bitmap[record] > 0
        ? new Bitmap(view, columns.bitmap[record] - start, columns.bitmapLength[record], cellCount)
        : undefined;
    const count = bitmap ? bitmap.count(0, cellCount) : cellCount;
    const skipped = edition === 1 ? HEADER_OCTETS[edition] : 0;
    if (width > WIDEST || skipped + (count * width) / 8 > columns.dataLength[record]) return false;
    if (edition === 2 && view.getUint32(header + 6) !== count) return false;
    this.scaling.set(
      edition === 1 ? ibmFloat(view.getUint32(header + 7)) : view.getFloat32(header + 12),
      withSign(view.getUint16(header + (edition === 1 ? 5 : 16)), 2),
      edition === 1 ? columns.decimalScale[record] : withSign(view.getUint16(header + 18), 2),
      width === 0,
    );
    if (this.scaling.isAmbiguous) return false;

    const indices = bitmap ? (this.indices = bitmap.indicesOf(this.cells, this.indices)) : this.cells;
    const data = columns.data[record] - start + skipped;
    const first = place * indices.length;
    for (let i = 0; i < indices.length; i++) {
      const bit = indices[i] * width;
      if (indices[i] < 0) values[first + i] = NaN;
      else values[first + i] = width === 0 ? 0 : (view.getInt32(data + (bit >>> 3)) << (bit & 7)) >>> (32 - width);
    }
    isSingle[place] = Number(this.scaling.apply(values, first, first + indices.length));
    return true;
  }
}
