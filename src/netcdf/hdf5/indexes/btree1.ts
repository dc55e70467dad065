import { DamagedError } from '../../../errors';
import type { Store } from '../format/store';
import { NodeCache, type ChunkIndex, type StoredChunk, type Tiling } from './chunkIndex';
import { SortedChunks } from './sortedChunks';

interface Node {
  /** Zero for a leaf. */
  level: number;
  entries: SortedChunks;
  /** The key after its last child, where that is the origin of a chunk in the next node. */
  next?: number[];
}

const CHUNK_NODE = 1;
/** What a node has room for, unless its writer chose otherwise. */
const USUAL_ENTRIES = 64;
const WHAT = 'index of chunks';

function comesBefore(origin: readonly number[], other: readonly number[]): boolean {
  const axis = origin.findIndex((start, place) => start !== other[place]);
  return axis >= 0 && origin[axis] < other[axis];
}

/** The version 1 B-tree (III.A.1), which netCDF-C writes. It has no checksums, so its keys are checked against each other. */
export class Btree1Index implements ChunkIndex {
  private readonly nodes = new NodeCache<Node>(({ entries }) => entries.bytes);
  private readonly chunk: StoredChunk = { address: 0, length: 0, skippedFilters: 0 };
  private root?: Node;
  private leaf?: SortedChunks;

  constructor(
    private readonly store: Store,
    private readonly address: number,
    private readonly tiling: Tiling,
  ) {}

  find(origin: readonly number[]): StoredChunk | undefined {
    if (this.leaf?.find(origin, this.chunk)) return this.chunk;
    const root = (this.root ??= this.readNode(this.address));
    let node = root;
    while (node.level > 0) node = this.child(node, Math.max(0, node.entries.floor(origin)));
    this.leaf = node.entries;
    if (this.leaf.find(origin, this.chunk)) return this.chunk;
    this.checkIsAbsent(root, origin);
    return undefined;
  }

  /** A damaged key sends a search to the node beside the right one, and the chunk would pass for unwritten. */
  private checkIsAbsent(root: Node, origin: readonly number[]): void {
    for (let node = root; ;) {
      // Such a search belongs to the next node, unless this one's count has lost some entries.
      if (node.next && !comesBefore(origin, node.next)) throw new DamagedError('its index of chunks has lost entries');
      if (node.level === 0) return;
      const row = Math.max(0, node.entries.floor(origin));
      let before = row > 0 ? this.child(node, row - 1) : undefined;
      while (before && before.level > 0) before = this.child(before, before.entries.count - 1);
      const after = row + 1 < node.entries.count ? this.child(node, row + 1) : undefined;
      if (
        (before && before.entries.compare(before.entries.count - 1, origin) >= 0) ||
        (after && after.entries.compare(0, origin) <= 0)
      )
        throw new DamagedError('its index of chunks is out of order');
      node = this.child(node, row);
    }
  }

  private child(parent: Node, row: number): Node {
    const address = parent.entries.addressAt(row);
    const node = this.nodes.get(address, () => this.readNode(address));
    if (node.level !== parent.level - 1 || node.entries.count === 0)
      throw new DamagedError('its index of chunks is not a tree');
    return node;
  }

  private readNode(address: number): Node {
    const { store } = this;
    const { box, isFiltered } = this.tiling;
    // A size, a filter mask, an index for each axis and one within the value.
    const keyBytes = 8 + 8 * (box.length + 1);
    const entryBytes = keyBytes + store.addressBytes;
    store.expect(address, 8 + 2 * store.addressBytes + USUAL_ENTRIES * entryBytes + keyBytes);
    const prefix = store.read(address, 8, WHAT).signature('TREE');
    if (prefix.uint8() !== CHUNK_NODE) throw prefix.fault('is of the wrong kind');
    const level = prefix.uint8();
    const count = prefix.uint16();
    if (level > 0 && count === 0) throw prefix.fault('is empty');
    const fields = store.read(address + 8 + 2 * store.addressBytes, count * entryBytes + keyBytes, WHAT);
    const entries = new SortedChunks(box.length);
    const origin = box.map(() => 0);
    while (entries.count < count) {
      const length = fields.uint32();
      const skippedFilters = fields.uint32();
      let isCorner = true;
      for (let axis = 0; axis < box.length; axis++) {
        origin[axis] = fields.uint(8);
        isCorner &&= origin[axis] % box[axis] === 0;
      }
      fields.skip(8);
      const isInOrder = entries.add(origin, fields.address(), length, isFiltered ? skippedFilters : 0);
      if (!isInOrder || (level === 0 && !isCorner)) throw prefix.fault('is out of order');
    }
    // The tree's last key has no size.
    const isChunk = fields.uint32() > 0 && count > 0;
    fields.skip(4);
    return { level, entries, next: isChunk ? box.map(() => fields.uint(8)) : undefined };
  }
}
