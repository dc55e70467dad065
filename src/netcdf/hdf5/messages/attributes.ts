import { eachDespiteGaps } from '../../../remote/sparseSource';
import { Btree2, RECORD } from '../format/btree2';
import { alignedTo8, UNDEFINED, type Cursor } from '../format/cursor';
import { FractalHeap } from '../format/fractalHeap';
import { MESSAGE, MESSAGE_FLAG, readShared, type ObjectHeader } from '../format/objectHeader';
import { readFromSharedHeap } from '../format/sharedMessages';
import type { Store } from '../format/store';
import { readDataspace } from './dataspace';
import { readDatatype, type Datatype } from './datatype';
import { sortAsListed } from './order';

export interface Attribute {
  name: string;
  creationOrder: number;
  type: Datatype;
  count: number;
  data: Cursor;
}

const IS_SHARED = { datatype: 0x01, dataspace: 0x02 };
const TRACKS_ORDER = 0x01;
const HEAP_ID_BYTES = 8;

/** IV.A.2.m */
function readAttribute(store: Store, body: Cursor, creationOrder: number): Attribute {
  const version = body.version(1, 3);
  const flags = body.uint8() & (version === 1 ? 0 : 0xff);
  const nameBytes = body.uint16();
  const typeBytes = body.uint16();
  const spaceBytes = body.uint16();
  // The name's character set.
  if (version === 3) body.skip(1);
  const isPadded = version === 1;
  if (body.textLength(body.at, nameBytes) !== nameBytes - 1) throw body.fault('has a broken name');
  const name = body.name(isPadded ? alignedTo8(nameBytes) : nameBytes);
  const typeField = body.take(isPadded ? alignedTo8(typeBytes) : typeBytes);
  const spaceField = body.take(isPadded ? alignedTo8(spaceBytes) : spaceBytes);
  const type = readDatatype(flags & IS_SHARED.datatype ? readShared(store, MESSAGE.datatype, typeField) : typeField);
  const space = flags & IS_SHARED.dataspace ? readShared(store, MESSAGE.dataspace, spaceField) : spaceField;
  return { name, creationOrder, type, count: readDataspace(space, store.lengthBytes).count, data: body };
}

/** Those in the fractal heap that an attribute info message names, if it names one (IV.A.2.v). */
function addDense(store: Store, info: Cursor, attributes: Attribute[]): void {
  info.version(0);
  if (info.uint8() & TRACKS_ORDER) info.skip(2);
  const heapAddress = info.address();
  if (heapAddress === UNDEFINED) return;
  const heap = new FractalHeap(store, heapAddress);
  eachDespiteGaps(new Btree2(store, info.address(), RECORD.attributeName).records(), (record) => {
    const id = record.take(HEAP_ID_BYTES);
    const isShared = record.uint8() & MESSAGE_FLAG.shared;
    const body = isShared ? readFromSharedHeap(store, MESSAGE.attribute, id) : heap.object(id);
    attributes.push(readAttribute(store, body, record.uint32()));
  });
}

/** An object's attributes, however they are stored. */
export function readAttributes(header: ObjectHeader): Attribute[] {
  const { store, messages } = header;
  const attributes: Attribute[] = [];
  for (let place = 0; place < messages.length; place++) {
    const { type, flags, body, creationOrder } = messages[place];
    if (type === MESSAGE.attributeInfo) addDense(store, body.part(0), attributes);
    if (type !== MESSAGE.attribute) continue;
    const own = flags & MESSAGE_FLAG.shared ? readShared(store, type, body.part(0)) : body.part(0);
    attributes.push(readAttribute(store, own, creationOrder));
  }
  return sortAsListed(attributes, header.indexesAttributeOrder);
}
