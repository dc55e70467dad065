import { ByteCache } from '../../../io/byteCache';

export interface StoredChunk {
  address: number;
  length: number;
  /** A set bit for each filter that was not applied to this chunk. */
  skippedFilters: number;
}

export interface ChunkIndex {
  /** The chunk that starts at these indices; undefined if it was never written. The next call may reuse the result. */
  find(origin: readonly number[]): StoredChunk | undefined;
}

/** How a dataset is cut into chunks. */
export interface Tiling {
  readonly box: readonly number[];
  /** How long each axis may grow. */
  readonly limits: readonly number[];
  /** The size of a chunk before any filter. */
  readonly chunkBytes: number;
  readonly isFiltered: boolean;
}

/** One cap for all files, so that an index itself keeps only the node that it used last. */
const nodes = new ByteCache<object>(2 ** 22);
const NODE_OVERHEAD_BYTES = 256;
let owners = 0;

/** The decoded nodes of one index, by their addresses. */
export class NodeCache<Node extends object> {
  private readonly owner = owners++;

  constructor(private readonly bytesOf: (node: Node) => number) {}

  get(address: number, read: () => Node): Node {
    const key = `${this.owner}@${address}`;
    let node = nodes.get(key) as Node | undefined;
    if (!node) nodes.set(key, (node = read()), NODE_OVERHEAD_BYTES + this.bytesOf(node));
    return node;
  }
}
