import { DamagedError } from '../../../errors';
import type { Band } from './band';
import { sizeOf, type Rectangle } from './geometry';

/** Reads packet headers, in which a zero bit is stuffed after every byte 0xFF (B.10.1). */
export class PacketReader {
  private offset = 0;
  private byte = 0;
  private left = 0;

  constructor(private readonly bytes: Uint8Array) {}

  bit(): number {
    if (this.left === 0) {
      this.left = this.byte === 0xff ? 7 : 8;
      // Zeros past the end lead to `endHeader`, which refuses them.
      this.byte = this.bytes[this.offset++] | 0;
    }
    return (this.byte >> --this.left) & 1;
  }

  bits(count: number): number {
    let value = 0;
    for (let i = 0; i < count; i++) value = value * 2 + this.bit();
    return value;
  }

  endHeader(): void {
    this.take(this.byte === 0xff ? 1 : 0);
    this.byte = this.left = 0;
  }

  skipMarker(code: number, length: number): void {
    if (this.bytes[this.offset] === 0xff && this.bytes[this.offset + 1] === code) this.take(length);
  }

  /** JPEG 2000 has no checksum, but damage to a header mostly makes the packets end before the data does. */
  checkEnd(): void {
    // A tile's length may take in the image's last marker, and zeros after it.
    if (this.bytes.subarray(this.offset + 2).some((byte) => byte !== 0))
      throw new DamagedError('its JPEG 2000 image has data after its last packet');
  }

  /** Steps over bytes, and gives the offset of the first. */
  take(length: number): number {
    if (this.offset + length > this.bytes.length) throw new DamagedError('its JPEG 2000 image ends inside a packet');
    this.offset += length;
    return this.offset - length;
  }
}

/** B.10.2: each node holds the least value below it, and is revealed one bit at a time. */
class TagTree {
  private readonly levels: { width: number; start: number }[] = [];
  /** Twice the least that each node can be, plus 1 once that is known to be its value. */
  private readonly nodes: Int32Array;

  constructor(width: number, height: number) {
    let count = 0;
    for (; ; width = (width + 1) >> 1, height = (height + 1) >> 1) {
      this.levels.push({ width, start: count });
      count += width * height;
      if (width * height <= 1) break;
    }
    this.nodes = new Int32Array(count);
  }

  /** The leaf's value, or at least `limit` if it is not below that. */
  read(reader: PacketReader, x: number, y: number, limit: number): number {
    const { levels, nodes } = this;
    let floor = 0;
    for (let level = levels.length - 1; level >= 0; level--) {
      const at = levels[level].start + (y >> level) * levels[level].width + (x >> level);
      let node = Math.max(2 * floor, nodes[at]);
      while (!(node & 1) && node < 2 * limit) node += reader.bit() ? 1 : 2;
      nodes[at] = node;
      floor = node >> 1;
    }
    return floor;
  }
}

/** The code-blocks that one precinct has in one band. */
export class BlockGroup {
  readonly inclusion: TagTree;
  readonly zeroPlanes: TagTree;

  /** `blocks` is their columns and rows. */
  constructor(
    readonly band: Band,
    readonly blocks: Rectangle,
  ) {
    this.inclusion = new TagTree(blocks.x1 - blocks.x0, blocks.y1 - blocks.y0);
    this.zeroPlanes = new TagTree(blocks.x1 - blocks.x0, blocks.y1 - blocks.y0);
  }
}

/** Table B.4: a field of all ones is followed by the next. */
const PASS_COUNT_WIDTHS = [1, 1, 2, 5, 7];
const START_OF_PACKET = 0x91;
const END_OF_HEADER = 0x92;
const MOST_PLANES = 64;
const LENGTH_BITS = { first: 3, most: 32 };

function readPassCount(reader: PacketReader): number {
  let passes = 1;
  for (let field = 0; field < PASS_COUNT_WIDTHS.length; field++) {
    const more = reader.bits(PASS_COUNT_WIDTHS[field]);
    passes += more;
    if (more < (1 << PASS_COUNT_WIDTHS[field]) - 1) break;
  }
  return passes;
}

/** B.10.6 and B.10.7: counts the passes that a layer adds to a block, and gives their bytes. */
function readLength(reader: PacketReader, band: Band, block: number): number {
  const passes = readPassCount(reader);
  band.addPasses(block, passes);
  while (reader.bit()) {
    if (++band.addedLengthBits[block] > LENGTH_BITS.most)
      throw new DamagedError('its JPEG 2000 image has a code-block of impossible length');
  }
  return reader.bits(LENGTH_BITS.first + band.addedLengthBits[block] + 31 - Math.clz32(passes));
}

/** B.10.4 and B.10.5: whether the layer adds to the block in this column and row of the group. */
function readInclusion(reader: PacketReader, group: BlockGroup, x: number, y: number, layer: number): boolean {
  const { band, blocks } = group;
  const block = band.blockAt(x, y);
  if (band.passes[block] > 0) return reader.bit() === 1;
  if (group.inclusion.read(reader, x - blocks.x0, y - blocks.y0, layer + 1) > layer) return false;
  band.zeroPlanes[block] = group.zeroPlanes.read(reader, x - blocks.x0, y - blocks.y0, MOST_PLANES);
  return true;
}

/** A group's part of a packet's header: the number of each block that the layer adds to, and then its bytes. */
function readAdditions(reader: PacketReader, group: BlockGroup, layer: number): number[] {
  const { band, blocks } = group;
  const width = blocks.x1 - blocks.x0;
  const additions: number[] = [];
  for (let index = 0, count = sizeOf(blocks); index < count; index++) {
    const x = blocks.x0 + (index % width);
    const y = blocks.y0 + Math.floor(index / width);
    if (!readInclusion(reader, group, x, y, layer)) continue;
    const block = band.blockAt(x, y);
    additions.push(block, readLength(reader, band, block));
  }
  return additions;
}

/** Adds one layer of one precinct to its code-blocks. */
export function readPacket(reader: PacketReader, groups: BlockGroup[], layer: number): void {
  reader.skipMarker(START_OF_PACKET, 6);
  const byGroup = reader.bit() ? groups.map((group) => readAdditions(reader, group, layer)) : [];
  reader.endHeader();
  reader.skipMarker(END_OF_HEADER, 2);
  byGroup.forEach((additions, index) => {
    for (let at = 0; at < additions.length; at += 2)
      groups[index].band.addSegment(additions[at], reader.take(additions[at + 1]), additions[at + 1]);
  });
}
