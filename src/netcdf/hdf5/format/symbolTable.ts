import { eachDespiteGaps } from '../../../remote/sparseSource';
import type { Link } from '../messages/links';
import type { Cursor } from './cursor';
import type { Store } from './store';

const GROUP_NODE = 0;
const CACHES_SOFT_LINK = 2;
/** An entry's cache type, reserved word and scratch pad. */
const ENTRY_TAIL_BYTES = 24;

/** The data segment of a local heap (III.D). */
function readLocalHeap(store: Store, address: number): Cursor {
  const header = store.read(address, 8 + 2 * store.lengthBytes + store.addressBytes, 'local heap');
  header.signature('HEAP').version(0);
  const length = header.part(8).length();
  return store.read(header.part(8 + 2 * store.lengthBytes).address(), length, 'local heap');
}

/** The addresses of the symbol table nodes under a version 1 B-tree (III.A.1). */
function leavesOf(store: Store, root: number): number[] {
  const { addressBytes, lengthBytes } = store;
  const leaves: number[] = [];
  const visited = new Set([root]);
  const nodes = [root];
  eachDespiteGaps(nodes, (address) => {
    const prefix = store.read(address, 8, 'B-tree of a group').signature('TREE');
    if (prefix.uint8() !== GROUP_NODE) throw prefix.fault('is of the wrong kind');
    const level = prefix.uint8();
    const length = prefix.uint16() * (lengthBytes + addressBytes);
    const entries = store.read(address + 8 + 2 * addressBytes, length, 'B-tree of a group');
    while (entries.left > 0) {
      entries.skip(lengthBytes);
      const child = entries.address();
      if (visited.has(child)) throw prefix.fault('is not a tree');
      visited.add(child);
      (level === 0 ? leaves : nodes).push(child);
    }
  });
  return leaves;
}

/** The links of a group from before HDF5 1.8, from its symbol table message (III.B and III.C). */
export function readSymbolTable(store: Store, message: Cursor): Link[] {
  const leaves = leavesOf(store, message.address());
  const names = readLocalHeap(store, message.address());
  const nameAt = (offset: number): string => {
    const name = names.part(offset).terminatedName();
    store.spend(name.length);
    return name;
  };
  const entryBytes = store.lengthBytes + store.addressBytes + ENTRY_TAIL_BYTES;
  const links: Link[] = [];
  eachDespiteGaps(leaves, (leaf) => {
    const prefix = store.read(leaf, 8, 'symbol table');
    prefix.signature('SNOD').version(1);
    const entries = store.read(leaf + 8, prefix.part(6).uint16() * entryBytes, 'symbol table');
    while (entries.left > 0) {
      const name = nameAt(entries.length());
      const address = entries.address();
      const tail = entries.take(ENTRY_TAIL_BYTES);
      const target = tail.uint32() === CACHES_SOFT_LINK ? nameAt(tail.part(8).uint32()) : address;
      links.push({ name, creationOrder: 0, target });
    }
  });
  return links;
}
