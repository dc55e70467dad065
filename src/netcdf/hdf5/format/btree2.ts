import { DamagedError } from '../../../errors';
import { eachDespiteGaps } from '../../../remote/sparseSource';
import { bytesToHold, UNDEFINED, type Cursor } from './cursor';
import { SIGNED_BYTES, type Store } from './store';

/** What the records of a tree are. */
export const RECORD = { hugeObject: 1, linkName: 5, attributeName: 8, chunk: 10, filteredChunk: 11 };

export interface NodePointer {
  address: number;
  /** Zero for a leaf. */
  depth: number;
  count: number;
}

export interface Node {
  records: Cursor[];
  /** One before each record and one after the last; none in a leaf. */
  children: NodePointer[];
}

/** Each level at least doubles the number of records. */
const DEEPEST = 64;
/** A node's signature, version, type and checksum. */
const NODE_OVERHEAD = SIGNED_BYTES + 1;

/** A version 2 B-tree (III.A.2). */
export class Btree2 {
  readonly root: NodePointer;
  readonly recordBytes: number;
  private readonly total: number;
  /** The width of a child's number of records. */
  private readonly countBytes: number;
  /** For each depth, the width of the number of records in and below a node. */
  private readonly totalBytes = [0];

  constructor(
    private readonly store: Store,
    private readonly address: number,
    private readonly type: number,
  ) {
    const header = store.readSigned(address, 13 + store.addressBytes + store.lengthBytes, 'BTHD', 'B-tree');
    const storedType = header.uint8();
    const room = header.uint32() - NODE_OVERHEAD;
    const recordBytes = header.uint16();
    const depth = header.uint16();
    if (storedType !== type || recordBytes === 0 || room < recordBytes || depth > DEEPEST)
      throw header.fault('is of the wrong kind or shape');
    // When to split and to merge.
    header.skip(2);
    this.root = { address: header.address(), depth, count: header.uint16() };
    this.total = header.length();
    this.recordBytes = recordBytes;

    let mostRecords = Math.floor(room / recordBytes);
    this.countBytes = bytesToHold(mostRecords);
    for (let level = 1; level < depth; level++) {
      const pointerBytes = this.pointerBytes(level);
      const inNode = Math.floor((room - pointerBytes) / (recordBytes + pointerBytes));
      mostRecords = Math.min(2 ** 63, (inNode + 1) * mostRecords + inNode);
      this.totalBytes.push(bytesToHold(mostRecords));
    }
  }

  node({ address, depth, count }: NodePointer): Node {
    const node: Node = { records: [], children: [] };
    if (address === UNDEFINED && this.total === 0) return node;
    const length = 1 + count * this.recordBytes + (depth > 0 ? (count + 1) * this.pointerBytes(depth) : 0);
    const fields = this.store.readSigned(address, length, depth > 0 ? 'BTIN' : 'BTLF', 'B-tree node');
    if (fields.uint8() !== this.type) throw fields.fault('is of the wrong kind');
    for (let i = 0; i < count; i++) node.records.push(fields.take(this.recordBytes));
    while (fields.left > 0) {
      node.children.push({ address: fields.address(), depth: depth - 1, count: fields.uint(this.countBytes) });
      fields.skip(this.totalBytes[depth - 1]);
    }
    return node;
  }

  /** Every record, in no particular order. */
  records(): Cursor[] {
    const { records, children: pending } = this.node(this.root);
    const visited = new Set<number>();
    eachDespiteGaps(pending, (pointer) => {
      if (visited.has(pointer.address)) throw this.fault('is not a tree');
      visited.add(pointer.address);
      const node = this.node(pointer);
      for (const record of node.records) records.push(record);
      for (const child of node.children) pending.push(child);
    });
    if (records.length !== this.total) throw this.fault(`has ${records.length} records, not ${this.total}`);
    return records;
  }

  private fault(fault: string): DamagedError {
    return new DamagedError(`the B-tree at byte ${this.store.base + this.address} ${fault}`);
  }

  private pointerBytes(depth: number): number {
    return this.store.addressBytes + this.countBytes + this.totalBytes[depth - 1];
  }
}
