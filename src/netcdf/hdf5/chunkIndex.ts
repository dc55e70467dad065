import { DamagedError } from '../../errors';
import { findSuperblock } from '../../io/sniff';
import type { ByteSource } from '../../io/source';

export interface StoredChunk {
  offset: number;
  length: number;
  /** A set bit for each filter that was not applied to this chunk. */
  skippedFilters: number;
}

interface TreeNode {
  level: number;
  count: number;
  entries: Buffer;
}

const MESSAGE = { layout: 0x08, continuation: 0x10 };
const LAYOUT = { contiguous: 1, chunked: 2 };
const MOST_HEADER_BLOCKS = 1000;
const MOST_KEPT_NODES = 64;

function address(bytes: Buffer, offset: number): number {
  return Number(bytes.readBigUInt64LE(offset));
}

/** Finds the data layout message in an object header of version 1 or 2 (HDF5 file format, section IV.A). */
function findLayout(read: (offset: number, length: number) => Buffer, header: number): Buffer | undefined {
  const start = read(header, 16);
  const isVersion2 = start.toString('latin1', 0, 4) === 'OHDR';
  const flags = start[5];
  const sizeOffset = header + 6 + (flags & 0x20 ? 16 : 0) + (flags & 0x10 ? 4 : 0);
  const sizeBytes = 1 << (flags & 3);
  const blocks = [
    isVersion2
      ? read(sizeOffset + sizeBytes, read(sizeOffset, sizeBytes).readUIntLE(0, Math.min(6, sizeBytes)))
      : read(header + 16, start.readUInt32LE(8)),
  ];
  const prefix = isVersion2 ? (flags & 0x04 ? 6 : 4) : 8;
  for (const block of blocks) {
    for (let offset = 0; offset + prefix <= block.length && blocks.length < MOST_HEADER_BLOCKS;) {
      const type = isVersion2 ? block[offset] : block.readUInt16LE(offset);
      const length = block.readUInt16LE(offset + (isVersion2 ? 1 : 2));
      const body = block.subarray(offset + prefix, (offset += prefix + length));
      if (type === MESSAGE.layout) return body;
      if (type !== MESSAGE.continuation || body.length < 16) continue;
      const more = read(address(body, 0), address(body, 8));
      // Version 2 wraps a continuation in a signature and a checksum.
      blocks.push(isVersion2 ? more.subarray(4, -4) : more);
    }
  }
  return undefined;
}

/** The layout message, and the offset that its addresses count from. Undefined for a file whose addresses are not 8 bytes. */
function readLayout(source: ByteSource, objectHeader: number): { base: number; layout: Buffer } | undefined {
  const base = findSuperblock(source) ?? 0;
  const superblock = source.read(base, 16);
  const sizesAt = superblock[8] < 2 ? 13 : 9;
  if (superblock[sizesAt] !== 8 || superblock[sizesAt + 1] !== 8) return undefined;
  const layout = findLayout((offset, length) => source.read(base + offset, length), objectHeader);
  return layout && layout.length >= 11 && layout[0] >= 3 ? { base, layout } : undefined;
}

/** Where the values of a dataset that is stored in one piece start; undefined if it is not, or was never written. */
export function contiguousStart(source: ByteSource, objectHeader: number): number | undefined {
  const found = readLayout(source, objectHeader);
  const start = found?.layout[1] === LAYOUT.contiguous ? found.base + address(found.layout, 2) : Infinity;
  return start < source.size ? start : undefined;
}

/**
 * Where a dataset's chunks are, from its version 1 B-tree: the index that netCDF-C writes. h5wasm does not tell, and
 * knowing lets Node's own zlib inflate them, several at once.
 */
export class ChunkIndex {
  private readonly nodes = new Map<number, TreeNode>();
  private readonly entryBytes: number;

  private constructor(
    private readonly source: ByteSource,
    private readonly base: number,
    private readonly root: number,
    rank: number,
  ) {
    // A size, a filter mask, an index for each axis and one for the element, and the child's address.
    this.entryBytes = 8 + 8 * (rank + 1) + 8;
  }

  /** Undefined for any other layout, which is then left to h5wasm. */
  static open(source: ByteSource, objectHeader: number, rank: number): ChunkIndex | undefined {
    const { base = 0, layout } = readLayout(source, objectHeader) ?? {};
    if (layout?.[0] !== 3 || layout[1] !== LAYOUT.chunked || layout[2] !== rank + 1) return undefined;
    const root = address(layout, 3);
    return root < source.size ? new ChunkIndex(source, base, root, rank) : undefined;
  }

  /** Undefined for a chunk that was never written. */
  find(origin: readonly number[]): StoredChunk | undefined {
    for (let node = this.node(this.root); ;) {
      const { entries, level } = node;
      const compare = (entry: number): number => {
        let difference = 0;
        for (let axis = 0; axis < origin.length && difference === 0; axis++)
          difference = address(entries, entry * this.entryBytes + 8 + 8 * axis) - origin[axis];
        return difference;
      };
      let [low, high] = [-1, node.count];
      while (high - low > 1) {
        const middle = (low + high) >> 1;
        if (compare(middle) <= 0) low = middle;
        else high = middle;
      }
      if (low < 0 || (level === 0 && compare(low) !== 0)) return undefined;
      const at = low * this.entryBytes;
      const child = address(entries, at + this.entryBytes - 8);
      if (level === 0)
        return {
          offset: this.base + child,
          length: entries.readUInt32LE(at),
          skippedFilters: entries.readUInt32LE(at + 4),
        };
      node = this.node(child);
      if (node.level !== level - 1) throw new DamagedError('its index of chunks is not a tree');
    }
  }

  private node(offset: number): TreeNode {
    const known = this.nodes.get(offset);
    if (known) return known;
    const start = this.source.read(this.base + offset, 8);
    if (start.toString('latin1', 0, 5) !== 'TREE\x01')
      throw new DamagedError(`its index of chunks is broken at byte ${this.base + offset}`);
    const count = start.readUInt16LE(6);
    const node = {
      level: start[5],
      count,
      entries: this.source.read(this.base + offset + 24, count * this.entryBytes),
    };
    if (this.nodes.size >= MOST_KEPT_NODES) this.nodes.clear();
    this.nodes.set(offset, node);
    return node;
  }
}
