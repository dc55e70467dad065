import { DamagedError } from '../../../errors';
import { CHECKSUM_BYTES, UNDEFINED, type Cursor } from '../format/cursor';
import { SIGNED_BYTES, type Store } from '../format/store';
import { NodeCache } from './chunkIndex';
import { hasPage, type Page, type PagedArray } from './entries';

const WHAT = 'fixed array of chunks';

/** The index of a dataset with no unlimited axis (VII.C). */
export class FixedArray implements PagedArray {
  readonly entryBytes: number;
  private readonly pageEntries: number;
  private readonly count: number;
  private readonly dataBlock: number;
  private readonly blocks = new NodeCache<Cursor>(({ bytes }) => bytes.length);

  constructor(
    private readonly store: Store,
    private readonly address: number,
  ) {
    const header = store.readSigned(address, 3 + store.lengthBytes + store.addressBytes, 'FAHD', WHAT);
    // Whether chunks are filtered, which the size of an entry tells too.
    header.skip(1);
    this.entryBytes = header.uint8();
    this.pageEntries = 2 ** header.uint8();
    this.count = header.length();
    this.dataBlock = header.address();
  }

  pageOf(number: number): Page {
    const { store, count, pageEntries, entryBytes } = this;
    if (!(number < count)) throw new DamagedError('its index of chunks is too short');
    if (this.dataBlock === UNDEFINED) return { first: 0, count };
    if (count <= pageEntries) return { first: 0, count, entries: this.content(count * entryBytes) };

    // The data block holds only a bitmap, and the pages follow it.
    const bitmapBytes = Math.ceil(count / pageEntries / 8);
    const place = Math.floor(number / pageEntries);
    const first = place * pageEntries;
    const page: Page = { first, count: Math.min(pageEntries, count - first) };
    if (!hasPage(this.content(bitmapBytes), place)) return page;
    const pages = this.dataBlock + SIGNED_BYTES + 1 + store.addressBytes + bitmapBytes;
    const address = pages + place * (pageEntries * entryBytes + CHECKSUM_BYTES);
    const length = page.count * entryBytes + CHECKSUM_BYTES;
    page.entries = this.blocks.get(address, () => store.read(address, length, WHAT).verified().detached());
    return page;
  }

  private content(length: number): Cursor {
    return this.blocks.get(this.dataBlock, () => {
      const block = this.store.readSigned(this.dataBlock, 1 + this.store.addressBytes + length, 'FADB', WHAT);
      block.skip(1);
      if (block.address() !== this.address) throw block.fault('belongs somewhere else');
      return block.detached();
    });
  }
}
