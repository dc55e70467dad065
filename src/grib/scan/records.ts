import { memo } from '../../collections';
import type { ByteSource } from '../../io/source';
import type { ByteWindow } from '../../io/window';
import type { GridDefinition } from '../grids/definition';
import { editionOf, type Product } from '../product';
import type { RemoteField } from '../remote/file';
import type { ListedFile } from '../remote/gribs';
import type { Times } from '../times';
import type { Range, Storage } from '../values/storage';

const MOST_EXPECTED = 2 ** 20;

/** Room for so many records. Memory that is never written costs nothing. */
function emptyColumns(capacity: number) {
  return {
    /** The message: its file's index, its number there, and where it starts. `part` counts the fields of one that has several. */
    source: new Int32Array(capacity),
    edition: new Uint8Array(capacity),
    number: new Int32Array(capacity),
    part: new Int32Array(capacity),
    offset: new Float64Array(capacity),
    /** Indices into `products` and `grids`, and the `Times`. */
    product: new Int32Array(capacity),
    grid: new Int32Array(capacity),
    run: new Float64Array(capacity),
    valid: new Float64Array(capacity),
    window: new Float64Array(capacity),
    /** As in `Storage`. A bitmap's offset is 0 where there is none. */
    packing: new Float64Array(capacity),
    packingLength: new Uint32Array(capacity),
    bitmap: new Float64Array(capacity),
    bitmapLength: new Uint32Array(capacity),
    predefinedBitmap: new Uint16Array(capacity),
    data: new Float64Array(capacity),
    dataLength: new Uint32Array(capacity),
    decimalScale: new Int16Array(capacity),
  };
}

/** The message being read. A scan moves one of these along its file. */
export interface Message extends Range {
  readonly window: ByteWindow;
  /** The index of its file. */
  source: number;
  number: number;
}

/** The fields of some GRIB files, in the files' order, as columns. A record is an index into them. */
export class Records {
  count = 0;
  columns = emptyColumns(64);
  readonly products: Product[] = [];
  readonly grids: GridDefinition[] = [];
  /** By the index of their source, each with its first record. */
  readonly listed = new Map<number, { file: ListedFile; first: number }>();
  private readonly indices = new Map<Product | GridDefinition, number>();

  constructor(readonly sources: readonly ByteSource[]) {}

  /** Adds a field of the message. The caller fills in where its values are. */
  add(
    { source, number, offset, length }: Omit<Message, 'window'>,
    edition: 1 | 2,
    product: number,
    grid: number,
    times: Times,
  ): number {
    if (this.count === this.columns.offset.length) this.grow(Math.max(0, this.sources[source].size - offset) / length);
    const { columns } = this;
    const record = this.count++;
    columns.source[record] = source;
    columns.edition[record] = edition;
    columns.number[record] = number;
    columns.offset[record] = offset;
    columns.product[record] = product;
    columns.grid[record] = grid;
    columns.run[record] = times.run;
    columns.valid[record] = times.valid;
    columns.window[record] = times.window;
    return record;
  }

  addListed(source: number, file: ListedFile): void {
    const { products, grids, indices } = this;
    this.listed.set(source, { file, first: this.count });
    for (const { entry, assumed } of file.fields) {
      const { product, grid } = assumed;
      const record = this.add(
        { source, number: entry.number, offset: entry.offset, length: entry.length },
        editionOf(product),
        memo(indices, product, () => products.push(product) - 1),
        memo(indices, grid, () => grids.push(grid) - 1),
        assumed,
      );
      this.columns.part[record] = entry.part;
    }
  }

  /** Undefined for the record of a local file. */
  remoteOf(record: number): { file: ListedFile; field: RemoteField } | undefined {
    const own = this.listed.get(this.columns.source[record]);
    return own && { file: own.file, field: own.file.fields[record - own.first] };
  }

  /** Forgets the records from this one on, as when their message turns out to be broken. */
  dropFrom(record: number): void {
    for (const column of Object.values(this.columns)) column.fill(0, record, this.count);
    this.count = record;
  }

  /** Room for the rest of a file full of such messages saves copying. */
  private grow(expected: number): void {
    const old = Object.values(this.columns);
    this.columns = emptyColumns(this.count + Math.max(this.count, Math.min(Math.ceil(1.5 * expected), MOST_EXPECTED)));
    Object.values(this.columns).forEach((column, index) => column.set(old[index]));
  }

  productOf(record: number): Product {
    return this.products[this.columns.product[record]];
  }

  gridOf(record: number): GridDefinition {
    return this.grids[this.columns.grid[record]];
  }

  sourceOf(record: number): ByteSource {
    return this.sources[this.columns.source[record]];
  }

  placeOf(record: number): string {
    return placeOf(this.sourceOf(record), this.columns.number[record], this.columns.offset[record]);
  }

  storageOf(record: number): Storage {
    const { columns } = this;
    const { name, path, size, stamp } = this.sourceOf(record);
    const { cellCount, lines } = this.gridOf(record);
    const edition = columns.edition[record] === 1 ? 1 : 2;
    const range = (part: 'packing' | 'bitmap' | 'data'): Range => ({
      offset: columns[part][record],
      length: columns[`${part}Length`][record],
    });
    return {
      source: { name, path, size, stamp },
      place: this.placeOf(record),
      edition,
      cellCount,
      packing: range('packing'),
      bitmap: columns.bitmap[record] > 0 ? range('bitmap') : undefined,
      predefinedBitmap: columns.predefinedBitmap[record] || undefined,
      data: range('data'),
      decimalScale: edition === 1 ? columns.decimalScale[record] : undefined,
      lines,
    };
  }
}

/** A message, for an error. */
export function placeOf({ name }: ByteSource, number: number, offset: number): string {
  return `${name}, message ${number} at byte ${offset},`;
}
