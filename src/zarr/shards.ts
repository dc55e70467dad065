/** Where a chunk is: in a file of its own, or in a shard. */
import { product } from '../collections';
import { DamagedError } from '../errors';
import type { ByteRange } from '../remote/ranges';
import { checkCrc32c } from './codecs/crc32c';
import { ENTRY_BYTES, mostBytesOf, type Layout, type Sharding } from './layout';

const ABSENT = 2n ** 64n - 1n;

/** The key in its array's folder of the file that holds the chunk at this origin. */
export function keyAt(layout: Layout, origin: readonly number[]): string {
  const shape = layout.sharding?.shape ?? layout.box;
  return layout.keyOf(origin.map((index, axis) => Math.floor(index / shape[axis])));
}

export function indexBytesOf({ counts, hasChecksum }: Sharding): number {
  return ENTRY_BYTES * product(counts) + (hasChecksum ? 4 : 0);
}

export function indexRangeOf(sharding: Sharding, shardBytes: number): ByteRange {
  const length = indexBytesOf(sharding);
  if (shardBytes < length) throw new DamagedError('a shard is shorter than its index');
  return { offset: sharding.isIndexAtStart ? 0 : shardBytes - length, length };
}

export class ShardIndex {
  private readonly view: DataView;

  constructor(
    private readonly layout: Layout,
    private readonly sharding: Sharding,
    bytes: Buffer,
    private readonly shardBytes: number,
  ) {
    if (sharding.hasChecksum) checkCrc32c(bytes, 'a shard’s index');
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  /** Undefined for a chunk that was not written. */
  rangeAt(origin: readonly number[]): ByteRange | undefined {
    const { layout, sharding, view } = this;
    const { counts, isLittleEndian, isIndexAtStart } = sharding;
    const entry = origin.reduce((sum, at, axis) => sum * counts[axis] + ((at / layout.box[axis]) % counts[axis]), 0);
    const [offset, length] = [0, 8].map((field) => view.getBigUint64(ENTRY_BYTES * entry + field, isLittleEndian));
    if (offset === ABSENT && length === ABSENT) return undefined;
    const first = isIndexAtStart ? view.byteLength : 0;
    const end = first + this.shardBytes - view.byteLength;
    if (offset < first || length === 0n || length > mostBytesOf(layout) || offset + length > end)
      throw new DamagedError('a shard’s index points outside its data');
    return { offset: Number(offset), length: Number(length) };
  }
}
