import { DamagedError } from '../../../errors';
import { eachDespiteGaps } from '../../../remote/sparseSource';
import { Btree2, RECORD } from '../format/btree2';
import { UNDEFINED, type Cursor } from '../format/cursor';
import { FractalHeap } from '../format/fractalHeap';
import { MESSAGE, type ObjectHeader } from '../format/objectHeader';
import { readSymbolTable } from '../format/symbolTable';
import { sortAsListed } from './order';

export interface Link {
  name: string;
  creationOrder: number;
  /** The address of a hard link, or the path of a soft one. A link into another file has none. */
  target?: number | string;
}

const LINK_TYPE = { hard: 0, soft: 1, external: 64 };
const LINK_FLAG = { nameWidth: 0x03, hasOrder: 0x04, hasType: 0x08, hasCharacterSet: 0x10 };
const INFO_FLAG = { tracksOrder: 0x01, indexesOrder: 0x02 };
const NAME_HASH_BYTES = 4;

/** IV.A.2.g */
function readLink(body: Cursor): Link {
  body.version(1);
  const flags = body.uint8();
  const type = flags & LINK_FLAG.hasType ? body.uint8() : LINK_TYPE.hard;
  const creationOrder = flags & LINK_FLAG.hasOrder ? body.uint(8) : 0;
  if (flags & LINK_FLAG.hasCharacterSet) body.skip(1);
  const name = body.name(body.uint(1 << (flags & LINK_FLAG.nameWidth)));
  if (type === LINK_TYPE.hard) return { name, creationOrder, target: body.address() };
  if (type === LINK_TYPE.soft) return { name, creationOrder, target: body.name(body.uint16()) };
  if (type < LINK_TYPE.external) throw body.fault('is an unknown kind of link');
  const value = body.take(body.uint16());
  if (type === LINK_TYPE.external) {
    value.version(0);
    if (!value.terminatedName() || !value.terminatedName()) throw body.fault('links to nothing');
  }
  return { name, creationOrder, target: undefined };
}

function checked(links: Link[]): Link[] {
  for (const { name } of links)
    if (name === '' || name.includes('/')) throw new DamagedError(`a group has a member named "${name}"`);
  return links;
}

export function isGroup(header: ObjectHeader): boolean {
  return header.has(MESSAGE.linkInfo) || header.has(MESSAGE.symbolTable);
}

/** A group's members, however they are stored. Undefined where they are in a compressed heap. */
export function readLinks(header: ObjectHeader): Link[] | undefined {
  const { store } = header;
  const info = header.find(MESSAGE.linkInfo);
  if (!info) return checked(sortAsListed(readSymbolTable(store, header.require(MESSAGE.symbolTable, 'links')), false));
  // IV.A.2.c
  info.version(0);
  const flags = info.uint8();
  if (flags & INFO_FLAG.tracksOrder) info.skip(8);
  const heapAddress = info.address();
  const links: Link[] = [];
  if (heapAddress === UNDEFINED) {
    for (const { type, body } of header.messages) if (type === MESSAGE.link) links.push(readLink(body.part(0)));
  } else {
    const heap = new FractalHeap(store, heapAddress);
    const records = new Btree2(store, info.address(), RECORD.linkName).records();
    if (heap.isFiltered) return undefined;
    eachDespiteGaps(records, (record) => links.push(readLink(heap.object(record.part(NAME_HASH_BYTES)))));
  }
  return checked(sortAsListed(links, (flags & INFO_FLAG.indexesOrder) !== 0));
}
