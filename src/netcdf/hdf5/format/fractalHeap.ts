import { UnsupportedError } from '../../../errors';
import { Btree2, RECORD } from './btree2';
import { hasChecksum } from './checksum';
import { bytesToHold, CHECKSUM_BYTES, floorLog2, type Cursor } from './cursor';
import type { Store } from './store';

const ID_TYPE = { managed: 0, huge: 1, tiny: 2 };
const HAS_BLOCK_CHECKSUMS = 0x02;
/** A longer ID gives a tiny object's length a second byte. */
const LONGEST_SHORT_ID = 18;
const WHAT = 'fractal heap';

function isPowerOf2(count: number): boolean {
  return count >= 1 && 2 ** floorLog2(count) === count;
}

/** Where a group keeps many links, and an object many attributes (III.G). */
export class FractalHeap {
  /** Its blocks are compressed, and its objects cannot be read here. */
  readonly isFiltered: boolean;
  private readonly hasBlockChecksums: boolean;
  private readonly hugeTree: number;
  /** The doubling table: rows of `width` blocks, of which the first two have the starting size. */
  private readonly width: number;
  private readonly startingBytes: number;
  private readonly largestDirectBytes: number;
  private readonly root: number;
  /** Zero where the root is a direct block. */
  private readonly rootRows: number;
  /** The widths of the two fields of a managed object's ID. */
  private readonly offsetBytes: number;
  private readonly sizeBytes: number;
  /** By their offsets in the heap. */
  private readonly directBlocks = new Map<number, Cursor>();
  private indirectBlocks?: Map<number, Cursor>;
  private hugeObjects?: Map<number, Cursor>;

  constructor(
    private readonly store: Store,
    private readonly address: number,
  ) {
    const { addressBytes, lengthBytes } = store;
    const filterBytes = store.read(address + 7, 2, WHAT).uint16();
    this.isFiltered = filterBytes > 0;
    const length = 17 + 12 * lengthBytes + 3 * addressBytes + (this.isFiltered ? lengthBytes + 4 + filterBytes : 0);
    const header = store.readSigned(address, length, 'FRHP', WHAT);
    // The lengths of an ID and of the filters.
    header.skip(4);
    this.hasBlockChecksums = (header.uint8() & HAS_BLOCK_CHECKSUMS) !== 0;
    const largestManaged = header.uint32();
    // The next huge object's ID.
    header.skip(lengthBytes);
    this.hugeTree = header.address();
    // Free space and statistics.
    header.skip(9 * lengthBytes + addressBytes);
    this.width = header.uint16();
    this.startingBytes = header.length();
    this.largestDirectBytes = header.length();
    const heapBits = header.uint16();
    // The rows that a root starts with.
    header.skip(2);
    this.root = header.address();
    this.rootRows = header.uint16();
    const isTable = isPowerOf2(this.width) && isPowerOf2(this.startingBytes) && isPowerOf2(this.largestDirectBytes);
    if (!isTable || this.largestDirectBytes < this.startingBytes || heapBits > 64 || this.rootRows > heapBits)
      throw header.fault('has an impossible table of blocks');
    this.offsetBytes = Math.ceil(heapBits / 8);
    this.sizeBytes = Math.min(Math.ceil(floorLog2(this.largestDirectBytes) / 8), bytesToHold(largestManaged));
  }

  /** `id` spans exactly one heap ID. */
  object(id: Cursor): Cursor {
    if (this.isFiltered) throw new UnsupportedError('a compressed heap of attributes');
    const isShort = id.left <= LONGEST_SHORT_ID;
    const first = id.uint8();
    switch (first >> 4) {
      case ID_TYPE.managed:
        return this.managed(id);
      case ID_TYPE.huge:
        return this.huge(id);
      case ID_TYPE.tiny:
        return id.take(1 + (isShort ? first & 0x0f : ((first & 0x0f) << 8) | id.uint8()));
      default:
        throw id.fault('holds an unknown kind of heap ID');
    }
  }

  private managed(id: Cursor): Cursor {
    const offset = id.uint(this.offsetBytes);
    const length = id.uint(this.sizeBytes);
    this.store.spend(length);
    const firstRowBytes = this.width * this.startingBytes;
    let address = this.root;
    let blockOffset = 0;
    let blockBytes = this.startingBytes;
    // A child has fewer rows than its parent, so this ends.
    for (let rows = this.rootRows; rows > 0;) {
      const within = offset - blockOffset;
      const row = within < firstRowBytes ? 0 : floorLog2(Math.floor(within / firstRowBytes)) + 1;
      if (row >= rows) throw id.fault('points outside its heap');
      const rowOffset = row === 0 ? 0 : firstRowBytes * 2 ** (row - 1);
      blockBytes = this.startingBytes * 2 ** Math.max(0, row - 1);
      const column = Math.floor((within - rowOffset) / blockBytes);
      const children = this.indirectBlock(address, blockOffset, rows);
      address = children.part((row * this.width + column) * this.store.addressBytes).address();
      blockOffset += rowOffset + column * blockBytes;
      rows = blockBytes <= this.largestDirectBytes ? 0 : row - floorLog2(this.width);
    }
    return this.directBlock(address, blockOffset, blockBytes).part(offset - blockOffset, length, 'heap object');
  }

  private checkPlace(block: Cursor, offset: number): void {
    if (block.address() !== this.address || block.uint(this.offsetBytes) !== offset)
      throw block.fault('belongs somewhere else');
  }

  /** The addresses of its children. */
  private indirectBlock(address: number, offset: number, rows: number): Cursor {
    const known = (this.indirectBlocks ??= new Map<number, Cursor>()).get(address);
    if (known) return known;
    const length = this.offsetBytes + (1 + rows * this.width) * this.store.addressBytes;
    const block = this.store.readSigned(address, length, 'FHIB', 'indirect block of a heap');
    this.checkPlace(block, offset);
    const children = block.take(block.left);
    this.indirectBlocks.set(address, children);
    return children;
  }

  private directBlock(address: number, offset: number, length: number): Cursor {
    const known = this.directBlocks.get(offset);
    if (known) return known;
    const block = this.store.read(address, length, 'direct block of a heap');
    block.signature('FHDB').version(0);
    this.checkPlace(block, offset);
    if (this.hasBlockChecksums && !hasChecksum(block.bytes, block.start, block.end, block.skip(CHECKSUM_BYTES)))
      throw block.fault('fails its checksum');
    this.directBlocks.set(offset, block);
    return block;
  }

  /** An ID holds the object's address and length if it has room for them, and otherwise a key to a tree of those. */
  private huge(id: Cursor): Cursor {
    const { store } = this;
    const placeBytes = store.addressBytes + store.lengthBytes;
    let place: Cursor | undefined = id;
    if (id.left < placeBytes) {
      this.hugeObjects ??= new Map(
        new Btree2(store, this.hugeTree, RECORD.hugeObject)
          .records()
          .map((record) => [record.part(placeBytes).length(), record]),
      );
      place = this.hugeObjects.get(id.uint(Math.min(id.left, 8)))?.part(0);
    }
    if (!place) throw id.fault('names an object that its heap lacks');
    return store.read(place.address(), place.length(), 'heap object');
  }
}
