import type { ByteSource } from './source';

/** Readers load whole words, so this many bytes past the last one held may be touched. They have no meaning. */
const SPARE_BYTES = 8;

/** A stretch of a file in one reused buffer, for readers of very many small things, which must make no garbage. */
export class ByteWindow {
  bytes = Buffer.alloc(0);
  view = new DataView(this.bytes.buffer);
  /** The offsets in the file of the bytes held. */
  start = 0;
  end = 0;
  /** How much is read where less is needed. */
  readAhead = 0;

  constructor(private file: ByteSource) {}

  get source(): ByteSource {
    return this.file;
  }

  moveTo(source: ByteSource): void {
    if (source !== this.file) this.start = this.end = 0;
    this.file = source;
  }

  holds(offset: number, length: number): boolean {
    return offset >= this.start && offset + length <= this.end;
  }

  /** The place of these bytes in `bytes` and `view`, both of which it may replace. */
  hold(offset: number, length: number): number {
    if (!this.holds(offset, length)) this.load(offset, length);
    return offset - this.start;
  }

  /** A big-endian integer of up to six bytes. */
  unsigned(offset: number, length: number): number {
    let value = 0;
    for (let at = this.hold(offset, length), end = at + length; at < end; at++) value = value * 256 + this.bytes[at];
    return value;
  }

  copy(offset: number, length: number): Buffer {
    const at = this.hold(offset, length);
    return Buffer.from(this.bytes.subarray(at, at + length));
  }

  private load(offset: number, needed: number): void {
    const { file } = this;
    const length = Math.max(needed, Math.min(this.readAhead, file.size - offset));
    // A length that the file cannot hold is refused by the read, and must not be made room for.
    if (length + SPARE_BYTES > this.bytes.length && offset + length <= file.size) {
      this.bytes = Buffer.allocUnsafeSlow(length + SPARE_BYTES);
      this.view = new DataView(this.bytes.buffer);
    }
    this.start = this.end = 0;
    file.read(offset, length, this.bytes);
    [this.start, this.end] = [offset, offset + length];
  }
}
