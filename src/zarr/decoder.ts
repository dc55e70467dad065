import { Chunk } from '../cf/raw/chunk';
import { product } from '../collections';
import { DamagedError } from '../errors';
import type { Work } from '../io/work';
import { Blosc, HEADER_BYTES } from './codecs/blosc';
import { undoAll } from './codecs/bytes';
import { checkCrc32c } from './codecs/crc32c';
import { numbersIn } from './codecs/filters';
import { inMemory, partOf, unpack, type Stored } from '../io/unpack';
import type { NumberKind } from './dataType';
import { isDecodedAtOnce, mostBytesOf, type Layout } from './layout';
import { Blocks, Halves, Transposed, transposing } from './views';

/** Of a chunk that is not compressed, so much is read at a time. */
const run = Buffer.allocUnsafeSlow(32_768);
/** A smaller chunk is decoded again rather than kept for the next map. */
const KEPT_BYTES = 2 ** 16;

export function checkSize(bytes: number, expected: number): void {
  if (bytes !== expected) throw new DamagedError(`a chunk has ${bytes} bytes, not ${expected}`);
}

/** The stored chunks of one array of numbers, as values in C order. */
export class Decoder {
  private readonly storedType: NumberKind;
  private readonly count: number;
  private readonly bytes: number;
  private readonly isAtOnce: boolean;
  private readonly placeOf?: (index: number) => number;

  constructor(private readonly layout: Layout) {
    this.storedType = layout.storedType as NumberKind;
    this.count = product(layout.box);
    this.bytes = this.count * layout.storedType.bytes;
    this.isAtOnce = isDecodedAtOnce(layout);
    this.placeOf = transposing(layout.box, layout.order);
  }

  decode(stored: Stored, work: Work): Chunk | Promise<Chunk> {
    const ready = this.decodeAtOnce(stored, work);
    if (ready) return ready;
    // A Blosc chunk turns out to need the library, and its bytes may be borrowed.
    const kept = this.isAtOnce ? inMemory(Buffer.from(stored.read(0, stored.size)), stored.stamp) : stored;
    return this.wholly(kept, work).then((chunk) => this.inOrder(chunk));
  }

  /** Undefined where a codec has to be waited for. */
  decodeAtOnce(stored: Stored, work: Work): Chunk | undefined {
    const lazy = this.isAtOnce ? this.lazily(stored, work) : undefined;
    return lazy && this.inOrder(this.widened(lazy));
  }

  private inOrder(chunk: Chunk): Chunk {
    return this.placeOf ? new Transposed(chunk, this.placeOf) : chunk;
  }

  private widened(chunk: Chunk): Chunk {
    return this.storedType.kind === 'half' ? new Halves(chunk) : chunk;
  }

  private chunkOf(bytes: Uint8Array, isCopied = false, isShuffled = false): Chunk {
    const own = isCopied ? new Uint8Array(bytes) : bytes;
    return new Chunk(own, this.storedType.stored, this.layout.isLittleEndian, isShuffled);
  }

  /** The common codecs. However many chunks are under way, only one block of one of them is decoded at a time. */
  private lazily(stored: Stored, work: Work): Chunk | undefined {
    const { byteCodecs } = this.layout;
    const name = byteCodecs.at(0)?.name;
    if (byteCodecs.at(-1)?.name === 'crc32c')
      stored = inMemory(checkCrc32c(stored.read(0, stored.size), 'a chunk'), stored.stamp);
    if (name === 'blosc') return this.ofBlosc(stored);
    if (name !== 'zstd' && name !== 'lz4') return this.ofPlain(stored);
    const cache = this.cacheOf(stored, work);
    return new Blocks(this.count, () => {
      const known = cache?.get(stored.stamp) as Uint8Array | undefined;
      const bytes = known ?? unpack(name, stored, this.bytes);
      checkSize(bytes.length, this.bytes);
      if (!known) cache?.set(stored.stamp, bytes.slice(), bytes.length);
      return this.chunkOf(bytes);
    });
  }

  private cacheOf({ stamp }: Stored, work: Work): Work['options']['decoded'] {
    return stamp && this.bytes >= KEPT_BYTES ? work.options.decoded : undefined;
  }

  private ofPlain(stored: Stored): Chunk {
    checkSize(stored.size, this.bytes);
    return new Blocks(run.length / this.storedType.bytes, (block, isKept) => {
      const start = block * run.length;
      return this.chunkOf(stored.read(start, Math.min(run.length, stored.size - start), run), isKept);
    });
  }

  private ofBlosc(stored: Stored): Chunk | undefined {
    const blosc = new Blosc(stored, mostBytesOf(this.layout));
    const [{ compressor, blockBytes }, valueBytes] = [blosc, this.storedType.bytes];
    checkSize(blosc.plainBytes, this.bytes);
    if (blosc.isUnpacked) return this.ofPlain(partOf(stored, HEADER_BYTES, this.bytes));
    if (!compressor || blockBytes % valueBytes !== 0 || (blosc.isShuffled && blosc.valueBytes !== valueBytes))
      return undefined;
    return new Blocks(blockBytes / valueBytes, (index, isKept) => {
      const { bytes, isShuffled } = blosc.block(index, compressor);
      return this.chunkOf(bytes, isKept, isShuffled);
    });
  }

  private async wholly(stored: Stored, work: Work): Promise<Chunk> {
    const { layout } = this;
    const cache = this.cacheOf(stored, work);
    const known = cache?.get(stored.stamp) as Uint8Array | undefined;
    const bytes = known ?? (await undoAll(layout.byteCodecs, stored, mostBytesOf(layout)));
    checkSize(bytes.length, this.bytes);
    cache?.set(stored.stamp, bytes, bytes.buffer.byteLength);
    const chunk = this.widened(this.chunkOf(bytes));
    if (layout.filters.length === 0) return chunk;
    let values = numbersIn(chunk, this.count, this.storedType);
    for (const filter of layout.filters.toReversed()) values = await filter.undo(values);
    return new Chunk(new Uint8Array(values.buffer), (layout.type as NumberKind).stored, true);
  }
}
