import { DamagedError } from '../../../errors';
import { Btree2, RECORD, type NodePointer } from '../format/btree2';
import type { Store } from '../format/store';
import { NodeCache, type ChunkIndex, type StoredChunk, type Tiling } from './chunkIndex';
import { readEntry } from './entries';
import { SortedChunks } from './sortedChunks';

interface Node {
  depth: number;
  entries: SortedChunks;
  children: NodePointer[];
}

/** The index of a dataset with several unlimited axes (VII.E). */
export class Btree2Index implements ChunkIndex {
  private readonly nodes = new NodeCache<Node>(({ entries, children }) => entries.bytes + 48 * children.length);
  private readonly chunk: StoredChunk = { address: 0, length: 0, skippedFilters: 0 };
  private readonly tree: Btree2;
  private last?: SortedChunks;

  constructor(
    private readonly store: Store,
    address: number,
    private readonly tiling: Tiling,
  ) {
    this.tree = new Btree2(store, address, tiling.isFiltered ? RECORD.filteredChunk : RECORD.chunk);
  }

  find(origin: readonly number[]): StoredChunk | undefined {
    if (this.last?.find(origin, this.chunk)) return this.chunk;
    for (let pointer = this.tree.root; ;) {
      const { depth, entries, children } = this.nodes.get(pointer.address, () => this.readNode(pointer));
      if (depth !== pointer.depth) throw new DamagedError('its index of chunks is not a tree');
      this.last = entries;
      if (entries.find(origin, this.chunk)) return this.chunk;
      if (children.length === 0) return undefined;
      pointer = children[entries.floor(origin) + 1];
    }
  }

  private readNode(pointer: NodePointer): Node {
    const { store, tiling, chunk } = this;
    const { records, children } = this.tree.node(pointer);
    const entries = new SortedChunks(tiling.box.length);
    for (const record of records) {
      readEntry(store, tiling, record, record.left - 8 * tiling.box.length, chunk);
      // A record counts in chunks, not in values.
      const origin = tiling.box.map((length) => record.uint(8) * length);
      if (!entries.add(origin, chunk.address, chunk.length, chunk.skippedFilters))
        throw record.fault('is out of order');
    }
    return { depth: pointer.depth, entries, children };
  }
}
