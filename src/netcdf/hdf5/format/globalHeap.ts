import { memo } from '../../../collections';
import { alignedTo8, type Cursor } from './cursor';
import type { Store } from './store';

const FREE_SPACE = 0;
const WHAT = 'global heap';

/** Where values of variable length are kept (III.E). It holds on to the collections that it has read. */
export class GlobalHeap {
  private readonly collections = new Map<number, Map<number, Cursor>>();

  constructor(private readonly store: Store) {}

  /** Reads a global heap ID, and gives the object that it names. */
  object(id: Cursor): Cursor {
    const address = id.address();
    const object = memo(this.collections, address, () => this.readCollection(address)).get(id.uint32());
    if (!object) throw id.fault('names an object that the global heap lacks');
    this.store.spend(object.left);
    return object.part(0);
  }

  /** Reads one value of variable length: a count of items, and the ID of the object that holds them. */
  items(value: Cursor, itemBytes: number): Cursor {
    const count = value.uint32();
    const id = value.take(this.store.addressBytes + 4);
    if (count === 0) return id.take(0);
    const items = this.object(id);
    if (items.left !== count * itemBytes) throw items.fault('holds an object of the wrong length');
    return items;
  }

  private readCollection(address: number): Map<number, Cursor> {
    const { store } = this;
    // The collection and each object start with eight bytes and a length.
    const prefixBytes = alignedTo8(8 + store.lengthBytes);
    const prefix = store.read(address, prefixBytes, WHAT);
    prefix.signature('GCOL').version(1);
    const collection = store.read(address, prefix.part(8).length(), WHAT);
    collection.skip(prefixBytes);
    const objects = new Map<number, Cursor>();
    while (collection.left >= prefixBytes) {
      const fields = collection.take(prefixBytes);
      const index = fields.uint16();
      const length = fields.part(8).length();
      if (objects.has(index)) throw collection.fault('holds two objects of one number');
      // The length of the free space counts its own prefix.
      if (index === FREE_SPACE) collection.skip(length - prefixBytes);
      else objects.set(index, collection.take(alignedTo8(length)).take(length));
    }
    return objects;
  }
}
