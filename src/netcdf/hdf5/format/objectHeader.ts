import { DamagedError, UnsupportedError } from '../../../errors';
import { CHECKSUM_BYTES, type Cursor } from './cursor';
import { readFromSharedHeap } from './sharedMessages';
import type { Store } from './store';

/** The types of header message that are read (IV.A.2). */
export const MESSAGE = {
  nil: 0x00,
  dataspace: 0x01,
  linkInfo: 0x02,
  datatype: 0x03,
  oldFillValue: 0x04,
  fillValue: 0x05,
  link: 0x06,
  externalFiles: 0x07,
  layout: 0x08,
  filterPipeline: 0x0b,
  attribute: 0x0c,
  sharedMessageTable: 0x0f,
  continuation: 0x10,
  symbolTable: 0x11,
  driverInfo: 0x14,
  attributeInfo: 0x15,
  cacheImage: 0x18,
} as const;
const LAST_KNOWN_MESSAGE = MESSAGE.cacheImage;

export const MESSAGE_FLAG = { shared: 0x02, mustBeUnderstood: 0x80 };
const HEADER_FLAG = { sizeWidth: 0x03, tracksOrder: 0x04, indexesOrder: 0x08, hasPhaseChange: 0x10, hasTimes: 0x20 };
const IN_SHARED_HEAP = 1;
const WHAT = 'object header';

export interface Message {
  type: number;
  flags: number;
  creationOrder: number;
  body: Cursor;
}

/** The messages that describe one group, dataset or committed datatype (IV.A.1). */
export class ObjectHeader {
  readonly messages: Message[] = [];
  private readonly isVersion1: boolean;
  private flags = 0;
  /** A bit for each type of message that is present. */
  private types = 0;

  constructor(
    readonly store: Store,
    readonly address: number,
  ) {
    const start = store.read(address, 8, WHAT);
    this.isVersion1 = start.bytes[start.at] === 1;
    const blocks = [this.isVersion1 ? this.firstBlock1() : this.firstBlock2(start)];
    let visited: Set<number> | undefined;
    for (let i = 0; i < blocks.length; i++) {
      for (const continuation of this.readMessages(blocks[i])) {
        const next = continuation.address();
        if ((visited ??= new Set()).has(next)) throw start.fault('continues in a circle');
        visited.add(next);
        const block = store.read(next, continuation.length(), WHAT);
        blocks.push(this.isVersion1 ? block : block.signature('OCHK').verified());
      }
    }
  }

  /** HDF5 lists attributes by their names, unless the object keeps an index of their order. */
  get indexesAttributeOrder(): boolean {
    return (this.flags & HEADER_FLAG.indexesOrder) !== 0;
  }

  has(type: number): boolean {
    return (this.types & (1 << type)) !== 0;
  }

  /** The body of the first message of a type, wherever it is stored. */
  find(type: number): Cursor | undefined {
    const message = this.first(type);
    if (!message) return undefined;
    const body = message.body.part(0);
    return message.flags & MESSAGE_FLAG.shared ? readShared(this.store, type, body) : body;
  }

  require(type: number, what: string): Cursor {
    const body = this.find(type);
    if (!body) throw new DamagedError(`the object at byte ${this.store.base + this.address} has no ${what}`);
    return body;
  }

  first(type: number): Message | undefined {
    if (!this.has(type)) return undefined;
    let place = 0;
    while (this.messages[place].type !== type) place++;
    return this.messages[place];
  }

  private firstBlock1(): Cursor {
    const length = this.store.read(this.address + 8, 4, WHAT).uint32();
    return this.store.read(this.address + 16, length, WHAT);
  }

  private firstBlock2(start: Cursor): Cursor {
    start.signature('OHDR').version(2);
    const flags = (this.flags = start.uint8());
    const sizeAt = 6 + (flags & HEADER_FLAG.hasTimes ? 16 : 0) + (flags & HEADER_FLAG.hasPhaseChange ? 4 : 0);
    const width = 1 << (flags & HEADER_FLAG.sizeWidth);
    const length = this.store.read(this.address + sizeAt, width, WHAT).uint(width);
    const block = this.store.read(this.address, sizeAt + width + length + CHECKSUM_BYTES, WHAT).verified();
    block.skip(sizeAt + width);
    return block;
  }

  /** Keeps a block's messages, and gives those that say where the header continues. */
  private readMessages(block: Cursor): Cursor[] {
    const { isVersion1 } = this;
    const hasOrder = (this.flags & HEADER_FLAG.tracksOrder) !== 0;
    const prefixBytes = isVersion1 ? 8 : hasOrder ? 6 : 4;
    const continuations: Cursor[] = [];
    while (block.left >= prefixBytes) {
      const type = isVersion1 ? block.uint16() : block.uint8();
      const length = block.uint16();
      const flags = block.uint8();
      const creationOrder = hasOrder ? block.uint16() : 0;
      if (isVersion1) {
        block.skip(3);
        // There is no checksum, and a message that is passed over could be the one that scales the values.
        if (length % 8 !== 0 || type > LAST_KNOWN_MESSAGE) throw block.fault('holds a broken message');
      }
      if (type > LAST_KNOWN_MESSAGE && flags & MESSAGE_FLAG.mustBeUnderstood)
        throw new UnsupportedError(`the HDF5 header message ${type}`);
      if (type === MESSAGE.nil || type > LAST_KNOWN_MESSAGE) block.skip(length);
      else if (type === MESSAGE.continuation) continuations.push(block.take(length));
      else {
        this.types |= 1 << type;
        this.messages.push({ type, flags, creationOrder, body: block.take(length, 'header message') });
      }
    }
    return continuations;
  }
}

/** Follows a shared message (IV.A.2) to the heap of such messages, or to the header of a committed datatype. */
export function readShared(store: Store, type: number, pointer: Cursor): Cursor {
  const version = pointer.version(1, 3);
  const place = pointer.uint8();
  if (version === 3 && place === IN_SHARED_HEAP) return readFromSharedHeap(store, type, pointer);
  if (version === 1) pointer.skip(6 + store.lengthBytes);
  const message = new ObjectHeader(store, pointer.address()).first(type);
  if (!message || message.flags & MESSAGE_FLAG.shared) throw pointer.fault('points to no shared message');
  return message.body;
}
