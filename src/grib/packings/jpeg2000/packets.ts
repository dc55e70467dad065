import { DamagedError } from '../../../errors';
import type { Rectangle } from './codestream';

export interface CodeBlock extends Rectangle {
  zeroPlanes: number;
  passes: number;
  lengthBits: number;
  parts: Buffer[];
}

/** Reads packet headers, in which a zero bit is stuffed after every byte 0xFF (B.10.1). */
export class PacketReader {
  private offset = 0;
  private byte = 0;
  private left = 0;

  constructor(private readonly bytes: Buffer) {}

  bit(): number {
    if (this.left === 0) {
      this.left = this.byte === 0xff ? 7 : 8;
      this.byte = this.take(1)[0];
    }
    return (this.byte >> --this.left) & 1;
  }

  bits(count: number): number {
    let value = 0;
    for (let i = 0; i < count; i++) value = value * 2 + this.bit();
    return value;
  }

  endHeader(): void {
    if (this.byte === 0xff) this.take(1);
    this.byte = this.left = 0;
  }

  skipMarker(code: number, length: number): void {
    if (this.bytes[this.offset] === 0xff && this.bytes[this.offset + 1] === code) this.take(length);
  }

  take(length: number): Buffer {
    if (this.offset + length > this.bytes.length) throw new DamagedError('its JPEG 2000 image ends inside a packet');
    return this.bytes.subarray(this.offset, (this.offset += length));
  }
}

/** B.10.2: each node holds the least value below it, and is revealed one bit at a time. */
class TagTree {
  private readonly levels: { width: number; floors: Int32Array; isKnown: Uint8Array }[] = [];

  constructor(width: number, height: number) {
    for (; ; width = (width + 1) >> 1, height = (height + 1) >> 1) {
      this.levels.push({ width, floors: new Int32Array(width * height), isKnown: new Uint8Array(width * height) });
      if (width * height <= 1) break;
    }
  }

  /** The leaf's value, or at least `limit` if it is not below that. */
  read(reader: PacketReader, x: number, y: number, limit: number): number {
    let floor = 0;
    for (let level = this.levels.length - 1; level >= 0; level--) {
      const { width, floors, isKnown } = this.levels[level];
      const node = (y >> level) * width + (x >> level);
      floor = Math.max(floor, floors[node]);
      while (!isKnown[node] && floor < limit) {
        if (reader.bit()) isKnown[node] = 1;
        else floor++;
      }
      floors[node] = floor;
    }
    return floor;
  }
}

/** The code-blocks that one precinct has in one band. */
export class BlockGroup {
  readonly inclusion: TagTree;
  readonly zeroPlanes: TagTree;

  constructor(
    readonly blocks: CodeBlock[],
    readonly across: number,
  ) {
    const down = across && blocks.length / across;
    this.inclusion = new TagTree(across, down);
    this.zeroPlanes = new TagTree(across, down);
  }
}

/** Table B.4. */
function readPassCount(reader: PacketReader): number {
  let passes = 1;
  for (const width of [1, 1, 2, 5, 7]) {
    const more = reader.bits(width);
    passes += more;
    if (more < 2 ** width - 1) break;
  }
  return passes;
}

const START_OF_PACKET = 0x91;
const END_OF_HEADER = 0x92;
const MOST_PLANES = 64;

/** Adds one layer of one precinct to its code-blocks. */
export function readPacket(reader: PacketReader, groups: BlockGroup[], layer: number): void {
  reader.skipMarker(START_OF_PACKET, 6);
  const included: [CodeBlock, number][] = [];
  for (const { blocks, across, inclusion, zeroPlanes } of reader.bit() ? groups : []) {
    for (const [index, block] of blocks.entries()) {
      const [x, y] = [index % across, Math.floor(index / across)];
      if (block.passes > 0 ? !reader.bit() : inclusion.read(reader, x, y, layer + 1) > layer) continue;
      if (block.passes === 0) block.zeroPlanes = zeroPlanes.read(reader, x, y, MOST_PLANES);
      const passes = readPassCount(reader);
      while (reader.bit()) block.lengthBits++;
      block.passes += passes;
      included.push([block, reader.bits(block.lengthBits + Math.floor(Math.log2(passes)))]);
    }
  }
  reader.endHeader();
  reader.skipMarker(END_OF_HEADER, 2);
  for (const [block, length] of included) block.parts.push(reader.take(length));
}
