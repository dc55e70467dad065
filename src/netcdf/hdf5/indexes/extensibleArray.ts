import { DamagedError } from '../../../errors';
import { CHECKSUM_BYTES, floorLog2, UNDEFINED, type Cursor } from '../format/cursor';
import { SIGNED_BYTES, type Store } from '../format/store';
import { NodeCache } from './chunkIndex';
import { hasPage, type Page, type PagedArray } from './entries';

const WHAT = 'extensible array of chunks';

/** Each tier holds twice the entries of the one before: its data blocks double in size and in number by turns. */
function blocksInTier(tier: number): number {
  return 2 ** (tier >> 1);
}

/**
 * The index of a dataset with one unlimited axis (VII.D). Its index block holds the first entries, the addresses of the
 * first tiers' data blocks, and the address of a secondary block for each later tier.
 */
export class ExtensibleArray implements PagedArray {
  readonly entryBytes: number;
  private readonly firstEntries: number;
  private readonly smallestBlock: number;
  private readonly pageEntries: number;
  private readonly tiers: number;
  private readonly directTiers: number;
  private readonly directBlocks: number;
  /** The width of the field in which a block tells its place in the array. */
  private readonly offsetBytes: number;
  private readonly indexBlock: number;
  private readonly blocks = new NodeCache<Cursor>(({ bytes }) => bytes.length);

  constructor(
    private readonly store: Store,
    private readonly address: number,
  ) {
    const header = store.readSigned(address, 7 + 6 * store.lengthBytes + store.addressBytes, 'EAHD', WHAT);
    // Whether chunks are filtered, which the size of an entry tells too.
    header.skip(1);
    this.entryBytes = header.uint8();
    const countBits = header.uint8();
    this.firstEntries = header.uint8();
    this.smallestBlock = header.uint8();
    const fewestPointers = header.uint8();
    this.pageEntries = 2 ** header.uint8();
    // Statistics.
    header.skip(6 * store.lengthBytes);
    this.indexBlock = header.address();
    this.tiers = 1 + countBits - floorLog2(this.smallestBlock);
    this.directTiers = 2 * floorLog2(fewestPointers);
    this.directBlocks = 2 * (fewestPointers - 1);
    this.offsetBytes = Math.ceil(countBits / 8);
    if (this.smallestBlock === 0 || fewestPointers === 0 || countBits > 64 || this.tiers < this.directTiers)
      throw header.fault('has an impossible shape');
  }

  pageOf(number: number): Page {
    const { firstEntries, smallestBlock, entryBytes, directTiers, directBlocks } = this;
    const { addressBytes } = this.store;
    if (this.indexBlock === UNDEFINED) return { first: 0, count: Infinity };
    const addressesAt = firstEntries * entryBytes;
    const addressCount = directBlocks + this.tiers - directTiers;
    const index = this.content(this.indexBlock, 'EAIB', 0, addressesAt + addressCount * addressBytes);
    if (number < firstEntries) return { first: 0, count: firstEntries, entries: index.part(0, addressesAt) };

    if (!Number.isSafeInteger(number)) throw new DamagedError('its index of chunks is too short');
    const tier = floorLog2(Math.floor((number - firstEntries) / smallestBlock) + 1);
    const tierFirst = firstEntries + smallestBlock * (2 ** tier - 1);
    const count = smallestBlock * 2 ** ((tier + 1) >> 1);
    const place = Math.floor((number - tierFirst) / count);
    const block: Page = { first: tierFirst + place * count, count };
    if (tier >= directTiers) {
      const secondary = index.part(addressesAt + (directBlocks + tier - directTiers) * addressBytes).address();
      return secondary === UNDEFINED ? block : this.pageInTier(secondary, tier, place, block, number);
    }
    let before = 0;
    for (let earlier = 0; earlier < tier; earlier++) before += blocksInTier(earlier);
    return this.wholeBlock(index.part(addressesAt + (before + place) * addressBytes).address(), block);
  }

  private pageInTier(secondaryAddress: number, tier: number, place: number, block: Page, number: number): Page {
    const { store, pageEntries, offsetBytes } = this;
    const pagesInBlock = block.count > pageEntries ? block.count / pageEntries : 0;
    const bitmapBytes = blocksInTier(tier) * Math.ceil(pagesInBlock / 8);
    const length = bitmapBytes + blocksInTier(tier) * store.addressBytes;
    const secondary = this.content(secondaryAddress, 'EASB', offsetBytes, length);
    const blockAddress = secondary.part(bitmapBytes + place * store.addressBytes).address();
    if (pagesInBlock === 0 || blockAddress === UNDEFINED) return this.wholeBlock(blockAddress, block);

    const pagePlace = Math.floor((number - block.first) / pageEntries);
    const page: Page = { first: block.first + pagePlace * pageEntries, count: pageEntries };
    if (!hasPage(secondary, place * pagesInBlock + pagePlace)) return page;
    const pageBytes = pageEntries * this.entryBytes + CHECKSUM_BYTES;
    const address = blockAddress + SIGNED_BYTES + 1 + store.addressBytes + offsetBytes + pagePlace * pageBytes;
    page.entries = this.blocks.get(address, () => store.read(address, pageBytes, WHAT).verified().detached());
    return page;
  }

  private wholeBlock(address: number, block: Page): Page {
    if (address === UNDEFINED) return block;
    return { ...block, entries: this.content(address, 'EADB', this.offsetBytes, block.count * this.entryBytes) };
  }

  private content(address: number, signature: string, offsetBytes: number, length: number): Cursor {
    return this.blocks.get(address, () => {
      const block = this.store.readSigned(address, 1 + this.store.addressBytes + offsetBytes + length, signature, WHAT);
      block.skip(1);
      if (block.address() !== this.address) throw block.fault('belongs somewhere else');
      block.skip(offsetBytes);
      return block.detached();
    });
  }
}
